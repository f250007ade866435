#include "io/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "colonies/core/error.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

/// Log-normal with a mean of 1.
double drift_step(const ScenarioChange& change, std::uint64_t row) {
  StreamKey stream = change.stream;
  stream.seed ^= row ^ row_key(change.label, change.name);
  return std::exp(change.value * (Random(stream).normal() - change.value / 2));
}

}  // namespace

// FNV-1a, since std::hash differs between libraries.
std::uint64_t row_key(std::string_view name, std::string_view second_name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::string_view part : {name, std::string_view("\n"), second_name}) {
    for (const char byte : part) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  return hash;
}

ScenarioChange ScenarioChange::of(Kind kind, const std::string& target, double value,
                                  std::string place) {
  const std::size_t open = target.find('[');
  ScenarioChange change{kind, std::string(trim(target.substr(0, open))), value, std::move(place)};
  if (open == std::string::npos) return change;
  const std::size_t equals = target.find('=', open);
  if (equals != std::string::npos && target.ends_with(']')) {
    change.column = trim(target.substr(open + 1, equals - open - 1));
    change.label = composed(trim(target.substr(equals + 1, target.size() - equals - 2)));
  }
  if (folded(change.column).empty() || change.name.empty())
    throw InputError(
        fmt::format("{}: {} must look like demand[region=West]", change.place, quote(target)));
  return change;
}

Scenario::Scenario(std::vector<ScenarioChange> changes, const RowLabels& labels)
    : changes_(std::move(changes)) {
  for (ScenarioChange& change : changes_) {
    if (change.column.empty()) continue;
    const auto columns = labels.rows.find(change.name);
    if (columns == labels.rows.end() || !columns->second.contains(folded(change.column))) {
      throw InputError(fmt::format("{}: no table of the input has both {} and a column {}",
                                   change.place, quote(change.name), quote(change.column)));
    }
    const auto& by_label = columns->second.at(folded(change.column));
    if (!by_label.contains(change.label)) {
      std::vector<std::string> known;
      for (const auto& [label, keys] : by_label) known.push_back(label);
      throw InputError(fmt::format("{}: no row has {} in its column {}{}", change.place,
                                   quote(change.label), quote(change.column),
                                   suggest(change.label, known)));
    }
    change.rows = &by_label.at(change.label);
  }
}

void Scenario::name_main_quantity(const std::string& name) {
  for (ScenarioChange& change : changes_) {
    if (change.kind == ScenarioChange::kDrift && change.name.empty()) change.name = name;
  }
}

bool Scenario::touches(const std::string& name) {
  known_.insert(name);
  return std::any_of(changes_.begin(), changes_.end(),
                     [&](const ScenarioChange& change) { return change.name == name; });
}

bool Scenario::drifts(const std::string& name) const {
  return std::any_of(changes_.begin(), changes_.end(), [&](const ScenarioChange& change) {
    return change.kind == ScenarioChange::kDrift && change.name == name;
  });
}

void Scenario::adjust(const std::string& name, double& value, Range range, std::uint64_t row) {
  known_.insert(name);
  for (const ScenarioChange& change : changes_) {
    if (change.name != name || (change.kind != ScenarioChange::kSet && std::isinf(value))) continue;
    if (change.rows != nullptr && !change.rows->contains(row)) continue;
    if (change.kind == ScenarioChange::kDrift) {
      value = std::clamp(value * drift_step(change, row), range.least, range.most);
      continue;
    }
    value = change.kind == ScenarioChange::kScale ? value * change.value : change.value;
    if (value >= range.least && value <= range.most) continue;
    throw InputError(fmt::format("{}: this makes '{}' {:g}, which is not from {:g} to {:g}",
                                 change.place, name, value, range.least, range.most));
  }
}

void Scenario::adjust(const std::string& name, std::optional<double>& value, Range range) {
  if (!touches(name)) return;
  const auto first =
      std::find_if(changes_.begin(), changes_.end(),
                   [&](const ScenarioChange& change) { return change.name == name; });
  if (!value && first->kind != ScenarioChange::kSet)
    throw InputError(fmt::format("{}: the input has no '{}' to scale", first->place, name));
  adjust(name, value.emplace(value.value_or(0)), range);
}

double Scenario::scale(const std::string& name) {
  known_.insert(name);
  double product = 1;
  for (const ScenarioChange& change : changes_) {
    if (change.name != name || change.kind == ScenarioChange::kDrift) continue;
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
  const std::vector<std::string> names(known_.begin(), known_.end());
  for (const ScenarioChange& change : changes_) {
    if (known_.contains(change.name)) continue;
    throw InputError(fmt::format("{}: the input has no '{}' to change{}", change.place, change.name,
                                 suggest_or_list(change.name, names)));
  }
}

}  // namespace atta::io
