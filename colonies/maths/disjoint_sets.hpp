#pragma once

#include <numeric>
#include <vector>

namespace atta {

/// Union-find with path halving.
class DisjointSets {
 public:
  explicit DisjointSets(int count = 0) { reset(count); }

  void reset(int count) {
    parent_.resize(count);
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  /// Returns whether the sets were apart. The set of `b` gives its name to both.
  bool unite(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[a] = b;
    return a != b;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace atta
