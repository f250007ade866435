#include "io/results/plan_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <utility>
#include "io/model.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

Json period_json(const PeriodRecord& period) {
  Json json{{"state", period.state},
            {"status", period.status},
            {"cost", json_number(period.cost)},
            {"switching_cost", json_number(period.switching_cost())},
            {"opened", period.switched("open")},
            {"closed", period.switched("close")},
            {"reassigned", period.switched("reassign").size()},
            {"iterations", period.iterations}};
  if (!period.reason.empty()) json["reason"] = period.reason;
  return json;
}

std::string what_changed(const PeriodRecord& period) {
  std::string text = period.state;
  for (const char* kind : {"open", "close"}) {
    if (const auto names = period.switched(kind); !names.empty())
      text += fmt::format("; {} {}", kind, fmt::join(names, ", "));
  }
  return text;
}

}  // namespace

std::string plan_json(const PlanRecord& plan, const Remarks& remarks) {
  const Estimate estimate = plan.expected_cost();
  Json json{{"problem", plan.problem},
            {"expected_cost", json_number(estimate.mean)},
            {"interval95", Json::array({json_number(estimate.low), json_number(estimate.high)})},
            {"discount", plan.discount},
            {"status", plan.outlook.status},
            {"look_ahead", plan.outlook.looked_ahead},
            {"bound", json_number(plan.outlook.bound)},
            {"gap", json_number(plan.gap())},
            {"policy_cost", json_number(plan.outlook.policy_cost)},
            {"myopic_cost", json_number(plan.outlook.myopic_cost)},
            {"policy", Json::array()}};
  for (const auto& [period, state, sites, open, close, probability] : plan.outlook.policy) {
    json["policy"].push_back({{"period", period},
                              {"state", state},
                              {"sites", sites},
                              {"open", open},
                              {"close", close},
                              {"probability", probability}});
  }
  for (const PathRecord& path : plan.paths) {
    Json own{{"total", json_number(plan.total(path))}, {"periods", Json::array()}};
    for (const PeriodRecord& period : path.periods) own["periods"].push_back(period_json(period));
    if (!path.error.empty()) own["error"] = path.error;
    json["paths"].push_back(std::move(own));
  }
  return with_remarks(std::move(json), remarks);
}

std::string plan_policy(const PlanRecord& plan) {
  constexpr int kShown = 20;
  std::string text;
  int changes = 0;
  for (const PolicyLine& line : plan.outlook.policy) {
    if ((line.open.empty() && line.close.empty()) || (plan.certain && line.period > 0) ||
        ++changes > kShown)
      continue;
    std::string deed = line.open.empty() ? "" : fmt::format("open {}", fmt::join(line.open, ", "));
    if (!line.close.empty())
      deed += fmt::format("{}close {}", deed.empty() ? "" : "; ", fmt::join(line.close, ", "));
    text += fmt::format(
        "{:<11}period {}, {}{}: {}\n", changes == 1 ? "policy" : "", line.period, line.state,
        line.sites.empty() ? "" : fmt::format(", with {}", fmt::join(line.sites, ", ")), deed);
  }
  if (changes > kShown)
    text += fmt::format("{:<11}… and {} more (--json, --out and --tables give all)\n", "",
                        changes - kShown);
  return changes > 0 && !plan.certain ? text + fmt::format("{:<11}otherwise, change nothing\n", "")
                                      : text;
}

std::string plan_periods(const PlanRecord& plan) {
  std::string text = fmt::format("{:>6} {:>14} {:>12} {:>7} {:>7} {:>11}  {}\n", "period", "cost",
                                 "switching", "opened", "closed", "reassigned", "state");
  for (std::size_t index = 0; std::cmp_less(index, plan.periods); ++index) {
    std::array<double, 5> sums{};
    std::map<std::string, int> states;
    int solved = 0;
    for (const PathRecord& path : plan.paths) {
      if (index >= path.periods.size()) continue;
      const PeriodRecord& period = path.periods[index];
      ++states[period.cost == kInfinity ? period.state + ", " + period.status
               : plan.paths.size() == 1 ? what_changed(period)
                                        : period.state];
      if (period.cost == kInfinity) continue;
      ++solved;
      sums[0] += period.cost;
      sums[1] += period.switching_cost();
      for (const Switch& own : period.switches)
        ++sums[own.kind == "open" ? 2 : own.kind == "close" ? 3 : 4];
    }
    if (states.empty()) break;
    std::vector<std::string> shares;
    for (const auto& [state, count] : states)
      shares.push_back(plan.paths.size() == 1 ? state : fmt::format("{} ({})", state, count));
    const auto mean = [&](int column, int digits) {
      return solved > 0 ? rounded(sums[column] / solved, digits) : "-";
    };
    text += fmt::format("{:>6} {:>14} {:>12} {:>7} {:>7} {:>11}  {}\n", index, mean(0, 10),
                        mean(1, 8), mean(2, 3), mean(3, 3), mean(4, 5), fmt::join(shares, ", "));
  }
  return text;
}

}  // namespace atta::io
