#include "src/cli/configuration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "colonies/core/error.hpp"
#include "io/text/toml_file.hpp"

namespace atta {
namespace {

void apply_table(const io::TomlValue& table, const std::filesystem::path& folder, bool colony_only,
                 Settings& settings) {
  std::vector<std::string> allowed;
  for (const Option& option : solve_options()) {
    const io::TomlValue* value = table.find(option.name);
    if (colony_only && option.scope != Option::kColony) {
      if (value != nullptr)
        value->fail(fmt::format("'{}' is for the whole run: put it in [solver]", option.name));
      continue;
    }
    allowed.push_back(option.name);
    if (value == nullptr) continue;
    option.parse(
        settings, fmt::format("{}: '{}'", value->place(), option.name),
        option.scope == Option::kPath ? (folder / value->text()).string() : value->scalar());
  }
  table.allow_only(allowed);
}

}  // namespace

Configuration::Configuration(const std::map<std::string, std::string>& flags,
                             const std::string& file) {
  const io::TomlValue toml = file.empty() ? io::TomlValue() : io::TomlValue::read(file);
  const std::filesystem::path folder = std::filesystem::path(file).parent_path();
  toml.allow_only(std::vector<std::string>{"solver", "colony"});
  if (const auto* solver = toml.find("solver")) apply_table(*solver, folder, false, shared_);
  for (const Option& option : solve_options()) {
    const auto given = flags.find(option.name);
    if (given != flags.end()) option.parse(shared_, option.flag(), given->second);
  }
  choose_defaults();
  if (const auto* colonies = toml.find("colony")) {
    for (const io::TomlValue& table : colonies->list()) {
      colonies_.push_back({shared_, table.place()});
      apply_table(table, folder, true, colonies_.back().settings);
    }
  }
}

void Configuration::choose_defaults() {
  StopRules& stop = shared_.stop;
  has_default_stop_ = !stop.any();
  if (has_default_stop_) {
    stop.stall = 2000;
    stop.seconds = 60;
  }
  // A run that ends by the clock cannot repeat anyway, so its ranks need not wait for each other.
  if (!shared_.exchange_every) {
    shared_.exchange_every = stop.counted()
                                 ? ExchangeRules().period
                                 : Period{0, std::clamp(stop.seconds.value_or(20) / 20, 0.05, 1.0)};
  }
  shared_.exchange.period = *shared_.exchange_every;
}

void Configuration::validate(const Problem& problem, int ranks, io::Warnings& warnings) const {
  for (int rank = 0; rank < std::max(1, colony_tables()); ++rank) {
    const std::string place = colonies_.empty() ? "" : colonies_[rank].place + ": ";
    Settings resolved;
    try {
      resolved = resolve(problem, rank, 1, Backend::kCuda);
    } catch (const InputError& error) {
      throw InputError(place + error.what());
    }
    for (const Option& option : solve_options()) {
      if (!option.value(given(rank)) || option.value(resolved)) continue;
      warnings.push_back(fmt::format("{}{} has no effect on the algorithm {}", place, option.flag(),
                                     resolved.colony.algorithm));
    }
  }
  if (colony_tables() > ranks) {
    warnings.push_back(fmt::format(
        "only the first {} of {} [[colony]] tables run, one on each rank", ranks, colony_tables()));
  }
}

Settings Configuration::resolve(const Problem& problem, int rank, int default_threads,
                                Backend backend) const {
  Settings settings = given(rank);
  settings.colony.backend = backend;
  settings.threads = settings.threads.value_or(default_threads);
  settings.colony.threads = *settings.threads;
  settings.colony.colony = rank;
  settings.colony = problem.resolve(settings.colony);
  return settings;
}

}  // namespace atta
