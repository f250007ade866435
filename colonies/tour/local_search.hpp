#pragma once

#include <cstdint>
#include <vector>

#include "colonies/tour/survey.hpp"
#include "colonies/tour/tour.hpp"

namespace atta::tour {

/// Sequential exchanges of a few edges, found by Lin and Kernighan's gain rule among the promising
/// arcs. They include 2-opt and Or-opt. For asymmetric costs only exchanges that reverse nothing
/// are tried. One object serves one thread.
class LocalSearch {
 public:
  /// The survey must outlive this.
  explicit LocalSearch(const Survey& survey);

  /// Searches from every node, and again around each change, until nothing improves or the
  /// deadline passes.
  void optimise(Tour& tour, const Deadline& deadline);

  /// Marks the nodes of a change for `repair`.
  void wake(const Exchange& exchange);
  /// Searches from the marked nodes only, and records its changes.
  void repair(Tour& tour, Journal& journal);

 private:
  void wake(int node);
  void improve_next(Tour& tour, Journal& journal);
  template <bool kSymmetric>
  bool extend(int cuts, Length gain, Tour& tour, Journal& journal);
  bool is_cut(int cuts, int a, int b) const;

  const Survey* survey_;
  Exchange exchange_;
  std::vector<int> queue_;
  std::size_t queue_front_ = 0;
  std::vector<std::uint8_t> queued_;
  Journal discarded_;
};

}  // namespace atta::tour
