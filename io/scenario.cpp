#include "io/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "colonies/core/error.hpp"
#include "colonies/core/solution.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

/// Log-normal with a mean of 1.
double drift_step(const ScenarioChange& change, std::uint64_t row) {
  StreamKey stream = change.stream;
  stream.seed ^= row ^ row_key(change.selector ? change.selector->label : "", change.name);
  return std::exp(change.value * (Random(stream).normal() - change.value / 2));
}

}  // namespace

ScenarioChange ScenarioChange::of(Kind kind, const std::string& target, double value,
                                  std::string place) {
  const std::size_t open = target.find('[');
  ScenarioChange change{kind, std::string(trim(target.substr(0, open))), value, std::move(place)};
  if (open == std::string::npos) return change;
  if (target.ends_with(']'))
    change.selector = Selector::parse(target.substr(open + 1, target.size() - open - 2));
  if (!change.selector || change.name.empty()) {
    throw InputError(fmt::format(
        "{}: {} must look like demand[region=West], with =, !=, <, <=, > or >=", change.place,
        quote(target)));
  }
  return change;
}

bool ScenarioChange::is_decision() const {
  static const std::set<std::string> kDecisions{
      "min_open",       "max_open",  "max_distance",  "service_level",
      "capacity_level", "z_service", "z_capacity",    "review_period",
      "max_emissions",  "share",     "service_share", "service_distance"};
  return kDecisions.contains(name.substr(name.find('.') + 1));
}

Scenario::Scenario(std::vector<ScenarioChange> changes, const InputColumns& columns)
    : changes_(std::move(changes)), reaches_(changes_.size()), columns_(columns) {
  for (const ScenarioChange& change : changes_) {
    if (change.selector) change.selector->check_label(columns, change.place);
  }
}

void Scenario::name_main_quantity(const std::string& name) {
  for (ScenarioChange& change : changes_) {
    if (change.kind == ScenarioChange::kDrift && change.name.empty()) change.name = name;
  }
}

bool Scenario::means(const ScenarioChange& change, const Quantity& quantity) const {
  if (change.name == quantity.table + '.' + quantity.column) return true;
  if (!quantity.table.empty() && !columns_.former_defaults && columns_.any_has(change.name))
    return columns_.column(quantity.table, change.name) == quantity.column;
  return std::ranges::count(quantity.names, change.name) > 0;
}

std::vector<Scenario::Step> Scenario::steps_for(const Quantity& quantity) {
  const bool is_there = !columns_.column(quantity.table, quantity.column).empty();
  known_.insert(quantity.names.begin(), quantity.names.end());
  if (is_there) known_.insert(quantity.column);
  std::vector<Step> steps;
  for (std::size_t index = 0; index < changes_.size(); ++index) {
    const ScenarioChange& change = changes_[index];
    if (!means(change, quantity)) continue;
    auto rows = change.selector ? change.selector->rows_in(columns_, quantity.table, change.place)
                                : std::nullopt;
    const bool applies = !change.selector || rows;
    reaches_[index] = std::max(reaches_[index], applies ? Reach::kItsColumns : Reach::kAName);
    // A matrix or a benchmark file has no list of columns.
    if (applies)
      steps.push_back(
          {index, std::move(rows), is_there || !columns_.tables.contains(quantity.table)});
  }
  return steps;
}

bool Scenario::touches(const Quantity& quantity) { return !steps_for(quantity).empty(); }

bool Scenario::has(ScenarioChange::Kind kind, const std::string& name) const {
  return std::ranges::any_of(changes_, [&](const ScenarioChange& change) {
    return change.kind == kind && change.name == name;
  });
}

void Scenario::apply(const std::vector<Step>& steps, double& value, Range range,
                     std::uint64_t row) {
  for (const auto& [index, rows, zero_is_given] : steps) {
    const ScenarioChange& change = changes_[index];
    const bool is_number = std::isfinite(value) && (value != 0 || zero_is_given);
    if ((change.kind != ScenarioChange::kSet && !is_number) || (rows && !rows->contains(row)))
      continue;
    reaches_[index] = Reach::kANumber;
    if (change.kind == ScenarioChange::kDrift) {
      value = std::clamp(value * drift_step(change, row), range.least, range.most);
      continue;
    }
    value = change.kind == ScenarioChange::kScale ? value * change.value : change.value;
    if (value >= range.least && value <= range.most) continue;
    throw InputError(fmt::format("{}: this makes '{}' {:g}, which is not from {:g} to {:g}",
                                 change.place, change.name, value, range.least, range.most));
  }
}

void Scenario::apply(const std::vector<Step>& steps, std::optional<double>& value, Range range,
                     std::uint64_t row) {
  double number = value.value_or(kInfinity);
  apply(steps, number, range, row);
  if (number < kInfinity) value = number;
}

void Scenario::adjust(const Quantity& quantity, double& value, Range range) {
  apply(steps_for(quantity), value, range, 0);
}

void Scenario::adjust(const Quantity& quantity, std::optional<double>& value, Range range) {
  apply(steps_for(quantity), value, range, 0);
}

double Scenario::scale(const char* name) {
  double product = 1;
  for (const Step& step : steps_for(name)) {
    const ScenarioChange& change = changes_[step.change];
    reaches_[step.change] = Reach::kANumber;
    if (change.kind == ScenarioChange::kDrift) continue;
    if (change.kind == ScenarioChange::kSet)
      throw InputError(fmt::format("{}: '{}' can be scaled, but not set", change.place, name));
    product *= change.value;
    if (product < 0 || product > 1e6)
      throw InputError(
          fmt::format("{}: the factor for '{}' must be from 0 to 1e6", change.place, name));
  }
  return product;
}

double Scenario::drift(const std::string& name, std::uint64_t row) const {
  double product = 1;
  for (const ScenarioChange& change : changes_) {
    if (change.kind == ScenarioChange::kDrift && change.name == name)
      product *= drift_step(change, row);
  }
  return product;
}

void Scenario::finish() const {
  for (std::size_t index = 0; index < changes_.size(); ++index) {
    const ScenarioChange& change = changes_[index];
    const auto refuse = [&](const std::string& cause) {
      throw InputError(change.place + ": " + cause);
    };
    const std::string name = quote(change.name);
    if (reaches_[index] == Reach::kANumber || columns_.former_defaults) continue;
    if (reaches_[index] == Reach::kNothing) {
      refuse(fmt::format("the input has no {} to change{}", name,
                         suggest_or_list(change.name, std::vector(known_.begin(), known_.end()))));
    }
    if (!change.selector) refuse(fmt::format("the input has no {} to scale", name));
    if (reaches_[index] == Reach::kAName)
      refuse(fmt::format("no table of the input has both {} and a column {}", name,
                         quote(change.selector->column)));
    refuse(fmt::format("no row with {} has a {} to change", change.selector->text(), name));
  }
}

}  // namespace atta::io
