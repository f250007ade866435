// The two ways to decide a period of a path.
#pragma once

#include <map>
#include <mutex>

#include "colonies/planning/cost_book.hpp"
#include "src/planning/plan_space.hpp"
#include "src/planning/walk.hpp"

namespace atta::planning {

/// The paper's method: a colony minimises the period's cost and that of switching to it. The space
/// must outlive the result.
Walk::Method myopic_method(const PlanSpace& space);

/// Follows a policy. With drift or `reassign` it plans again in each period, on a rolling horizon:
/// a few designs are costed on the period as it is, and the induction says what each leads to.
/// Drift is expected to stay as it is, so a design's later costs move as its present one has.
class Follower {
 public:
  /// `guide` is the horizon that the options were searched for. The arguments must outlive this.
  Follower(const PlanSpace& space, const Horizon& guide, const CostBook& book, Options options);

  /// It must not outlive this.
  Walk::Method method() const;
  std::vector<io::PolicyLine> policy_lines() const;

 private:
  int planned(const Moment& moment) const;
  Decision replan(const Moment& moment, const Deadline& deadline) const;
  std::vector<Design> candidates(const Moment& moment, const io::Model& model, const Situation& now,
                                 const Deadline& deadline) const;
  std::vector<double> undrifted_costs(const Design& design, int period) const;

  const PlanSpace& space_;
  const Horizon& guide_;
  const CostBook& book_;
  Options options_;
  Horizon::Policy policy_;
  std::vector<Design> used_;
  mutable std::mutex mutex_;
  /// A quick costing always gives the same, so this only saves time.
  mutable std::map<std::pair<Design, int>, double> quick_costs_;
};

}  // namespace atta::planning
