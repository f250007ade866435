#pragma once

#include <vector>

#include "colonies/planning/relaxation.hpp"

namespace atta::planning {

/// The bound of a design: the Lagrangian relaxation of its extensive form. The scenarios' cuts are
/// added up by their weights, and one set of sites minimises the sum. That set keeps the rules of
/// the scenario that binds most, and has room for its demand. The ranks exchange only the sum.
class JointRelaxation final : public Relaxation {
 public:
  /// The scenarios must outlive this, and so must their batch's ascent, if there is one.
  JointRelaxation(const std::vector<Situation>& scenarios, const std::vector<double>& probabilities,
                  int sites, BatchAscent* rough = nullptr);

  /// Any weights that the risk measure allows give a bound.
  void reweigh(const std::vector<double>& weights) override;

 private:
  BatchAscent* rough_ascent() const override { return rough_; }
  Table charges(bool /*is_proof*/) const override { return Table(nodes()); }
  Whole join(Team& team, const std::function<void()>& step, std::vector<Report>& reports,
             bool is_proof) override;
  int most_binding(Team& team, const std::vector<double>& values) const;

  BatchAscent* rough_;
};

}  // namespace atta::planning
