#pragma once

#include <vector>

#include "colonies/tour/one_tree.hpp"

namespace atta::tour {

/// How a child differs from the tour that it came from. For asymmetric costs edges run a → b.
struct Change {
  std::vector<Edge> removed;
  std::vector<Edge> added;
  Length gain = 0;

  /// `other` must have no edge in common with this.
  void include(const Change& other) {
    removed.insert(removed.end(), other.removed.begin(), other.removed.end());
    added.insert(added.end(), other.added.begin(), other.added.end());
    gain += other.gain;
  }
};

}  // namespace atta::tour
