#include "src/planning/colony_run.hpp"

#include "colonies/planning/tuning.hpp"

namespace atta::planning {

ColonyRun solve_alone(const Problem& problem, Parameters parameters, const StopRules& stop,
                      const Solution& draft, const Deadline& deadline) {
  parameters.threads = 1;
  parameters.backend = Backend::kCpu;
  const auto colony = problem.make_colony(parameters, deadline);
  if (!draft.choices.empty() && !colony->bound().infeasible()) {
    if (const Solution start = problem.repair(draft, deadline); start.cost < kInfinity)
      colony->offer(start);
  }
  ColonyRun run{.iterations = run_colony(
                    *colony, {.iterations = stop.iterations, .stall = stop.stall}, deadline)};
  run.bound = colony->bound();
  if (!colony->elite().solutions().empty()) run.best = colony->elite().solutions().front();
  return run;
}

std::optional<io::Layout> propose_layout(const io::Model& model, Parameters parameters,
                                         std::uint64_t seed, const Deadline& deadline) {
  parameters.seed = seed;
  const Solution best =
      solve_alone(model.problem(), parameters,
                  {.iterations = DesignSearchTuning::kColonyIterations}, {}, deadline)
          .best;
  return best.cost < kInfinity ? std::optional(model.variations()->layout(best)) : std::nullopt;
}

std::unique_ptr<io::Model> with_spread_prices(const io::Model& model, const io::Layout& before,
                                              io::SwitchingPrices prices, double periods) {
  for (auto& [site, own] : prices.by_site)
    own = {own.open.value_or(prices.open) / periods, own.close.value_or(prices.close) / periods};
  prices.reassign /= periods;
  return model.variations()->with_switching({before, std::move(prices)});
}

}  // namespace atta::planning
