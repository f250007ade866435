#include "io/results/plan_record.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/math/distributions/students_t.hpp>
#include <numeric>

#include "io/results/result_file.hpp"

namespace atta::io {

double PeriodRecord::switching_cost() const {
  return std::accumulate(switches.begin(), switches.end(), 0.0,
                         [](double sum, const Switch& own) { return sum + own.cost; });
}

std::vector<std::string> PeriodRecord::switched(const std::string& kind) const {
  return names_switched(switches, kind);
}

double PlanRecord::total(const PathRecord& path) const {
  if (std::ssize(path.periods) < periods) return kMissing;
  double sum = 0;
  double weight = 1;
  for (const PeriodRecord& period : path.periods) {
    if (period.cost == kInfinity) return kInfinity;
    sum += weight * (period.cost + period.switching_cost());
    weight *= discount;
  }
  return sum;
}

Estimate PlanRecord::expected_cost() const {
  std::vector<double> totals;
  for (const PathRecord& path : paths) {
    if (const double own = total(path); !std::isnan(own)) totals.push_back(own);
  }
  return Estimate::of(totals, certain);
}

Estimate Estimate::of(const std::vector<double>& values, bool is_certain) {
  Estimate result;
  double mean = 0;
  double squares = 0;
  for (const double own : values) {
    const double gap = own - mean;
    mean += gap / ++result.paths;
    squares += gap * (own - mean);
  }
  if (result.paths == 0 || !std::isfinite(mean)) return result;
  const double freedom = result.paths - 1;
  const double margin = freedom > 0 ? quantile(boost::math::students_t(freedom), 0.975) *
                                          std::sqrt(squares / freedom / result.paths)
                        : is_certain ? 0
                                     : kMissing;
  return {result.paths, mean, mean - margin, mean + margin};
}

double PlanRecord::gap() const {
  const double cost = std::isnan(outlook.policy_cost) ? expected_cost().mean : outlook.policy_cost;
  return relative_gap(cost, outlook.bound).value_or(kMissing);
}

StudyResults PlanRecord::tables() const {
  const Estimate estimate = expected_cost();
  StudyResults results{.kind = "plan"};
  results.groups["summary"] = {{"problem", problem},
                               {"periods", periods},
                               {"discount", discount},
                               {"paths", estimate.paths},
                               {"expected_cost", estimate.mean},
                               {"low95", estimate.low},
                               {"high95", estimate.high},
                               {"status", outlook.status},
                               {"look_ahead", outlook.looked_ahead ? 1 : 0},
                               {"bound", outlook.bound},
                               {"gap", gap()},
                               {"policy_cost", outlook.policy_cost},
                               {"myopic_cost", outlook.myopic_cost}};
  if (!outlook.search.columns.empty()) results.add("search", outlook.search);
  if (const auto& lines = outlook.policy; !lines.empty()) {
    const auto joined = [](auto field) {
      return [field](const PolicyLine& line) {
        return fmt::format("{}", fmt::join(line.*field, ", "));
      };
    };
    results.add("policy", DataTable()
                              .add("period", lines, &PolicyLine::period)
                              .add("state", lines, &PolicyLine::state)
                              .add("sites", lines, joined(&PolicyLine::sites))
                              .add("open", lines, joined(&PolicyLine::open))
                              .add("close", lines, joined(&PolicyLine::close))
                              .add("probability", lines, &PolicyLine::probability));
  }
  results.add(
      "paths",
      DataTable()
          .add("path", paths, [&](const PathRecord& path) { return &path - paths.data(); })
          .add("total", paths, [&](const PathRecord& path) { return or_missing(total(path)); })
          .add("error", paths, &PathRecord::error));
  for (std::int64_t path = 0; path < std::ssize(paths); ++path) {
    const auto& own = paths[path].periods;
    const auto count = [](const char* kind) {
      return [kind](const PeriodRecord& period) { return period.switched(kind).size(); };
    };
    results.add(
        "periods", {{"path", path}},
        DataTable()
            .add("period", own, [&](const PeriodRecord& period) { return &period - own.data(); })
            .add("state", own, &PeriodRecord::state)
            .add("status", own, &PeriodRecord::status)
            .add("cost", own, [](const PeriodRecord& period) { return or_missing(period.cost); })
            .add("switching_cost", own, &PeriodRecord::switching_cost)
            .add("opened", own, count("open"))
            .add("closed", own, count("close"))
            .add("reassigned", own, count("reassign"))
            .add("iterations", own, &PeriodRecord::iterations)
            .add("seconds", own, &PeriodRecord::seconds)
            .add("reason", own, &PeriodRecord::reason));
    for (std::int64_t period = 0; period < std::ssize(own); ++period) {
      const Attributes keys{{"path", path}, {"period", period}};
      const auto& switches = own[period].switches;
      results.add("changes", keys,
                  DataTable()
                      .add("kind", switches, &Switch::kind)
                      .add("name", switches, &Switch::name)
                      .add("from", switches, &Switch::from)
                      .add("to", switches, &Switch::to)
                      .add("cost", switches, &Switch::cost));
      results.add("traces", keys, trace_table(own[period].trace));
      for (const DataTable& table : own[period].tables)
        results.add("solutions/" + table.name, keys, table);
    }
  }
  return results;
}

}  // namespace atta::io
