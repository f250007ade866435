#pragma once

#include <vector>

#include "colonies/siting/site_relaxation.hpp"

namespace atta {

/// Best-first branch and bound on a relaxation. It branches on whether a site opens, and leaves the
/// nodes in which all are fixed to the problem. The least bound of the open nodes rises as it goes.
class SiteTree {
 public:
  virtual ~SiteTree() = default;

  /// No plan that is cheaper than those known costs less; infinite when all is done.
  double bound() const;
  bool finished() const { return open_.empty(); }
  /// Whether more nodes could raise the bound.
  bool can_rise() const { return bound() < least_leaf_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& open_& least_leaf_;
  }

 protected:
  /// The customer must be served by the site, or must not.
  struct LaneRule {
    int site = 0;
    int customer = 0;
    bool required = false;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& site& customer& required;
    }
  };
  struct Node {
    Branch branch;
    std::vector<LaneRule> rules;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& branch& rules;
    }
  };

  /// Every plan costs less than the ceiling. `root` has a proved bound.
  SiteTree(Branch root, double ceiling, bool has_whole_costs);

  /// Bounds up to so many nodes, and drops those that cannot beat `cost_to_beat`.
  void grow(int nodes, const Deadline& deadline);
  void add(Node node) { open_.push_back(std::move(node)); }
  /// For a node that is given up with this bound, although its plans may cost more.
  void add_leaf(double bound) { least_leaf_ = std::min(least_leaf_, rounded_up(bound)); }
  double cutoff() const;

 private:
  virtual const SiteRelaxation& relaxation() const = 0;
  virtual double cost_to_beat() const = 0;
  /// Whether to go depth first.
  virtual bool is_after_a_leaf() const { return false; }
  /// Improves the node's multipliers as far as `aim`, and returns a proved bound. That is infinite
  /// for a node that needs nothing more.
  virtual double relax(Node& node, double aim, const Deadline& deadline) = 0;
  /// How much of the cost hangs on a free site.
  virtual double doubt(const Node& node, int site) const = 0;
  /// Before a node is split on the site.
  virtual void probe(int /*site*/) {}
  /// For a node in which no site is free.
  virtual void settle(Node node, const Deadline& deadline) = 0;

  Node take_node();
  void expand(Node node, const Deadline& deadline);
  int most_doubtful_site(const Node& node) const;
  double rounded_up(double bound) const;

  double ceiling_;
  bool has_whole_costs_;
  std::vector<Node> open_;
  double least_leaf_ = kInfinity;
};

}  // namespace atta
