#include "colonies/transport/bounds/preprocessing.hpp"

#include "colonies/transport/bounds/shortage.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

Preprocessing::Preprocessing(std::shared_ptr<const Network> given, int threads,
                             const Deadline& deadline)
    : network(std::move(given)), linear(*network), infeasibility(find_obstacle(*network)) {
  using Tuning = PreprocessingTuning;
  if (infeasibility.empty() && !linear.solve()) {
    infeasibility = find_shortage(*network);
    if (infeasibility.empty()) infeasibility = "no flows give every open site its min_load";
  }
  if (!infeasibility.empty()) return;

  LagrangianRelaxation relaxation(*network,
                                  network->lanes() < Tuning::kLanesWorthThreads ? 1 : threads);
  root = {network->statuses(), relaxation.multipliers_of(linear)};
  // Otherwise it cannot beat the linear relaxation.
  if (network->has_site_choices() ||
      (network->has_lane_charges() && network->instance().distributors > 0)) {
    const int iterations =
        network->lanes() < Tuning::kTinyLanes ? Tuning::kTinyIterations : Tuning::kIterations;
    relaxation.ascend(root,
                      {kInfinity, iterations, iterations / Tuning::kShrinkings, Tuning::kFirstStep,
                       Tuning::kDeflection},
                      deadline);
    read(relaxation);
  }
  root.bound = std::max(root.bound, linear.value() * (1 - 1e-14));
}

}  // namespace atta::transport
