#include "io/results/run_record.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>

#include "colonies/core/elite_set.hpp"
#include "colonies/core/random.hpp"

namespace atta::io {

std::string to_string(StopReason reason) {
  static constexpr std::array kNames{"peer",   "exhausted", "stall",      "iterations", "time",
                                     "target", "optimal",   "infeasible", "signal",     "error"};
  return kNames.at(static_cast<std::size_t>(reason));
}

ColonyRecord ColonyRecord::brief() const {
  ColonyRecord own = *this;
  own.trace = std::vector<TraceRow>();
  own.migrations = std::vector<Migration>();
  own.solutions = std::vector<Solution>(solutions.empty() ? 0 : 1, {best_cost(), {}});
  return own;
}

void ColonyRecord::log(const Migration& migration) {
  constexpr std::int64_t kListed = 4096;
  const auto stride_after = [](std::int64_t count) {
    return std::bit_ceil(static_cast<std::uint64_t>((count + kListed - 1) / kListed));
  };
  const std::uint64_t stride = stride_after(++messages);
  // By a hash, since every second message may come from the same sender.
  const auto is_left_out = [&](const Migration& own) {
    return own.best_after >= own.best_before && keyed_bits(own.iteration, own.sender) % stride != 0;
  };
  if (stride != stride_after(messages - 1)) std::erase_if(migrations, is_left_out);
  if (!is_left_out(migration)) migrations.push_back(migration);
}

RunSummary summarise(const Problem& problem, const RunRecords& records, int keep) {
  const std::vector<ColonyRecord>& colonies = records.briefs;
  RunSummary run;
  run.ranks = static_cast<int>(colonies.size());
  run.keep = keep;
  std::vector<const ColonyRecord*> ranked;
  double gain = 0;
  double device_gain = 0;
  for (const ColonyRecord& colony : colonies) {
    gain += colony.gain;
    device_gain += colony.device_gain;
    ranked.push_back(&colony);
    const std::string backend = colony.device.empty() ? "cpu" : "cuda";
    run.backend = run.backend.empty() || run.backend == backend ? backend : "mixed";
    run.stop = std::max(run.stop, colony.stop);
    run.bound.value = std::max(run.bound.value, colony.bound.value);
    if (colony.bound.infeasible()) run.bound.infeasibility = colony.bound.infeasibility;
    run.iterations = std::max(run.iterations, colony.iterations);
    run.ants_built += colony.ants_built;
    run.seconds = std::max(run.seconds, colony.seconds);
  }
  if (gain > 0 && (run.backend != "cpu" || device_gain > 0)) run.device_share = device_gain / gain;
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto* a, const auto* b) {
    return std::tuple(a->best_cost(), a->iteration_of_best) <
           std::tuple(b->best_cost(), b->iteration_of_best);
  });
  EliteSet elite(keep);
  run.seconds_to_best = run.seconds;
  const bool merges = problem.merge({}, keep).has_value();
  std::vector<Solution> found;
  for (const ColonyRecord* colony : ranked) {
    if (merges || colony->best_cost() < elite.entry_cost()) {
      const ColonyRecord whole = records.whole(static_cast<int>(colony - colonies.data()));
      for (const Solution& solution : whole.solutions) elite.offer(solution);
      if (merges) found.insert(found.end(), whole.solutions.begin(), whole.solutions.end());
    }
    if (colony->best_cost() == elite.best_cost()) {
      run.seconds_to_best = std::min(run.seconds_to_best, colony->seconds_to_best);
    }
  }
  run.solutions = elite.solutions();

  if (run.bound.infeasible()) {
    run.status = "infeasible";
    run.bound.value = -kInfinity;
  } else if (run.bound.proves_optimal(run.cost())) {
    run.status = "optimal";
    run.bound.value = run.cost();
  } else {
    run.status = run.solutions.empty() ? "unknown" : "feasible";
  }
  if (auto merged = problem.merge(found, keep)) {
    run.solutions = std::move(*merged);
    run.bound.value = -kInfinity;  // it was for the colonies' own measure
  }
  return run;
}

std::optional<double> relative_gap(double cost, double bound) {
  const double gap = cost == bound ? 0 : (cost - bound) / std::abs(cost);
  return std::isfinite(gap) ? std::optional(gap) : std::nullopt;
}

}  // namespace atta::io
