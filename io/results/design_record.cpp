#include "io/results/design_record.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/model.hpp"

namespace atta::io {

double DesignRecord::gap() const { return relative_gap(objective, bound).value_or(kMissing); }

int DesignRecord::mean_value_unserved() const {
  const auto is_unserved = [](const ScenarioRecord& own) {
    return std::isnan(own.mean_value_cost);
  };
  return mean_value_open ? static_cast<int>(std::ranges::count_if(scenarios, is_unserved)) : 0;
}

StudyResults DesignRecord::tables() const {
  StudyResults results{.kind = "design"};
  Attributes& summary =
      results.groups["summary"] = {{"problem", problem},
                                   {"status", status},
                                   {"criterion", criterion},
                                   {"tail", tail},
                                   {"objective", objective},
                                   {"expected_cost", expected_cost},
                                   {"bound", bound},
                                   {"gap", gap()},
                                   {"mean_value_cost", mean_value_cost},
                                   {"mean_value_unserved", mean_value_unserved()}};
  if (fresh) {
    summary.insert(summary.end(), {{"fresh_samples", fresh->samples},
                                   {"fresh_unserved", fresh->unserved},
                                   {"fresh_expected_cost", fresh->cost.mean},
                                   {"fresh_low95", fresh->cost.low},
                                   {"fresh_high95", fresh->cost.high},
                                   {"fresh_objective", fresh->objective}});
  }
  const std::vector<std::string> average = mean_value_open.value_or(std::vector<std::string>());
  std::vector<std::string> names = open;
  add_new(names, average);
  const auto is_in = [](const std::vector<std::string>& list) {
    return [&list](const std::string& name) { return std::ranges::count(list, name); };
  };
  results.add("sites", DataTable()
                           .add("name", names, std::identity())
                           .add("open", names, is_in(open))
                           .add("open_for_average", names, is_in(average)));
  results.add("scenarios",
              DataTable()
                  .add("scenario", scenarios,
                       [&](const ScenarioRecord& own) { return &own - scenarios.data(); })
                  .add("name", scenarios, &ScenarioRecord::name)
                  .add("probability", scenarios, &ScenarioRecord::probability)
                  .add("cost", scenarios, &ScenarioRecord::cost)
                  .add("mean_value_cost", scenarios, &ScenarioRecord::mean_value_cost)
                  .add("reason", scenarios, &ScenarioRecord::reason));
  if (!search.columns.empty()) results.add("search", search);
  return results;
}

std::string DesignRecord::json(const Remarks& remarks) const {
  Json result{{"problem", problem},
              {"status", status},
              {"open", open},
              {"criterion", criterion},
              {"objective", json_number(objective)},
              {"expected_cost", json_number(expected_cost)},
              {"bound", json_number(bound)},
              {"gap", json_number(gap())},
              {"mean_value_cost", json_number(mean_value_cost)},
              {"mean_value_open", mean_value_open ? Json(*mean_value_open) : Json()},
              {"mean_value_unserved", mean_value_unserved()},
              {"scenarios", Json::array()}};
  for (const ScenarioRecord& own : scenarios) {
    result["scenarios"].push_back(
        {{"name", own.name}, {"probability", own.probability}, {"cost", json_number(own.cost)}});
    if (!own.reason.empty()) result["scenarios"].back()["reason"] = own.reason;
  }
  if (fresh) {
    result["fresh"] = {
        {"samples", fresh->samples},
        {"unserved", fresh->unserved},
        {"expected_cost", json_number(fresh->cost.mean)},
        {"interval95", Json::array({json_number(fresh->cost.low), json_number(fresh->cost.high)})},
        {"objective", json_number(fresh->objective)}};
  }
  return with_remarks(std::move(result), remarks);
}

}  // namespace atta::io
