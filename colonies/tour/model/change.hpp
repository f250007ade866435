#pragma once

#include <vector>

#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

struct Edge {
  int a = 0;
  int b = 0;

  auto operator<=>(const Edge&) const = default;
};

/// How a child differs from the tour that it came from. For asymmetric costs edges run a → b.
struct Change {
  std::vector<Edge> removed;
  std::vector<Edge> added;
  Length gain = 0;

  /// An edge that both have is then listed twice.
  void include(const Change& other) {
    removed.insert(removed.end(), other.removed.begin(), other.removed.end());
    added.insert(added.end(), other.added.begin(), other.added.end());
    gain += other.gain;
  }
};

}  // namespace atta::tour
