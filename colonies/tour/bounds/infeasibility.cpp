#include "colonies/tour/bounds/infeasibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace atta::tour {
namespace {

/// A depth-first search from node 0 over the arcs for which `linked(from, to)` holds.
struct Exploration {
  int unreached = -1;  ///< a node that it missed
  int cut_node = -1;   ///< if links go both ways, a node without which the rest fall apart
};

template <class Linked>
Exploration explore(int n, const Linked& linked) {
  Exploration result;
  std::vector<int> depth(n, -1);
  std::vector<int> highest_reach(n, 0);
  std::vector<int> next_to_try(n, 0);
  std::vector<int> path{0};
  depth[0] = 0;
  int children_of_root = 0;
  while (!path.empty()) {
    const int node = path.back();
    if (next_to_try[node] == n) {
      path.pop_back();
      if (path.empty()) break;
      const int parent = path.back();
      if (parent == 0 ? ++children_of_root > 1 : highest_reach[node] >= depth[parent]) {
        result.cut_node = parent;
      }
      highest_reach[parent] = std::min(highest_reach[parent], highest_reach[node]);
    } else if (const int other = next_to_try[node]++; other != node && linked(node, other)) {
      if (depth[other] < 0) {
        depth[other] = highest_reach[other] = static_cast<int>(path.size());
        path.push_back(other);
      } else {
        highest_reach[node] = std::min(highest_reach[node], depth[other]);
      }
    }
  }
  const auto missed = std::find(depth.begin(), depth.end(), -1);
  if (missed != depth.end()) result.unreached = static_cast<int>(missed - depth.begin());
  return result;
}

}  // namespace

std::string find_infeasibility(const Instance& instance) {
  if (!instance.has_forbidden_arcs()) return {};
  const int n = instance.size();
  const auto& names = instance.nodes().names;
  const auto forward = [&](int from, int to) { return instance.link_cost(from, to) != kInfinity; };
  const auto backward = [&](int from, int to) { return forward(to, from); };

  for (int node = 0; node < n; ++node) {
    bool leaves = false;
    bool enters = false;
    for (int other = 0; other < n && !(leaves && enters); ++other) {
      leaves = leaves || (other != node && forward(node, other));
      enters = enters || (other != node && backward(node, other));
    }
    if (!leaves || !enters) {
      return fmt::format("no arc {} '{}' (arcs are one-way)", leaves ? "enters" : "leaves",
                         names[node]);
    }
  }
  if (const int node = explore(n, forward).unreached; node >= 0) {
    return fmt::format("no route leads from '{}' to '{}'", names[0], names[node]);
  }
  if (const int node = explore(n, backward).unreached; node >= 0) {
    return fmt::format("no route leads from '{}' to '{}'", names[node], names[0]);
  }
  const auto either_way = [&](int a, int b) { return forward(a, b) || forward(b, a); };
  if (const int node = explore(n, either_way).cut_node; node >= 0) {
    return fmt::format("'{}' is the only link between two parts, so a tour would pass it twice",
                       names[node]);
  }
  return {};
}

}  // namespace atta::tour
