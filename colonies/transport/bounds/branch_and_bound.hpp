#pragma once

#include "colonies/transport/bounds/preprocessing.hpp"
#include "colonies/transport/model/sited_flows.hpp"

namespace atta::transport {

/// Best-first branch and bound on which sites open, with the Lagrangian relaxation at each node and
/// a minimum-cost flow at each leaf. That is exact without lane charges. With them a leaf only
/// bounds its plans, and the least such bound is as far as the whole can rise.
class BranchAndBound {
 public:
  /// The preprocessing must outlive this.
  explicit BranchAndBound(const Preprocessing& preprocessing);

  struct Finds {
    SitedFlows design;  ///< the best that it met, if that beats the best known
    /// With lane charges, each set that it met, since other flows through it may cost much less.
    std::vector<std::vector<Status>> sets;
  };

  /// Bounds up to so many nodes, and drops those that cannot beat `best_cost`.
  Finds advance(int nodes, double best_cost, const Deadline& deadline);
  /// No plan that is cheaper than the best known costs less than this.
  double bound() const;
  bool finished() const { return open_.empty(); }
  /// Whether more nodes could raise the bound.
  bool can_rise() const { return bound() < least_leaf_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& open_& least_leaf_;
  }

 private:
  Branch take_node();
  void expand(Branch node, const Deadline& deadline);
  int doubtful_site(const Branch& node) const;
  bool solve_flow(std::span<const Status> statuses);
  void try_sites(std::span<const Status> statuses, double bound, bool is_leaf);
  double cutoff() const;
  double rounded_up(double bound) const;

  const Preprocessing* preprocessing_;
  const Network* network_;
  bool whole_costs_;
  double ceiling_;  ///< every plan costs less
  LagrangianRelaxation relaxation_;
  NetworkSimplex simplex_;
  double best_cost_ = kInfinity;
  Finds finds_;
  std::vector<Branch> open_;
  double least_leaf_ = kInfinity;
};

}  // namespace atta::transport
