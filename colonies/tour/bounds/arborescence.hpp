#pragma once

#include <span>
#include <vector>

#include "colonies/maths/disjoint_sets.hpp"
#include "colonies/tour/model/change.hpp"

namespace atta::tour {

/// One arc into each node, by which node 0 reaches all others. Every tour is one. It comes with the
/// dual solution of
///     min Σ (c_ij + π_i)·x_ij − Σ π_i,  with one arc into each node, and at least one into each
///     set S without node 0,
/// which has a value y_S ≥ 0 for each of a nested family of sets, and a free one for each node.
struct OneArborescence {
  std::vector<int> predecessors;
  /// Σ y − Σ π. No tour of the arcs that it was chosen from is shorter.
  Length bound = 0;
  /// The nodes come first, and each set before the one around it, which is −1 if there is none.
  std::vector<int> enclosing;
  std::vector<Length> duals;
};

/// A few arcs into each node, on which 1-arborescences are quick.
class SparseDigraph {
 public:
  /// The metric must outlive this, and keep its potentials.
  explicit SparseDigraph(const Metric& metric) : metric_(&metric) {}

  /// Arcs that it has are passed over. Before any query it must hold a tour.
  void add(std::span<const Edge> arcs);

  /// By Edmonds' algorithm, with Tarjan's heaps. A penalty is paid for leaving its node.
  OneArborescence shortest(std::span<const Length> penalties);

 private:
  /// A node in the skew heap of its set, ranked by its cheapest arc from outside the set.
  struct Entry {
    Length key = 0;
    Length pending = 0;  ///< yet to be added to the keys below it
    int arc = -1;
    int left = -1;
    int right = -1;
  };

  Length length(int arc) const { return lengths_[arc] + penalties_[arcs_[arc].a]; }
  int cheapest_arc_from_outside(int node, int set);
  void shift(int heap, Length amount);
  int meld(int heap, int other);
  int choose_arc(int set, OneArborescence& result);
  void expand(OneArborescence& result) const;

  const Metric* metric_;
  std::vector<Edge> arcs_;  ///< sorted by head, then by tail
  std::vector<Length> lengths_;
  std::vector<int> first_arcs_;  ///< by head

  std::span<const Length> penalties_;
  DisjointSets sets_;
  std::vector<Entry> entries_;
  std::vector<int> heaps_;  ///< these two by set
  std::vector<int> chosen_arcs_;
};

}  // namespace atta::tour
