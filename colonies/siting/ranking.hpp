#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include <numeric>
#include "colonies/core/random.hpp"

namespace atta {

/// Puts sites in the order of their keys, and of their numbers among equals.
class Ranking {
 public:
  void add(int site, double key) { entries_.emplace_back(key, site); }
  /// An exponential draw over the weight, so that the order is that of a roulette without return.
  void add_by_weight(int site, double weight, Random& random) {
    add(site, -std::log(random.uniform()) / weight);
  }
  int size() const { return static_cast<int>(entries_.size()); }

  std::vector<int> first(int most = std::numeric_limits<int>::max()) {
    std::ranges::sort(entries_);
    std::vector<int> sites(std::min(most, size()));
    for (std::size_t place = 0; place < sites.size(); ++place)
      sites[place] = entries_[place].second;
    return sites;
  }

 private:
  std::vector<std::pair<double, int>> entries_;
};

/// −1 if all weights are 0.
inline int draw_in_proportion(const std::vector<double>& weights, Random& random) {
  double left = random.uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
  int chosen = -1;
  for (int index = 0; index < std::ssize(weights) && left > 0; ++index) {
    if (weights[index] > 0) chosen = index;
    left -= weights[index];
  }
  return chosen;
}

}  // namespace atta
