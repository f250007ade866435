#pragma once

#include <vector>

#include "colonies/core/elite_set.hpp"
#include "colonies/sites/moves/ejection_chains.hpp"
#include "colonies/siting/site_tree.hpp"

namespace atta::sites {

/// When all sites are fixed, it branches on x_ij, whether a site serves a customer.
class BranchAndBound final : public SiteTree {
 public:
  /// The network must outlive this. `root` has a proved bound.
  BranchAndBound(const Network& network, Branch root);

  /// Bounds up to so many branches, and adds the plans that it meets to the elite. Branches that
  /// cannot enter the elite are dropped.
  void advance(int branches, EliteSet& elite, Random& random, const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  double cost_to_beat() const override { return elite_->entry_cost(); }
  double relax(Node& node, double aim, const Deadline& deadline) override;
  double doubt(const Node& node, int site) const override;
  void settle(Node node, const Deadline& deadline) override;

  /// For the node that was last relaxed.
  const Network& network_of(const Node& node) const {
    return node.rules.empty() ? *network_ : restricted_;
  }
  void split_on_lane(Node node, const Network& network);

  const Network* network_;
  Network restricted_;
  LagrangianRelaxation relaxation_;
  EjectionChains ejection_chains_;
  EliteSet* elite_ = nullptr;  ///< these two while it advances
  Random* random_ = nullptr;
};

}  // namespace atta::sites
