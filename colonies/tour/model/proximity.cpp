#include "colonies/tour/model/proximity.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "colonies/core/parallel.hpp"

namespace atta::tour {
namespace {

constexpr Length kFar = std::numeric_limits<Length>::max();

/// Ranks each row by `key(from, to)`. Ties go to the nodes just after `from`, so that equal costs
/// do not send every list to the same few nodes.
template <class Key>
NeighbourLists scan_rows(int n, int width, int threads, const Key& key) {
  NeighbourLists lists(n, width);
  parallel_rows(threads, n, n, [&](int first, int last) {
    std::vector<std::pair<decltype(key(0, 0)), int>> row(n - 1);
    for (int from = first; from < last; ++from) {
      const auto node_at = [&](int ahead) { return from + ahead - (from + ahead < n ? 0 : n); };
      for (int ahead = 1; ahead < n; ++ahead) row[ahead - 1] = {key(from, node_at(ahead)), ahead};
      std::partial_sort(row.begin(), row.begin() + width, row.end());
      for (int slot = 0; slot < width; ++slot) lists.of(from)[slot] = node_at(row[slot].second);
    }
  });
  return lists;
}

}  // namespace

Proximity::Proximity(const Metric& metric) : metric_(&metric) {
  const bool scan_noise = !metric.symmetric() && metric.has_matrix();
  if (KdTree::suits(metric.instance()) && !scan_noise) tree_.emplace(metric.instance());
}

NeighbourLists Proximity::nearest(int width, int threads) const {
  const int n = metric_->size();
  if (!tree_ || width == 0) {
    return scan_rows(n, width, threads, [&](int from, int to) { return metric_->plain(from, to); });
  }
  NeighbourLists lists(n, width);
  parallel_rows(threads, n, width * 32, [&](int first, int last) {
    std::vector<std::pair<Length, int>> found;
    for (int place = first; place < last; ++place) {
      const int from = tree_->nodes()[place];
      found.assign(width, {kFar, 0});
      tree_->search(
          from,
          [&](int /*cell*/, double least) { return metric_->scaled(least) >= found.back().first; },
          [&](int to) {
            const Length cost = metric_->plain(from, to);
            if (cost >= found.back().first) return;
            int slot = width - 1;
            for (; slot > 0 && found[slot - 1].first > cost; --slot) found[slot] = found[slot - 1];
            found[slot] = {cost, to};
          });
      for (int slot = 0; slot < width; ++slot) lists.of(from)[slot] = found[slot].second;
    }
  });
  return lists;
}

std::vector<Edge> Proximity::nearest_by_quadrant(int threads) const {
  if (!tree_) return {};
  std::vector<Edge> arcs(std::size_t{4} * metric_->size());
  parallel_rows(threads, metric_->size(), 256, [&](int first, int last) {
    auto arc = arcs.begin() + std::ptrdiff_t{4} * first;
    for (const int from : std::span(tree_->nodes()).subspan(first, last - first)) {
      for (const int to : quadrant_neighbours(from)) *arc++ = {from, to};
    }
  });
  std::erase_if(arcs, [](Edge arc) { return arc.b < 0; });
  return arcs;
}

std::array<int, 4> Proximity::quadrant_neighbours(int from) const {
  std::array<std::pair<Length, int>, 4> best{};
  best.fill({kFar, -1});
  const KdTree::Coordinates& centre = tree_->coordinates(from);
  const auto quadrant = [&](double x, double y) {
    return (x > centre[0] ? 1 : 0) + (y > centre[1] ? 2 : 0);
  };
  tree_->search(
      from,
      [&](int index, double least) {
        const KdTree::Cell& cell = tree_->cells()[index];
        return metric_->scaled(least) >=
               std::max({best[quadrant(cell.low[0], cell.low[1])].first,
                         best[quadrant(cell.low[0], cell.high[1])].first,
                         best[quadrant(cell.high[0], cell.low[1])].first,
                         best[quadrant(cell.high[0], cell.high[1])].first});
      },
      [&](int to) {
        auto& nearest = best[quadrant(tree_->coordinates(to)[0], tree_->coordinates(to)[1])];
        nearest = std::min(nearest, {metric_->plain(from, to), to});
      });
  return {best[0].second, best[1].second, best[2].second, best[3].second};
}

int Proximity::nearest_open(int from, const OpenSet& open, int open_count) const {
  int nearest = -1;
  Length least_cost = kFar;
  const auto consider = [&](int to) {
    const Length cost = metric_->plain(from, to);
    if (cost < least_cost || (cost == least_cost && to < nearest)) {
      nearest = to;
      least_cost = cost;
    }
  };
  // The tree passes many closed nodes when few are open; then a scan of those few is quicker.
  if (tree_ && std::int64_t{open_count} * open_count > std::int64_t{100} * metric_->size()) {
    tree_->search(
        from, [&](int /*cell*/, double least) { return metric_->scaled(least) > least_cost; },
        [&](int to) {
          if (open.contains(to)) consider(to);
        });
  } else {
    open.for_each(consider);
  }
  return nearest;
}

NeighbourLists shortest_arcs(const Metric& metric, int width, int threads) {
  return scan_rows(metric.size(), width, threads, [&](int from, int to) {
    return std::pair(metric(from, to), metric.has_matrix() ? metric.plain(from, to) : 0);
  });
}

}  // namespace atta::tour
