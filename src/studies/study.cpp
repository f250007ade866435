#include "src/studies/study.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "colonies/core/error.hpp"
#include "io/results/fingerprint.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/values.hpp"
#include "src/setup/configuration.hpp"

namespace atta {
namespace {

using io::TomlValue;

bool may_vary(const Option& option) {
  return option.scope == Option::kColony || option.group == "Stopping" || option.name == "format" ||
         option.name == "capacity" || option.name == "sourcing" || option.name == "keep";
}

void set_option(const std::string& key, const TomlValue& value, Settings& settings) {
  std::vector<std::string> names{"input"};
  for (const Option& option : solve_options()) {
    if (!may_vary(option)) continue;
    if (option.name == key)
      return option.parse(settings, fmt::format("{}: '{}'", value.place(), key), value.scalar());
    names.push_back(option.name);
  }
  names.insert(names.end(), {"scale.NAME", "set.NAME"});
  value.fail(fmt::format("{} cannot be varied{}", io::quote(key), io::suggest_or_list(key, names)));
}

std::string base_key(const Case& own) {
  const io::ReadOptions& reading = own.settings.reading;
  return fmt::format("{}\n{}\n{}\n{}", own.input, reading.format, reading.capacity.value_or(-1),
                     reading.sourcing ? static_cast<int>(*reading.sourcing) : -1) +
         reading.problem + reading.keys + reading.ignore;
}

bool is_change(const std::string& key) {
  return key.starts_with("scale.") || key.starts_with("set.");
}

bool is_on(const TomlValue* value) { return value != nullptr && value->is_on(); }

/// For each key, the place of the first that equals it.
std::vector<int> first_equals(const std::vector<std::uint64_t>& keys) {
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int place) { return std::pair(keys[place], place); });
  std::vector<int> firsts(keys.size());
  for (std::size_t at = 0; at < order.size(); ++at)
    firsts[order[at]] =
        at > 0 && keys[order[at]] == keys[order[at - 1]] ? firsts[order[at - 1]] : order[at];
  return firsts;
}

int count_distinct(const std::vector<int>& firsts) {
  int count = 0;
  for (int place = 0; place < std::ssize(firsts); ++place) count += firsts[place] == place ? 1 : 0;
  return count;
}

const TomlValue& checked_keys(const TomlValue& study) {
  if (study.find("plan") != nullptr) study.fail("this has a [plan], so it is for atta plan");
  if (study.find("design") != nullptr) study.fail("this has a [design], so it is for atta design");
  study.allow_only(std::vector<std::string>{"input", "format", "capacity", "sourcing", "seeds",
                                            "cooperate", "regret", "solver", "vary", "case"});
  return study;
}

}  // namespace

Study::Study(const std::filesystem::path& file, const Flags& flags, io::Remarks& remarks)
    : head_(file, flags, kRefusedOptions, {.exchange = {.cargo = Cargo::kBoth}}),
      grid_(checked_keys(head_.toml)),
      cooperates_(is_on(head_.toml.find("cooperate"))) {
  const TomlValue& study = head_.toml;
  read_seeds(study.find("seeds"));
  if (cases() * seeds_.size() > kMostRuns)
    study.fail(fmt::format("a study may have {} runs", kMostRuns));
  for (int index = 0; index < cases(); ++index) {
    const Case own = case_at(index);
    add_selectors(own.changes, head_.settings.reading);
    if (own.input.empty()) study.fail(R"(a line like input = "network" is missing)");
    const auto is_seed = [](const auto& value) { return value.first == "seed"; };
    if (seeds_listed_ && std::ranges::any_of(own.varied, is_seed))
      study.find("seeds")->fail("'seed' cannot be varied as well");
    inputs_.insert(own.input);
    backends_.insert(own.settings.colony.backend);
  }
  check_cases(remarks);
  find_decisions();
  choose_regret(study.find("regret"), remarks);
  if (cooperates_ && count_distinct(networks_) == cases())
    remarks.warnings.emplace_back(
        "'cooperate' has no effect, since no two cases differ in their scenario alone");
}

void Study::read_seeds(const TomlValue* seeds) {
  seeds_listed_ = seeds != nullptr && seeds->kind() == TomlValue::Kind::kList;
  if (seeds_listed_) {
    for (const TomlValue& seed : seeds->list())
      seeds_.push_back(io::parse_whole(seed.place() + ": a seed", seed.scalar(), 0, INT64_MAX));
    if (seeds_.empty()) seeds->fail("'seeds' has no values");
    return;
  }
  const auto count = seeds == nullptr ? 1
                                      : io::parse_whole(seeds->place() + ": 'seeds'",
                                                        seeds->scalar(), 1, kMostRuns);
  while (std::ssize(seeds_) < count) seeds_.push_back(seeds_.size());
}

std::uint64_t Study::seed_of(int run, const Case& own) const {
  return seeds_[run % seeds_.size()] + (seeds_listed_ ? 0 : own.settings.colony.seed);
}

Case Study::case_at(int index) const {
  Case own{{}, head_.input, {}, shared()};
  for (const auto& [key, value] : grid_.at(index)) {
    own.varied.emplace_back(key, value->kind() == TomlValue::Kind::kNumber
                                     ? io::Value(value->number())
                                     : value->scalar());
    if (key == "input") {
      own.input = head_.folder / value->text();
    } else if (is_change(key)) {
      own.changes.push_back(io::ScenarioChange::of(
          key.starts_with("scale.") ? io::ScenarioChange::kScale : io::ScenarioChange::kSet,
          key.substr(key.find('.') + 1), value->number(), value->place()));
    } else {
      set_option(key, *value, own.settings);
    }
  }
  choose_defaults(own.settings);
  return own;
}

void Study::check_cases(io::Remarks& remarks) {
  std::map<std::string, std::string> inputs;
  std::set<std::string> idle;
  std::vector<std::uint64_t> scenarios;
  std::vector<std::uint64_t> networks;
  const auto searching = [](const Case& own) {
    return search_settings(own.settings) + describe_stop(own.settings.stop);
  };
  io::Checksum identity;
  io::Checksum changes;
  io::Checksum searches;
  for (int index = 0; index < cases(); ++index) {
    const Case own = case_at(index);
    const io::Model& base = base_model(own, remarks);
    if (const int number = static_cast<int>(inputs.size()); !inputs.contains(base_key(own)))
      inputs[base_key(own)] = scenario_fingerprint_.note_input(number, base);
    const Problem& problem = model_of(own).problem();
    try {
      for (std::string& warning : idle_options(own.settings, problem))
        idle.insert(std::move(warning));
    } catch (const InputError& error) {
      throw InputError(fmt::format("case {} ({}): {}", index, label(own), error.what()));
    }
    const std::string instance = inputs[base_key(own)] + changes_key(own.changes);
    scenarios.push_back(io::Checksum().add(instance).value());
    if (cooperates_)
      networks.push_back(io::Checksum().add(inputs[base_key(own)] + searching(own)).value());
    identity.add(instance + '\n');
    changes.add(changes_key(own.changes) + '\n');
    searches.add(searching(own) + '\n');
  }
  remarks.warnings.insert(remarks.warnings.end(), idle.begin(), idle.end());
  scenarios_ = first_equals(scenarios);
  networks_ = first_equals(networks);
  scenario_fingerprint_.sum = identity.text();
  scenario_fingerprint_.note_text("the cases' scenarios", changes.text());
  fingerprint_ = scenario_fingerprint_;
  fingerprint_.aspects.merge(fingerprint_of(case_at(0).settings).aspects);
  fingerprint_.aspects["the exchange"] = cooperates_ ? exchange_settings(shared()) : "none";
  fingerprint_.note_text("the cases' settings", searches.text());
  fingerprint_.note_text("the seeds", fmt::format("{} {}", seeds_listed_, seeds_));
  identity.add(fmt::format("{} {} {}", seeds_listed_, fmt::join(seeds_, " "),
                           cooperates_ ? exchange_settings(shared()) : ""));
  for (int index = 0; index < cases(); ++index) identity.add(searching(case_at(index)) + '\n');
  fingerprint_.sum = identity.text();
}

void Study::find_decisions() {
  std::map<std::string, std::set<io::Value>> values;
  std::map<std::string, int> uses;
  for (int index = 0; index < cases(); ++index) {
    const Case own = case_at(index);
    auto change = own.changes.begin();
    for (const auto& [key, value] : own.varied) {
      if (is_change(key) ? !change++->is_decision() : key != "sourcing") continue;
      values[key].insert(value);
      if (++uses[key] == cases() && values[key].size() == 1) values.erase(key);
    }
  }
  for (const auto& [key, own] : values) decisions_.insert(key);
}

void Study::choose_regret(const TomlValue* wanted, io::Remarks& remarks) {
  constexpr int kMostScenarios = 100;
  const int scenarios = count_distinct(scenarios_);
  const std::string kind = base_models_.begin()->second->problem().kind();
  const bool possible =
      std::all_of(base_models_.begin(), base_models_.end(), [&](const auto& entry) {
        return entry.second->variations()->has_designs() && entry.second->problem().kind() == kind;
      });
  const std::string why_none =
      fmt::format("regret is over futures, but {} is a decision", fmt::join(decisions_, " or "));
  if (wanted != nullptr) {
    has_regret_ = is_on(wanted);
    if (has_regret_ && !possible)
      wanted->fail("regret needs inputs of one problem: tours, or networks with sites");
    if (has_regret_ && !decisions_.empty())
      wanted->fail(why_none + "; give each of its values a sweep");
  } else if (!decisions_.empty()) {
    if (possible) remarks.notes.push_back(why_none + ", so only costs are compared");
  } else if (possible && base_models_.size() == 1 && scenarios > 1) {
    has_regret_ = scenarios <= kMostScenarios;
    if (!has_regret_)
      remarks.warnings.push_back(fmt::format(
          "over {} scenarios, the regret is reported only with regret = true", kMostScenarios));
  }
}

std::set<std::string> Study::problems() const {
  std::set<std::string> kinds;
  for (const auto& [key, model] : base_models_) kinds.insert(model->problem().kind());
  return kinds;
}

const io::Model& Study::base_model(const Case& wanted, io::Remarks& remarks) {
  auto& model = base_models_[base_key(wanted)];
  io::ReadOptions reading = wanted.settings.reading;
  reading.selectors = shared().reading.selectors;
  if (!model) model = io::read_model(wanted.input, reading, remarks);
  return *model;
}

const io::Model& Study::model_of(const Case& wanted) {
  const io::Model& base = *base_models_.at(base_key(wanted));
  if (wanted.changes.empty()) return base;
  if (const std::string key = base_key(wanted) + changes_key(wanted.changes);
      key != last_scenario_.first) {
    last_scenario_ = {key, io::changed_model(base, wanted.changes)};
  }
  return *last_scenario_.second;
}

std::string Study::label(const Case& shown) {
  return shown.varied.empty() ? "as given" : joined(shown.varied);
}

}  // namespace atta
