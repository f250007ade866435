#include "io/results/plan_record.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <numeric>

#include "io/results/result_file.hpp"

namespace atta::io {

double PeriodRecord::switching_cost() const {
  return std::accumulate(switches.begin(), switches.end(), 0.0,
                         [](double sum, const Switch& own) { return sum + own.cost; });
}

std::vector<std::string> PeriodRecord::switched(const std::string& kind) const {
  std::vector<std::string> names;
  for (const Switch& own : switches) {
    if (own.kind == kind) names.push_back(own.name);
  }
  return names;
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
  Estimate result;
  double mean = 0;
  double squares = 0;
  for (const PathRecord& path : paths) {
    const double own = total(path);
    if (std::isnan(own)) continue;
    const double gap = own - mean;
    mean += gap / ++result.paths;
    squares += gap * (own - mean);
  }
  if (result.paths == 0 || !std::isfinite(mean)) return result;
  const double freedom = result.paths - 1;
  const double margin = freedom > 0 ? quantile(boost::math::students_t(freedom), 0.975) *
                                          std::sqrt(squares / freedom / result.paths)
                        : certain ? 0
                                  : kMissing;
  return {result.paths, mean, mean - margin, mean + margin};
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
                               {"high95", estimate.high}};
  results.tables["paths"]
      .add("path", paths, [&](const PathRecord& path) { return &path - paths.data(); })
      .add("total", paths, [&](const PathRecord& path) { return or_missing(total(path)); })
      .add("error", paths, &PathRecord::error);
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
