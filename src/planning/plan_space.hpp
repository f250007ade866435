#pragma once

#include <vector>

#include "colonies/planning/horizon.hpp"
#include "colonies/planning/team.hpp"
#include "io/results/plan_record.hpp"
#include "src/islands/world.hpp"
#include "src/planning/named_sites.hpp"
#include "src/studies/plan.hpp"

namespace atta::planning {

/// A plan with sites, in the terms of the search. The plan must outlive it.
struct PlanSpace {
  /// Throws InputError beyond the limits of a plan that looks ahead.
  explicit PlanSpace(const Plan& own);

  const Plan& plan;
  io::NameIndex sites;
  std::vector<std::shared_ptr<const io::Model>> models;  ///< these two without drift
  std::vector<Situation> states;
  Horizon horizon;

  /// Whether a period costs what its state and design say, whatever came before.
  bool is_memoryless() const { return !plan.drifts() && plan.reassign_price() == 0; }

  /// Collective. On the expected cost, and without `reassign`. With drift it is the mean bound of
  /// the paths, each as if it were known in advance, and missing if they are too many.
  double bound(Team& team, double end) const;
};

/// Whether a PlanSpace would be within its limits.
bool is_within_limits(const Plan& plan);

/// Collective. For a plan that was solved one period at a time, with the record on the root. Fills
/// in its outlook. Throws Halted if a signal cuts the bound short, and then the rest is there.
void add_myopic_outlook(const World& world, Team& team, const Plan& plan, io::PlanRecord& record);

/// "infeasible" or "unknown" for a record without an expected cost, and otherwise "feasible".
std::string plain_status(const io::PlanRecord& record);

}  // namespace atta::planning
