#include "io/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "colonies/core/error.hpp"

namespace atta::io {

lp::LinearModel Model::linear_model(const ExportOptions& /*options*/) const {
  throw InputError(fmt::format("the {} problem has no linear model to export", problem().kind()));
}

std::unique_ptr<Model> Variations::unconstrained() const { return nullptr; }

std::unique_ptr<Model> changed_model(const Model& model, std::vector<ScenarioChange> changes) {
  Scenario scenario(std::move(changes), model.columns);
  auto changed = model.variations()->changed(scenario);
  scenario.finish();
  return changed;
}

Json json_number(double value) {
  if (!std::isfinite(value)) return nullptr;
  const bool whole = value == std::floor(value) && std::abs(value) < 0x1p53;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::string one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string with_remarks(Json json, const Remarks& remarks) {
  for (const auto& [key, label] : remarks.labels) json[key] = label;
  json["warnings"] = remarks.warnings;
  json["notes"] = remarks.notes;
  return one_line(json);
}

const Json& records_in(const Json& json, const char* key, const std::vector<std::string>& fields) {
  const auto is_record = [&](const Json& entry) {
    return std::all_of(fields.begin(), fields.end(),
                       [&](const std::string& field) { return entry.contains(field); });
  };
  if (json.contains(key) && json[key].is_array() &&
      std::all_of(json[key].begin(), json[key].end(), is_record))
    return json[key];
  throw InputError(fmt::format(R"(the solution needs "{}", a list of objects with {})", key,
                               fmt::join(fields, ", ")));
}

std::string name_in(const Json& json) {
  return json.is_string() ? json.get<std::string>() : json.dump();
}

Attributes listed_lines(const std::string& label, const std::vector<std::string>& lines) {
  constexpr std::size_t kShown = 25;
  Attributes result;
  for (const std::string& line : lines) {
    if (result.size() == kShown) {
      result.emplace_back("", fmt::format("… and {} more (--json, --out and --tables give all)",
                                          lines.size() - kShown));
      break;
    }
    result.emplace_back(result.empty() ? label : "", line);
  }
  return result;
}

}  // namespace atta::io
