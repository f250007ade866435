#include "io/results/result_json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "colonies/core/error.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

Json parts_json(const Evaluation& evaluation) {
  Json parts = Json::object();
  for (const CostPart& part : evaluation.parts) parts[part.name] = json_number(part.cost);
  return parts;
}

std::string one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Solution read_json(const Model& model, const std::string& text, CheckedSolution& checked,
                   std::vector<std::string>& violations) {
  constexpr int kDeepest = 64;
  const Json result = Json::parse(text, [](int depth, Json::parse_event_t, Json&) {
    if (depth > kDeepest) throw InputError("the JSON is nested too deeply");
    return true;
  });
  if (result.contains("problem") && result["problem"] != model.problem().kind()) {
    throw InputError(fmt::format("this is a result for the problem {}, and the input is a {}",
                                 one_line(result["problem"]), model.problem().kind()));
  }
  if (result.contains("cost") && result["cost"].is_number()) checked.stated_cost = result["cost"];
  const Json& solution = result.contains("solution") ? result["solution"] : result;
  if (!solution.is_object()) throw InputError("this result holds no solution");
  return model.solution_from_json(solution, violations);
}

}  // namespace

std::string result_json(const Model& model, const RunSummary& run, std::uint64_t seed) {
  const bool solved = !run.solutions.empty();
  Json json{{"problem", model.problem().kind()},
            {"status", run.status},
            {"cost", json_number(run.cost())},
            {"bound", json_number(run.bound.value)},
            {"gap", json_number(relative_gap(run.cost(), run.bound.value).value_or(kInfinity))},
            {"stop", to_string(run.stop)},
            {"iterations", run.iterations},
            {"ants_built", run.ants_built},
            {"seconds", run.seconds},
            {"seconds_to_best", json_number(solved ? run.seconds_to_best : kInfinity)},
            {"ranks", run.ranks},
            {"backend", run.backend},
            {"seed", seed},
            {"solution", solved ? model.solution_json(run.solutions.front()) : Json()}};
  if (run.bound.infeasible()) json["reason"] = run.bound.infeasibility;
  if (solved) json["cost_parts"] = parts_json(model.problem().evaluate(run.solutions.front()));
  for (std::size_t place = 0; run.keep > 1 && place < run.solutions.size(); ++place) {
    const Solution& solution = run.solutions[place];
    json["solutions"].push_back(
        {{"cost", json_number(solution.cost)}, {"solution", model.solution_json(solution)}});
  }
  return one_line(json);
}

CheckedSolution check_solution_file(const Model& model, const std::filesystem::path& path) {
  const std::string text = read_text(path);
  CheckedSolution checked;
  std::vector<std::string> unreadable;
  try {
    checked.solution = trim(text).starts_with('{') ? read_json(model, text, checked, unreadable)
                                                   : model.solution_from_text(text, unreadable);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();  // starts with a code in brackets
    throw InputError(fmt::format("{}:{}", path.string(), message.substr(message.find(']') + 1)));
  }
  checked.evaluation = model.problem().evaluate(checked.solution);
  auto& violations = checked.evaluation.violations;
  violations.insert(violations.begin(), unreadable.begin(), unreadable.end());
  checked.solution.cost = violations.empty() ? checked.evaluation.cost : kInfinity;
  return checked;
}

std::string check_json(const Model& model, const CheckedSolution& checked) {
  const Evaluation& evaluation = checked.evaluation;
  return one_line({{"problem", model.problem().kind()},
                   {"feasible", evaluation.violations.empty()},
                   {"cost", json_number(evaluation.cost)},
                   {"stated_cost", json_number(checked.stated_cost.value_or(kInfinity))},
                   {"cost_parts", parts_json(evaluation)},
                   {"violations", evaluation.violations}});
}

std::string attributes_json(const Attributes& attributes) {
  Json json = Json::object();
  for (const auto& attribute : attributes) {
    std::visit([&](const auto& value) { json[attribute.first] = value; }, attribute.second);
  }
  return one_line(json);
}

}  // namespace atta::io
