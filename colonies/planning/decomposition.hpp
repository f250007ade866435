#pragma once

#include <vector>

#include "colonies/planning/horizon.hpp"
#include "colonies/planning/relaxation.hpp"

namespace atta::planning {

/// The bound of a plan, by Lagrangian decomposition. Each period and state chooses its own sites y.
/// A change costs at least μ·(y − y_before), for any μ from −close to open. That is linear, so its
/// expectation falls apart into surcharges on the fixed costs, whatever the policy.
class Decomposition final : public Relaxation {
 public:
  /// The arguments must outlive this.
  Decomposition(const std::vector<Situation>& states, const Horizon& horizon);

 private:
  /// The discounted probability of a step between two nodes.
  struct Flow {
    int source = 0;  ///< −1 for the initial sites
    int target = 0;
    double weight = 0;
  };

  const Table& surcharges(bool is_proof) const {
    return is_proof ? state.surcharges.mean : state.surcharges.now;
  }
  Table charges(bool is_proof) const override;
  Whole join(Team& team, const std::function<void()>& step, std::vector<Report>& reports,
             bool is_proof) override;
  void move_ties(const std::vector<Report>& reports, double stride, bool is_first) override;

  const Horizon& horizon_;
  std::vector<Flow> flows_;
  Table direction_;  ///< of the surcharges, within a batch
};

}  // namespace atta::planning
