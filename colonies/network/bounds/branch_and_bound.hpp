#pragma once

#include <vector>

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/siting/site_tree.hpp"

namespace atta::network {

/// A leaf has all its sites fixed, and only bounds its plans. The least such bound is as far as the
/// whole can rise.
class BranchAndBound final : public SiteTree {
 public:
  /// The preprocessing must outlive this.
  explicit BranchAndBound(const Preprocessing& preprocessing)
      : SiteTree(preprocessing.root, preprocessing.ceiling, false),
        preprocessing_(&preprocessing),
        relaxation_(preprocessing.program) {}

  /// Bounds up to so many nodes, and returns the leaves among them that may beat `best_cost`.
  std::vector<Branch> advance(int nodes, double best_cost, const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  double cost_to_beat() const override { return best_cost_; }
  double relax(Node& node, double aim, const Deadline& deadline) override;
  double doubt(const Node& node, int site) const override;
  void settle(Node node, const Deadline& /*deadline*/) override { add(std::move(node)); }

  const Preprocessing* preprocessing_;
  Relaxation relaxation_;
  double best_cost_ = kInfinity;
  std::vector<Branch> leaves_;
};

}  // namespace atta::network
