#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "colonies/core/disjoint_sets.hpp"
#include "colonies/tour/alternating_cycles.hpp"
#include "colonies/tour/one_tree.hpp"
#include "colonies/tour/survey.hpp"

namespace atta::tour {

/// How a child differs from the tour that it came from. For asymmetric costs edges run a → b.
struct Change {
  std::vector<Edge> removed;
  std::vector<Edge> added;
  Length gain = 0;
};

/// Edge assembly crossover (Nagata and Kobayashi 2013), one alternating cycle a child: the base
/// tour takes the donor's edges along the cycle, and the subtours that result are joined greedily.
/// One object serves one thread.
class EdgeAssembly {
 public:
  /// Scores a change that shortens the tour; higher is better.
  using Judge = std::function<double(const Change&)>;

  /// The survey must outlive this.
  explicit EdgeAssembly(const Survey& survey);

  /// The judge's favourite among up to `children` children, if any is shorter than the base.
  std::optional<Tour> cross(const Tour& base, const Tour& donor, int children, const Judge& judge,
                            Random& random);

 private:
  /// A node's predecessor and successor; in any order if costs are symmetric.
  using Links = std::array<int, 2>;
  struct Patch {
    Length gain;
    Edge inside;   ///< removed from the smallest subtour
    Edge outside;  ///< removed from another; a joins b across the two
  };

  bool assemble(std::span<const int> cycle);
  void find_subtours(std::span<const int> cycle);
  std::optional<Patch> best_patch(int subtour);
  void consider_patches(int node, int other, Length length, std::optional<Patch>& best) const;
  int piece_of(int node) const;
  template <class Visit>
  void for_each_node(int subtour, const Visit& visit);

  void start_child();
  Links links(int node) const;
  void relink(int node, int side, int from, int to);
  void remove(Edge edge);
  void add(Edge edge);
  void record(Edge edge, std::vector<Edge>& list, std::vector<Edge>& opposite) const;
  Tour build(const Change& change);

  const Survey* survey_;
  bool symmetric_;
  AlternatingCycles cycles_;
  const Tour* base_ = nullptr;
  Change change_;

  // The child is the base with the links of a few nodes overridden.
  std::vector<Links> overrides_;
  std::vector<std::uint8_t> overridden_;
  std::vector<int> overridden_nodes_;

  // Piece i of the base runs from after position cuts_[i] to cuts_[i + 1]; subtours are sets of
  // them.
  std::vector<int> cuts_;
  DisjointSets subtour_of_;
  std::vector<int> subtour_sizes_;
  std::vector<int> subtours_;
  std::vector<std::uint8_t> inside_;
};

}  // namespace atta::tour
