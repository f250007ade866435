#include "io/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "colonies/core/error.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

/// Log-normal with a mean of 1.
double drift_step(const ScenarioChange& change, std::uint64_t row) {
  StreamKey stream = change.stream;
  stream.seed ^= row ^ row_key({}, change.name);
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
