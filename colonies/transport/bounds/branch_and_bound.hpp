#pragma once

#include "colonies/siting/site_tree.hpp"
#include "colonies/transport/bounds/preprocessing.hpp"
#include "colonies/transport/model/sited_flows.hpp"

namespace atta::transport {

/// A leaf is a minimum-cost flow. That is exact without lane charges. With them it only bounds its
/// plans, and the least such bound is as far as the whole can rise.
class BranchAndBound final : public SiteTree {
 public:
  /// The preprocessing must outlive this.
  explicit BranchAndBound(const Preprocessing& preprocessing);

  struct Finds {
    SitedFlows plan;  ///< the best that it met, if that beats the best known
    /// With lane charges, each set that it met, since other flows through it may cost much less.
    std::vector<std::vector<Status>> sets;
  };

  /// Bounds up to so many nodes, and drops those that cannot beat `best_cost`.
  Finds advance(int nodes, double best_cost, const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  double cost_to_beat() const override { return best_cost_; }
  /// That finds a first plan soonest.
  bool is_after_a_leaf() const override { return best_cost_ == kInfinity; }
  double relax(Node& node, double aim, const Deadline& deadline) override;
  double doubt(const Node& node, int site) const override;
  void probe(int site) override;
  /// It is costed when its turn comes again, unless a better plan has been found by then.
  void settle(Node node, const Deadline& /*deadline*/) override { add(std::move(node)); }

  bool solve_flow(std::span<const Status> statuses);
  /// Returns whether a flow fits them.
  bool try_sites(std::span<const Status> statuses);

  const Preprocessing* preprocessing_;
  const Network* network_;
  LagrangianRelaxation relaxation_;
  NetworkSimplex simplex_;
  double best_cost_ = kInfinity;
  Finds finds_;
};

}  // namespace atta::transport
