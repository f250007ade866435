#include "src/setup/configuration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/toml_file.hpp"

namespace atta {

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

void apply_flags(const std::map<std::string, std::string>& flags, Settings& settings) {
  for (const Option& option : solve_options()) {
    const auto given = flags.find(option.name);
    if (given != flags.end()) option.parse(settings, option.flag(), given->second);
  }
  settings.reading.former_defaults = flags.contains(kFormerDefaults);
}

bool choose_defaults(Settings& settings) {
  StopRules& stop = settings.stop;
  const bool unstated = !stop.any();
  if (unstated) {
    stop.stall = 2000;
    stop.seconds = 60;
  }
  // A run that ends by the clock cannot repeat anyway, so its ranks need not wait for each other.
  if (!settings.exchange_every) {
    settings.exchange_every =
        stop.counted() ? ExchangeRules().period
                       : Period{0, std::clamp(stop.seconds.value_or(20) / 20, 0.05, 1.0)};
  }
  settings.exchange.period = *settings.exchange_every;
  return unstated;
}

int default_threads(const World& world) {
  int granted = world.fair_threads();
  for (const char* name : {"OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "SLURM_CPUS_PER_TASK"})
    granted = std::min(granted, first_number_in({name}).value_or(granted));
  return std::max(granted, 1);
}

Settings resolved(Settings settings, const Problem& problem, int rank, int threads,
                  Backend backend) {
  settings.threads = settings.threads.value_or(threads);
  settings.colony.backend = backend;
  settings.colony.threads = *settings.threads;
  settings.colony.colony = rank;
  settings.colony.timed = settings.stop.timed();
  settings.colony = problem.resolve(settings.colony);
  return settings;
}

io::Warnings idle_options(const Settings& settings, const Problem& problem) {
  const Settings used = resolved(settings, problem, 0, 1, Backend::kCuda);
  io::Warnings warnings;
  for (const Option& option : solve_options()) {
    if (!option.value(settings) || option.value(used)) continue;
    warnings.push_back(
        fmt::format("{} has no effect on the algorithm {}", option.flag(), used.colony.algorithm));
  }
  return warnings;
}

Configuration::Configuration(const std::map<std::string, std::string>& flags,
                             const std::string& file) {
  const io::TomlValue toml = file.empty() ? io::TomlValue() : io::TomlValue::read(file);
  const std::filesystem::path folder = std::filesystem::path(file).parent_path();
  toml.allow_only(std::vector<std::string>{"solver", "colony"});
  if (const auto* solver = toml.find("solver")) apply_table(*solver, folder, false, shared_);
  apply_flags(flags, shared_);
  has_default_stop_ = choose_defaults(shared_);
  if (const auto* colonies = toml.find("colony")) {
    for (const io::TomlValue& table : colonies->list()) {
      colonies_.push_back({shared_, table.place()});
      apply_table(table, folder, true, colonies_.back().settings);
    }
  }
}

void Configuration::validate(const Problem& problem, int ranks, io::Warnings& warnings) const {
  for (int rank = 0; rank < std::max(1, colony_tables()); ++rank) {
    const std::string place = colonies_.empty() ? "" : colonies_[rank].place + ": ";
    try {
      for (const std::string& warning : idle_options(given(rank), problem))
        warnings.push_back(place + warning);
    } catch (const InputError& error) {
      throw InputError(place + error.what());
    }
  }
  if (colony_tables() > ranks) {
    warnings.push_back(fmt::format(
        "only the first {} of {} [[colony]] tables run, one on each rank", ranks, colony_tables()));
  }
}

}  // namespace atta
