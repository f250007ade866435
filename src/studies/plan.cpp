#include "src/studies/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "colonies/core/error.hpp"
#include "io/results/fingerprint.hpp"
#include "io/tables/name_index.hpp"
#include "io/text/spelling.hpp"
#include "io/text/values.hpp"
#include "src/setup/configuration.hpp"

namespace atta {
namespace {

using io::ScenarioChange;
using io::TomlValue;

constexpr int kMostPeriods = 10'000;
constexpr int kMostSolves = 10'000'000;

void read_state_entry(const TomlValue& entry, PlanState& state) {
  if (read_changes(entry, {"scale", "set"}, state.changes) ||
      read_changes(entry, {"drift"}, state.drifts))
    return;
  const std::vector<std::string> keys{"scale", "set", "drift", "input", "next"};
  entry.fail(fmt::format("a state has no {}{}", io::quote(entry.key()),
                         io::suggest_or_list(entry.key().substr(0, entry.key().find('.')), keys)));
}

}  // namespace

Plan::Plan(const std::filesystem::path& file, const Flags& flags, io::Remarks& remarks)
    : head_(file, flags, kRefusedOptions) {
  const TomlValue& toml = head_.toml;
  if (toml.find("plan") == nullptr && toml.find("vary") != nullptr)
    toml.fail("this has a [vary] and no [plan], so it is for atta sweep");
  if (toml.find("design") != nullptr) toml.fail("this has a [design], so it is for atta design");
  toml.allow_only(std::vector<std::string>{"input", "format", "capacity", "sourcing", "solver",
                                           "plan", "switching", "states"});
  has_default_stop_ = choose_defaults(head_.settings);
  const TomlValue* course = toml.find("plan");
  if (course == nullptr) toml.fail("a [plan] table is missing");
  read_states(toml.find("states"));
  read_course(*course);
  if (const TomlValue* prices = toml.find("switching")) read_prices(*prices);
  for (const PlanState& state : states_) {
    add_selectors(state.changes, head_.settings.reading);
    add_selectors(state.drifts, head_.settings.reading);
  }
  check_states(remarks);
  read_initial_sites(course->find("initial_open"));
}

int Plan::state_named(const TomlValue& where, const std::string& name) const {
  std::vector<std::string> names;
  for (const PlanState& state : states_) names.push_back(state.name);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    where.fail(
        fmt::format("there is no state {}{}", io::quote(name), io::suggest_or_list(name, names)));
  return static_cast<int>(found - names.begin());
}

void Plan::read_states(const TomlValue* table) {
  if (table == nullptr || table->entries().empty()) {
    states_.push_back({"base", head_.input, {}, {}, {{0, 1}}});
    return;
  }
  for (const TomlValue& state : table->entries())
    states_.push_back({state.key(), head_.input, {}, {}, {{static_cast<int>(states_.size()), 1}}});
  for (std::size_t index = 0; index < states_.size(); ++index) {
    for (const TomlValue& entry : table->entries()[index].entries()) {
      if (entry.key() == "input") {
        states_[index].input = head_.folder / entry.text();
      } else if (entry.key() == "next") {
        read_next(entry, states_[index]);
      } else {
        read_state_entry(entry, states_[index]);
      }
    }
  }
}

void Plan::read_next(const TomlValue& table, PlanState& state) const {
  state.next.clear();
  double sum = 0;
  for (const TomlValue& entry : table.entries()) {
    const std::pair step(state_named(entry, entry.key()), real_in(entry, 0, 1));
    if (step.second > 0) state.next.push_back(step);
    sum += step.second;
  }
  // Thirds may be written to three places.
  if (std::abs(sum - 1) > 1.5e-3)
    table.fail(fmt::format("the probabilities after {} add up to {:g}, not 1",
                           io::quote(state.name), sum));
  for (auto& step : state.next) step.second /= sum;
}

void Plan::read_course(const TomlValue& table) {
  table.allow_only(std::vector<std::string>{"periods", "discount", "paths", "start", "sequence",
                                            "warm_start", "look_ahead", "initial_open"});
  const TomlValue* sequence = table.find("sequence");
  const TomlValue* start = table.find("start");
  const TomlValue* periods = table.find("periods");
  if (start != nullptr) start_ = state_named(*start, start->text());
  if (periods != nullptr) periods_ = count_in(*periods, kMostPeriods);
  if (sequence != nullptr) {
    for (const TomlValue& state : sequence->list())
      sequence_.push_back(state_named(state, state.text()));
    if (sequence_.empty() || sequence_.size() > kMostPeriods)
      sequence->fail(fmt::format("'sequence' must list from 1 to {} states", kMostPeriods));
    if (periods != nullptr && periods_ != std::ssize(sequence_))
      periods->fail(fmt::format("'sequence' lists {} periods", sequence_.size()));
    if (start != nullptr && start_ != sequence_.front())
      start->fail("'sequence' starts with another state");
    periods_ = static_cast<int>(sequence_.size());
  } else if (periods == nullptr || (start == nullptr && states_.size() > 1)) {
    table.fail(fmt::format("[plan] needs '{}', or a 'sequence' of states",
                           periods == nullptr ? "periods" : "start"));
  }
  if (const TomlValue* value = table.find("discount")) discount_ = real_in(*value, 0, 1);
  if (const TomlValue* value = table.find("warm_start")) warm_start_ = value->is_on();
  if (const TomlValue* value = table.find("look_ahead")) look_ahead_ = value->is_on();
  const TomlValue* paths = table.find("paths");
  paths_ = paths != nullptr ? count_in(*paths, 1'000'000) : is_certain() ? 1 : 30;
  if (std::int64_t{paths_} * periods_ > kMostSolves)
    paths->fail(fmt::format(
        "periods × paths may be {}, since each is a search whose result is kept", kMostSolves));
}

void Plan::read_prices(const TomlValue& table) {
  table.allow_only(std::vector<std::string>{"open", "close", "reassign"});
  const auto price = [&](const char* key) {
    return table.find(key) != nullptr ? real_in(*table.find(key), 0, 1e12) : 0;
  };
  prices_ = {price("open"), price("close"), price("reassign")};
}

void Plan::check_states(io::Remarks& remarks) {
  const Settings& own = settings();
  std::string identity = fmt::format(
      "{} {} {} {} {} {} {} {} {} {} {}", periods_, paths_, start_, fmt::join(sequence_, ","),
      warm_start_, prices_.open, prices_.close, prices_.reassign, search_settings(own),
      describe_stop(own.stop), paths_ == 1 ? exchange_settings(own) : "");
  fingerprint_ = fingerprint_of(own);
  fingerprint_.aspects.insert({{"periods", std::to_string(periods_)},
                               {"paths", std::to_string(paths_)},
                               {"warm_start", warm_start_ ? "on" : "off"},
                               {"the exchange", paths_ == 1 ? exchange_settings(own) : "none"}});
  fingerprint_.note_text("the start or the sequence", fmt::format("{} {}", start_, sequence_));
  fingerprint_.note_text("[switching]",
                         fmt::format("{} {} {}", prices_.open, prices_.close, prices_.reassign));
  std::map<std::string, std::string> sums;
  // Any state may follow any drift.
  std::vector<ScenarioChange> drifts;
  for (const PlanState& state : states_)
    drifts.insert(drifts.end(), state.drifts.begin(), state.drifts.end());
  std::vector<std::shared_ptr<const io::Model>> models;
  for (const PlanState& state : states_) {
    if (state.input.empty()) head_.toml.fail(R"(a line like input = "network" is missing)");
    auto& base = models_[state.input];
    if (!base) {
      io::ReadOptions reading = own.reading;
      reading.spans_periods = true;
      base = io::read_model(state.input, reading, remarks);
      sums[state.input] = fingerprint_.note_input(static_cast<int>(models_.size()) - 1, *base);
    }
    if (const std::string first = models_.at(states_[0].input)->problem().kind();
        base->problem().kind() != first) {
      throw InputError(fmt::format("{}: the state {} is a {} problem, but {} is a {} problem",
                                   state.input, io::quote(state.name), base->problem().kind(),
                                   io::quote(states_[0].name), first));
    }
    std::vector<ScenarioChange> changes = state.changes;
    changes.insert(changes.end(), drifts.begin(), drifts.end());
    const std::shared_ptr<const io::Model> model = io::changed_model(*base, changes);
    if (has_switching_costs()) model->variations()->with_switching({{}, prices_});
    models.push_back(model->variations()->has_sites() ? model : nullptr);
    io::add_new(remarks.warnings, idle_options(own, model->problem()));
    std::string course = changes_key(state.changes) + changes_key(state.drifts);
    for (const auto& [next, probability] : state.next)
      course += fmt::format(" {}:{}", next, probability);
    identity += fmt::format("\n{} {}{}", state.name, sums[state.input], course);
    fingerprint_.note_text("the state " + io::quote(state.name), course);
  }
  read_site_prices(models);
  if (!has_sites() && prices_.open + prices_.close > 0)
    remarks.warnings.emplace_back(
        "this input has no sites to open or close, so only 'reassign' is paid");
  fingerprint_.sum = io::checksum(identity);
}

// A site that a state lacks closes there, at the price of the first state that has it.
void Plan::read_site_prices(const std::vector<std::shared_ptr<const io::Model>>& models) {
  std::map<std::string, io::SwitchingPrices::Own> first;
  for (std::size_t state = 0; state < states_.size(); ++state) {
    io::SwitchingPrices& prices = states_[state].prices = prices_;
    if (!models[state]) continue;
    const auto variations = models[state]->variations();
    const auto siting = variations->siting();
    const std::vector<std::string> names = variations->site_names();
    for (int site = 0; site < std::ssize(names); ++site) {
      if (names[site].empty()) continue;
      const SiteRule& rule = siting->rules().of(site);
      prices.by_site[names[site]] = {rule.cost_to_open, rule.cost_to_close};
      if (first.emplace(names[site], prices.by_site[names[site]]).second)
        site_names_.push_back(names[site]);
      has_site_prices_ |= prices.to_open(names[site]) + prices.to_close(names[site]) > 0;
    }
  }
  for (PlanState& state : states_) state.prices.by_site.insert(first.begin(), first.end());
}

std::set<int> Plan::sites_listed(const TomlValue& list) const {
  if (list.kind() != TomlValue::Kind::kList)
    list.fail(R"('initial_open' must be a list of sites, or "free")");
  const io::NameIndex fixtures(model_of_state(first_state())->variations()->fixture_names(), "");
  if (!has_sites() && fixtures.names().empty()) list.fail("this input has no sites to be open");
  const io::NameIndex index(site_names_, "the sites of the input");
  std::set<int> open;
  for (const TomlValue& name : list.list()) {
    if (const auto site = index.find(name.scalar())) {
      open.insert(*site);
    } else if (!fixtures.find(name.scalar())) {
      name.fail(index.describe_unknown(name.scalar()));
    }
  }
  return open;
}

// A site that must be open from the start is not the plan's choice, so it is there already.
void Plan::read_initial_sites(const TomlValue* given) {
  const bool is_former = settings().reading.former_defaults;
  if (given == nullptr ? is_former
                       : given->kind() != TomlValue::Kind::kList && given->scalar() == "free")
    return;
  std::set<int> open = given != nullptr ? sites_listed(*given) : std::set<int>();
  if (!has_sites()) return;
  if (const auto first = model_of_state(first_state());
      !is_former && first->variations()->has_sites()) {
    const io::NameIndex index(site_names_, "");
    const std::vector<std::string> names = first->variations()->site_names();
    const auto siting = first->variations()->siting();
    for (int site = 0; site < std::ssize(names); ++site) {
      if (!names[site].empty() && siting->rules().of(site).status == Status::kOpen)
        open.insert(*index.find(names[site]));
    }
  }
  initial_.emplace();
  for (const int site : open) initial_->sites.push_back({site_names_[site], 0, true});
  fingerprint_.sum =
      io::checksum(fmt::format("{} from {}", fingerprint_.sum, fmt::join(open, " ")));
  fingerprint_.note_text("initial_open", fmt::format("{}", open));
}

std::vector<std::pair<int, double>> Plan::successors(int period, int state) const {
  if (sequence_.empty()) return states_[state].next;
  return {{sequence_.at(period + 1), 1}};
}

bool Plan::drifts() const {
  return periods_ > 1 &&
         std::ranges::any_of(states_, [](const PlanState& state) { return !state.drifts.empty(); });
}

std::shared_ptr<const io::Model> Plan::model_of_state(int state) const {
  const auto& base = models_.at(states_[state].input);
  return states_[state].changes.empty() ? base : io::changed_model(*base, states_[state].changes);
}

bool Plan::is_certain() const {
  const std::vector<int> states = path(0);
  for (int period = 1; period < periods_; ++period) {
    if (!states_[states[period]].drifts.empty() ||
        (sequence_.empty() && states_[states[period - 1]].next.size() > 1))
      return false;
  }
  return true;
}

std::vector<int> Plan::path(int index) const {
  if (!sequence_.empty()) return sequence_;
  constexpr std::uint32_t kChainStreams = ~1U;  // no colony has this number
  Random random({settings().colony.seed, kChainStreams, static_cast<std::uint32_t>(index)});
  std::vector<int> states{start_};
  while (std::ssize(states) < periods_) {
    const auto& next = states_[states.back()].next;
    auto step = next.begin();
    for (double draw = random.uniform(); (draw -= step->second) > 0 && step + 1 != next.end();)
      ++step;
    states.push_back(step->first);
  }
  return states;
}

std::shared_ptr<const io::Model> Plan::model(int path_index, int period) const {
  const std::vector<int> states = path(path_index);
  const PlanState& state = states_[states[period]];
  std::vector<ScenarioChange> changes = state.changes;
  for (int step = 1; step <= period; ++step) {
    for (const ScenarioChange& drift : states_[states[step]].drifts) {
      changes.emplace_back(drift).stream = {settings().colony.seed,
                                            static_cast<std::uint32_t>(path_index),
                                            static_cast<std::uint32_t>(step)};
    }
  }
  const auto& base = models_.at(state.input);
  return changes.empty() ? base : io::changed_model(*base, std::move(changes));
}

}  // namespace atta
