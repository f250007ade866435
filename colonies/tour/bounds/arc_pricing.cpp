#include "colonies/tour/bounds/arc_pricing.hpp"

#include <algorithm>
#include <atomic>
#include <limits>
#include <tuple>
#include <utility>

#include "colonies/core/parallel.hpp"

namespace atta::tour {
namespace {

/// The nodes in an order in which each set is a stretch.
struct NestedOrder {
  explicit NestedOrder(const OneArborescence& tree);

  /// Sets each node's sum of duals over the sets that an arc from this place enters.
  void entered_from(int place, std::vector<Length>& sums) const;

  std::vector<int> nodes;
  std::vector<Length> around;  ///< by place: the sum over all sets with that node
  std::vector<Length> shared;  ///< likewise over those with the node before it too
};

NestedOrder::NestedOrder(const OneArborescence& tree)
    : nodes(tree.predecessors.size()), around(nodes.size()), shared(nodes.size()) {
  const int n = static_cast<int>(nodes.size());
  const int all = static_cast<int>(tree.duals.size());
  const auto outer = [&](int set) { return tree.enclosing[set] < 0 ? all : tree.enclosing[set]; };
  std::vector<int> sizes(all + 1);
  for (int set = 0; set < all; ++set) sizes[outer(set)] += set < n ? ++sizes[set] : sizes[set];
  std::vector<int> firsts(all + 1);
  std::vector<int> filled(all + 1);
  std::vector<Length> sums(all + 1);
  for (int set = all - 1; set >= 0; --set) {
    const int parent = outer(set);
    firsts[set] = firsts[parent] + filled[parent];
    if (filled[parent] > 0) shared[firsts[set]] = sums[parent];
    filled[parent] += sizes[set];
    sums[set] = sums[parent] + tree.duals[set];
    if (set >= n) continue;
    nodes[firsts[set]] = set;
    around[firsts[set]] = sums[set];
  }
}

// The sets that two nodes share are those that all neighbours between them do.
void NestedOrder::entered_from(int place, std::vector<Length>& sums) const {
  Length common = std::numeric_limits<Length>::max();
  for (int later = place + 1; later < std::ssize(nodes); ++later) {
    common = std::min(common, shared[later]);
    sums[nodes[later]] = around[later] - common;
  }
  common = std::numeric_limits<Length>::max();
  for (int earlier = place - 1; earlier >= 0; --earlier) {
    common = std::min(common, shared[earlier + 1]);
    sums[nodes[earlier]] = around[earlier] - common;
  }
}

/// Prices the arcs out of some nodes, on one thread.
class RowPricer {
 public:
  explicit RowPricer(int n) : entered(n), worst(n, {0, 0}) {}

  /// Ties go to the nodes just after `from`, as for the nearest arcs.
  void price(const Metric& metric, int from, Length penalty, ArcPrices& prices) {
    const auto cheapest = prices.cheapest.of(from);
    const int n = metric.size();
    found_.assign(cheapest.size(), {std::numeric_limits<Length>::max(), 0});
    for (const auto& [first, last] : {std::pair(from + 1, n), std::pair(0, from)}) {
      Length threshold = std::max<Length>(found_.back().first, 0);
      for (int to = first; to < last; ++to) {
        const Length reduced = metric(from, to) + penalty - entered[to];
        if (reduced >= threshold) continue;
        if (reduced < 0) worst[to] = std::min(worst[to], {reduced, from});
        keep(reduced, to);
        threshold = std::max<Length>(found_.back().first, 0);
      }
    }
    for (std::size_t slot = 0; slot < cheapest.size(); ++slot)
      std::tie(prices.reduced_lengths[prices.cheapest.first(from) + slot], cheapest[slot]) =
          found_[slot];
  }

  std::vector<Length> entered;
  std::vector<std::pair<Length, int>> worst;  ///< by head: a reduced length, and the tail

 private:
  void keep(Length reduced, int to) {
    if (reduced >= found_.back().first) return;
    std::size_t slot = found_.size() - 1;
    for (; slot > 0 && found_[slot - 1].first > reduced; --slot) found_[slot] = found_[slot - 1];
    found_[slot] = {reduced, to};
  }

  std::vector<std::pair<Length, int>> found_;
};

}  // namespace

std::optional<ArcPrices> price_arcs(const Metric& metric, std::span<const Length> penalties,
                                    const OneArborescence& tree, int width,
                                    const Deadline& deadline, int threads) {
  constexpr int kRowsOfATask = 64;
  const int n = metric.size();
  const NestedOrder order(tree);
  ArcPrices prices{tree.bound, NeighbourLists(n, width),
                   std::vector<Length>(static_cast<std::size_t>(n) * width)};
  std::vector<RowPricer> pricers(threads, RowPricer(n));
  std::atomic<bool> is_late = false;
  parallel_for(threads, (n + kRowsOfATask - 1) / kRowsOfATask, [&](int task, int thread) {
    if (deadline.expired()) is_late = true;
    for (int place = task * kRowsOfATask;
         !is_late && place < std::min(n, (task + 1) * kRowsOfATask); ++place) {
      const int from = order.nodes[place];
      order.entered_from(place, pricers[thread].entered);
      pricers[thread].price(metric, from, penalties[from], prices);
    }
  });
  if (is_late) return std::nullopt;
  for (int to = 0; to < n; ++to) {
    std::pair<Length, int> worst{0, 0};
    for (const RowPricer& pricer : pricers) worst = std::min(worst, pricer.worst[to]);
    prices.bound += worst.first;
    if (worst.first < 0) prices.missing.push_back({worst.second, to});
  }
  return prices;
}

}  // namespace atta::tour
