#include "io/model.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "colonies/core/error.hpp"

namespace atta::io {

Solution Model::solution_from_text(const std::string& /*text*/,
                                   std::vector<std::string>& /*violations*/) const {
  throw InputError("this is not a JSON result");
}

LinearModel Model::linear_model() const {
  throw InputError(fmt::format("the {} problem has no linear model to export", problem().kind()));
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
