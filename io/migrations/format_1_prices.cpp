#include "io/migrations/format_1_prices.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>

namespace atta::io::migrations {
namespace {

using transport::Arc;
using transport::Network;

/// The primal network simplex method, making the pivots that LEMON 1.3.1 makes by default: the same
/// order of arcs, first basis, block search and ties.
class Format1Simplex {
 public:
  Format1Simplex(const Network& network, double scale)
      : arcs_(static_cast<int>(network.arcs().size())),
        root_(network.nodes()),
        columns_(arcs_ + root_),
        into_(root_),
        supplies_(root_),
        nodes_(root_ + 1) {
    const int stride = std::max(arcs_ / root_, 3);
    for (int arc = arcs_ - 1, place = 0, pass = 0; arc >= 0; --arc) {
      const Arc& own = network.arcs()[arc];
      columns_[place] = {
          own.from, own.to, static_cast<Integer>(own.slope() * scale),
          own.capacity < kInfinity ? static_cast<Integer>(own.capacity) : kUnlimited};
      into_[own.to].push_back(place);
      place = place + stride < arcs_ ? place + stride : ++pass;
    }
    supplies_[network.source()] = static_cast<Integer>(network.total_demand());
    for (int place = network.senders(); place < network.instance().size(); ++place)
      supplies_[place] = -static_cast<Integer>(network.amounts()[place]);
    for (int node = 0; node < root_; ++node) {
      const Integer supply = supplies_[node];
      columns_[arcs_ + node] = supply >= 0 ? Column{node, root_, 0, kUnlimited, supply}
                                           : Column{root_, node, kPenalty, kUnlimited, -supply};
      nodes_[node].column = arcs_ + node;
    }
    price_nodes();
  }

  /// Whether there is a flow.
  bool solve() {
    for (const int column : first_candidates()) {
      if (violation(column) < 0) pivot(column);
    }
    for (int column = entering(); column >= 0; column = entering()) pivot(column);
    return std::all_of(columns_.begin() + arcs_, columns_.end(),
                       [](const Column& artificial) { return artificial.flow == 0; });
  }

  std::int64_t potential(int node) const { return nodes_[node].potential; }

 private:
  using Integer = std::int64_t;
  static constexpr Integer kUnlimited = INT64_MAX;
  static constexpr Integer kPenalty = Integer{1} << 62;

  struct Column {
    int from = 0;
    int to = 0;
    Integer cost = 0;
    Integer capacity = 0;
    Integer flow = 0;
    int direction = 1;  ///< in which its flow may change; 0 if it is basic

    int other(int end) const { return from + to - end; }
    Integer room_from(int end) const {
      if (end != from) return flow;
      return capacity == kUnlimited ? kUnlimited : capacity - flow;
    }
  };
  struct Node {
    int column = -1;  ///< to the parent
    int depth = 0;    ///< -1 while it is to be priced
    Integer potential = 0;
  };

  int parent(int node) const { return columns_[nodes_[node].column].other(node); }
  Integer violation(int column) const {
    const Column& own = columns_[column];
    return own.direction * (own.cost + potential(own.from) - potential(own.to));
  }

  void price(int node) {
    if (nodes_[node].depth >= 0) return;
    const int above = parent(node);
    price(above);
    const Column& link = columns_[nodes_[node].column];
    nodes_[node].depth = nodes_[above].depth + 1;
    nodes_[node].potential = potential(above) + (link.to == node ? link.cost : -link.cost);
  }
  void price_nodes() {
    for (int node = 0; node < root_; ++node) nodes_[node].depth = -1;
    for (int node = 0; node < root_; ++node) price(node);
  }

  /// The cheapest arc into each retailer, or for only one a search back to the source.
  std::vector<int> first_candidates() const {
    std::vector<int> sinks;
    std::vector<int> found;
    for (int node = root_ - 1; node >= 0; --node) {
      if (supplies_[node] < 0) sinks.push_back(node);
    }
    if (sinks.size() == 1) return wide_arcs_towards(sinks.front());
    for (const int sink : sinks) {
      const auto cheapest = std::ranges::min_element(
          into_[sink], {}, [&](int column) { return columns_[column].cost; });
      if (cheapest != into_[sink].end()) found.push_back(*cheapest);
    }
    return found;
  }

  std::vector<int> wide_arcs_towards(int sink) const {
    std::vector<int> found;
    std::vector<bool> reached(root_);
    reached[sink] = true;
    for (std::vector<int> open{sink}; !open.empty() && supplies_[open.back()] <= 0;) {
      const int node = open.back();
      open.pop_back();
      for (const int column : into_[node]) {
        const Column& own = columns_[column];
        if (reached[own.from] || own.capacity < -supplies_[sink]) continue;
        reached[own.from] = true;
        open.push_back(own.from);
        found.push_back(column);
      }
    }
    return found;
  }

  /// The worst violator of the first block that has one, or -1.
  int entering() {
    const int block = std::max(static_cast<int>(std::sqrt(arcs_)), 10);
    int best = -1;
    Integer least = 0;
    for (int seen = 0; seen < arcs_; ++seen) {
      const int column = (next_ + seen) % arcs_;
      if (violation(column) < least) least = violation(best = column);
      if (best < 0 || (seen + 1) % block != 0) continue;
      next_ = column;
      break;
    }
    return best;
  }

  void pivot(int column) {
    Column& in = columns_[column];
    const int tail = in.direction > 0 ? in.from : in.to;
    const int head = in.other(tail);
    // The cycle runs down the tree to the tail, and up from the head.
    std::vector<int> down;
    std::vector<int> up;
    for (int a = tail, b = head; a != b;) {
      const bool is_deeper = nodes_[a].depth > nodes_[b].depth;
      int& node = is_deeper ? a : b;
      (is_deeper ? down : up).push_back(node);
      node = parent(node);
    }
    Integer amount = in.capacity;
    int leaving = -1;
    int near = -1;
    for (const int node : down) {
      const Integer room = columns_[nodes_[node].column].room_from(parent(node));
      if (room < amount) std::tie(amount, leaving, near) = std::tuple(room, node, tail);
    }
    for (const int node : up) {
      const Integer room = columns_[nodes_[node].column].room_from(node);
      if (room <= amount) std::tie(amount, leaving, near) = std::tuple(room, node, head);
    }
    in.flow += in.direction * amount;
    for (const int node : down) push_up(node, -amount);
    for (const int node : up) push_up(node, amount);
    in.direction = leaving < 0 ? -in.direction : 0;
    if (leaving >= 0) exchange(column, near, leaving);
  }

  void push_up(int node, Integer amount) {
    Column& link = columns_[nodes_[node].column];
    link.flow += link.from == node ? amount : -amount;
  }

  /// Hangs the subtree of `leaving` from the column, at its end `near`.
  void exchange(int column, int near, int leaving) {
    Column& out = columns_[nodes_[leaving].column];
    out.direction = out.flow == 0 ? 1 : -1;
    for (int node = near; node != leaving; node = columns_[column].other(node))
      std::swap(column, nodes_[node].column);
    nodes_[leaving].column = column;
    price_nodes();
  }

  int arcs_;
  int root_;
  std::vector<Column> columns_;  ///< the arcs, then an artificial one for each node
  std::vector<std::vector<int>> into_;
  std::vector<Integer> supplies_;
  std::vector<Node> nodes_;
  int next_ = 0;
};

}  // namespace

std::vector<double> format_1_prices(const Network& network) {
  double dearest = 1e-100;
  for (const Arc& arc : network.arcs()) dearest = std::max(dearest, arc.slope());
  const double scale = std::exp2(std::floor(std::log2(0x1p59 / network.nodes() / dearest)));
  std::vector<double> prices(network.nodes());
  Format1Simplex simplex(network, scale);
  if (!simplex.solve()) return prices;
  for (int node = 0; node < network.nodes(); ++node)
    prices[node] =
        static_cast<double>(simplex.potential(node) - simplex.potential(network.source())) / scale;
  return prices;
}

}  // namespace atta::io::migrations
