#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/moves/ab_cycles.hpp"
#include "colonies/tour/moves/orientation.hpp"

namespace atta::tour {

/// EAX, the edge assembly crossover (Nagata and Kobayashi 2013). For a set E of AB-cycles, the
/// E-set,
///     child = (base \ E) ∪ (donor ∩ E).
/// Every node keeps its degree, so that is a set of subtours, which are joined greedily, the
/// smallest first. For nearly symmetric costs the cycles may be of edges, and then each subtour is
/// costed in its better direction. One object serves one thread.
class Eax {
 public:
  /// Scores a change that shortens the tour; higher is better.
  using Fitness = std::function<double(const Change&)>;

  /// What the cycles are made of where costs are nearly symmetric.
  enum Cycles { kEdges, kArcs };

  /// The preprocessing must outlive this.
  explicit Eax(const Preprocessing& preprocessing, Cycles cycles = kEdges);

  /// The fitness's favourite among the children of up to `children` cycles, if any is shorter than
  /// the base. With many children, the changes of the fittest few are made together, as far as
  /// they fit, so that a large tour needs no more generations than a small one.
  ///
  /// Each of the first cycles may be followed by so many `extra_cycles` that join its subtours.
  /// They find gains that no cycle gives alone, and take time in proportion to the tours'
  /// difference.
  std::optional<Tour> cross(const Tour& base, const Tour& donor, int children,
                            const Fitness& fitness, Random& random, int extra_cycles = 0);

 private:
  /// A node's predecessor and successor; in any order if costs are symmetric.
  using Links = std::array<int, 2>;
  struct Patch {
    Length gain;
    Edge inside;   ///< removed from the smallest subtour
    Edge outside;  ///< removed from another; a joins b across the two
    /// These two are for nearly symmetric costs.
    bool turns_inside = false;
    bool runs_backwards = false;  ///< the outside subtour runs from b to a
  };

  Length hopeful_gain(Edge removed, Edge added);
  int draw_cycles(int most, Random& random);
  bool extend_e_set(int drawn);
  bool assemble();
  std::optional<Patch> best_patch(int subtour);
  void consider_patches(int node, int other, Length length, std::optional<Patch>& best) const;
  void consider_directed_patches(int subtour, int node, int slot, std::optional<Patch>& best);
  Length merge_directions(int subtour, const Patch& patch);
  void start_child(const Change& change);
  Links links(int node) const;
  void relink(int node, int side, int from, int to);
  void remove(Edge edge);
  void add(Edge edge);
  void record(Edge edge, std::vector<Edge>& list, std::vector<Edge>& opposite) const;
  Tour build(const Change& change);

  const Preprocessing* preprocessing_;
  bool undirected_;
  AbCycles cycles_;
  const Tour* base_ = nullptr;
  std::vector<Change> drawn_;  ///< cycles; only the first few may be of this pair of tours
  std::vector<int> chosen_;    ///< of those, for the child
  Change chosen_change_;       ///< all of those together
  Change change_;              ///< that, with the subtours joined

  // The child is the base with the links of a few nodes overridden.
  std::vector<Links> overrides_;
  std::vector<std::uint8_t> overridden_;
  std::vector<int> overridden_nodes_;

  Subtours subtours_;
  std::optional<Orientation> orientation_;  ///< for nearly symmetric costs
  std::vector<std::uint8_t> inside_;
};

}  // namespace atta::tour
