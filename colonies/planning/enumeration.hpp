#pragma once

#include <optional>
#include <vector>

#include "colonies/planning/cost_book.hpp"

namespace atta::planning {

/// An exact method for few sites, after Benders. Every set of sites has a lower bound in each
/// situation, from the cuts. The best choice under those bounds is costed, which raises them,
/// until it rests on proved costs alone.
class Enumeration {
 public:
  /// Nothing if there are too many sets. The arguments must outlive it.
  static std::optional<Enumeration> of(const CostBook& book, const Objective& objective, int sites);

  struct Outcome {
    double bound = 0;             ///< infinite if no choice serves all situations
    std::vector<Design> designs;  ///< of the last choice
  };

  /// Collective. Some waves of costings, none with more than this effort.
  Outcome advance(Team& team, CostBook& book, int most_effort, double end) const;

 private:
  Enumeration(const Objective& objective, Options options)
      : objective_(&objective), options_(std::move(options)) {}

  void learn(const Design& design, int situation, const Costing& costing);

  const Objective* objective_;
  Options options_;  ///< with a cost of 0 wherever the rules admit a design
};

}  // namespace atta::planning
