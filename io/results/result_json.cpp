#include "io/results/result_json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace atta::io {
namespace {

Json parts_json(const Evaluation& evaluation) {
  Json parts = Json::object();
  for (const CostPart& part : evaluation.parts) parts[part.name] = json_number(part.cost);
  return parts;
}

Json baseline_json(const Comparison& comparison) {
  const Evaluation& today = comparison.baseline.evaluation;
  Json reassigned = Json::array();
  for (const Switch& change : comparison.changes) {
    if (change.kind == "reassign")
      reassigned.push_back({{"name", change.name}, {"from", change.from}, {"to", change.to}});
  }
  return {{"cost", json_number(today.cost)},       {"saving", json_number(comparison.saving())},
          {"cost_parts", parts_json(today)},       {"opened", comparison.changed("open")},
          {"closed", comparison.changed("close")}, {"reassigned", std::move(reassigned)},
          {"feasible", today.violations.empty()},  {"violations", today.violations}};
}

}  // namespace

std::string result_json(const Model& model, const RunSummary& run, std::uint64_t seed,
                        const Remarks& remarks, const Comparison* comparison) {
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
            {"device_share", json_number(run.device_share.value_or(kInfinity))},
            {"seed", seed},
            {"solution", solved ? model.solution_json(run.solutions.front()) : Json()}};
  if (run.bound.infeasible()) json["reason"] = run.bound.infeasibility;
  if (solved) json["cost_parts"] = parts_json(model.problem().evaluate(run.solutions.front()));
  if (comparison != nullptr) json["baseline"] = baseline_json(*comparison);
  for (std::size_t place = 0; run.keep > 1 && place < run.solutions.size(); ++place) {
    const Solution& solution = run.solutions[place];
    json["solutions"].push_back(
        {{"cost", json_number(solution.cost)}, {"solution", model.solution_json(solution)}});
  }
  return with_remarks(std::move(json), remarks);
}

std::string check_json(const Model& model, const CheckedSolution& checked, const Remarks& remarks) {
  const Evaluation& evaluation = checked.evaluation;
  return with_remarks({{"problem", model.problem().kind()},
                       {"feasible", evaluation.violations.empty()},
                       {"cost", json_number(evaluation.cost)},
                       {"stated_cost", json_number(checked.stated_cost.value_or(kInfinity))},
                       {"cost_parts", parts_json(evaluation)},
                       {"violations", evaluation.violations}},
                      remarks);
}

std::string attributes_json(const Attributes& attributes) {
  Json json = Json::object();
  for (const auto& attribute : attributes) {
    std::visit([&](const auto& value) { json[attribute.first] = value; }, attribute.second);
  }
  return one_line(json);
}

}  // namespace atta::io
