#include "colonies/transport/moves/basis_format.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "colonies/maths/disjoint_sets.hpp"

namespace atta::transport {
namespace {

constexpr double kUnlimitedRoom = 0x1p61;

/// The finest power of two at which the unit costs of a cycle still add up in 64 bits.
float cost_step_of(const Network& network) {
  double dearest = 0;
  for (const Arc& arc : network.arcs()) dearest = std::max(dearest, std::abs(arc.unit_cost));
  const double finest = std::max(dearest * network.nodes() / 0x1p62, 0x1p-120);
  return static_cast<float>(std::exp2(std::ceil(std::log2(finest))));
}

}  // namespace

std::vector<int> StoredBasis::links() const {
  std::vector<int> arcs;
  for (const TreeNode& node : nodes) {
    if (node.parent >= 0) arcs.push_back(node.arc());
  }
  return arcs;
}

BasisFormat::BasisFormat(const Network& network)
    : network_(&network),
      shape_{nullptr, nullptr, network.nodes(),
             (network.senders() + static_cast<int>(network.limited_lanes().size())) / 32 + 1,
             cost_step_of(network)} {}

std::size_t BasisFormat::bytes() const {
  return sizeof(TreeNode) * shape_.node_count + sizeof(std::uint32_t) * shape_.words;
}

StoredBasis BasisFormat::blank() const {
  return {std::vector<TreeNode>(shape_.node_count), std::vector<std::uint32_t>(shape_.words)};
}

Basis BasisFormat::view(StoredBasis& stored) const {
  Basis basis = shape_;
  basis.nodes = stored.nodes.data();
  basis.full = stored.full.data();
  return basis;
}

const Arc& BasisFormat::arc_at(int arc, const SiteLimits& limits) const {
  const auto sender = static_cast<std::size_t>(arc - network_->lanes());
  return sender < limits.arcs.size() ? limits.arcs[sender] : network_->arcs()[arc];
}

/// The senders' bits come first, then those of the limited lanes.
int BasisFormat::bit_of(int arc) const {
  if (arc >= network_->lanes())
    return arc < network_->first_unmet_arc() ? arc - network_->lanes() : -1;
  if (network_->arcs()[arc].capacity == kInfinity) return -1;
  const std::vector<int>& limited = network_->limited_lanes();
  return network_->senders() +
         static_cast<int>(std::ranges::lower_bound(limited, arc) - limited.begin());
}

PivotArc BasisFormat::pivot_arc(int arc, const SiteLimits& limits) const {
  const Arc& own = arc_at(arc, limits);
  return {static_cast<std::int64_t>(std::min(own.capacity, kUnlimitedRoom)),
          std::llrint(own.unit_cost / shape_.cost_step),
          static_cast<float>(own.fixed_cost),
          own.from,
          own.to,
          arc,
          bit_of(arc)};
}

StoredBasis BasisFormat::load(const Flows& plan, std::span<const int> links,
                              const SiteLimits& limits) const {
  StoredBasis stored = blank();
  const Basis basis = view(stored);
  const auto& arcs = network_->arcs();
  DisjointSets parts(network_->nodes());
  std::vector<std::vector<Shipment>> around(network_->nodes());
  int parts_left = network_->nodes();
  const auto join = [&](int arc, double flow = 0) {
    if (!parts.unite(arcs[arc].from, arcs[arc].to)) return;
    if (const int bit = bit_of(arc); basis.is_full(bit)) {
      basis.flip(bit);
      flow = arc_at(arc, limits).capacity;
    }
    --parts_left;
    around[arcs[arc].from].push_back({arc, flow});
    around[arcs[arc].to].push_back({arc, flow});
  };
  for (const auto& [arc, flow] : plan) {
    const auto sender = static_cast<std::size_t>(arc - network_->lanes());
    const double above = flow - (sender < limits.least.size() ? limits.least[sender] : 0);
    if (above <= 0) continue;
    above < arc_at(arc, limits).capacity ? join(arc, above) : basis.flip(bit_of(arc));
  }
  for (const int arc : links) join(arc);
  // Barred sites join last, so that no cycle among the others passes through one.
  for (int arc = static_cast<int>(arcs.size()) - 1; arc >= network_->lanes(); --arc) {
    if (arc_at(arc, limits).capacity > 0) join(arc);
  }
  for (int arc = static_cast<int>(arcs.size()) - 1; arc >= 0 && parts_left > 1; --arc) join(arc);
  grow_forest(stored, around, limits);
  return stored;
}

/// `around` has the tree's arcs at each node, with their flows above the least.
void BasisFormat::grow_forest(StoredBasis& stored, const std::vector<std::vector<Shipment>>& around,
                              const SiteLimits& limits) const {
  std::vector<TreeNode>& nodes = stored.nodes;
  std::vector<int> order;
  for (int root = network_->source(); root >= 0; --root) {
    if (nodes[root].parent >= 0) continue;
    order.push_back(root);
    for (std::size_t next = order.size() - 1; next < order.size(); ++next) {
      const int node = order[next];
      for (const auto& [arc, flow] : around[node]) {
        if (arc == nodes[node].arc()) continue;
        const PivotArc link = pivot_arc(arc, limits);
        TreeNode& child = nodes[order.emplace_back(link.from + link.to - node)];
        child.parent = node;
        child.set_link(link, link.from == node, static_cast<std::int64_t>(flow));
      }
    }
  }
  std::for_each(order.rbegin(), order.rend(), [&](int node) {
    if (nodes[node].parent >= 0) nodes[nodes[node].parent].size += nodes[node].size;
  });
}

Flows BasisFormat::flows(const StoredBasis& stored, const SiteLimits& limits) const {
  Flows plan;
  std::vector<double> loads = limits.least;
  const auto add = [&](int arc, double flow) {
    if (const auto sender = static_cast<std::size_t>(arc - network_->lanes());
        sender < loads.size()) {
      loads[sender] += flow;
    } else if (flow > 0) {
      plan.push_back({arc, flow});
    }
  };
  for (const TreeNode& node : stored.nodes) {
    if (node.parent >= 0) add(node.arc(), static_cast<double>(node.flow()));
  }
  const int senders = network_->senders();
  for (int word = 0; word < shape_.words; ++word) {
    for (std::uint32_t bits = stored.full[word]; bits != 0; bits &= bits - 1) {
      const int bit = 32 * word + std::countr_zero(bits);
      const int arc =
          bit < senders ? network_->lanes() + bit : network_->limited_lanes()[bit - senders];
      add(arc, arc_at(arc, limits).capacity);
    }
  }
  for (int sender = 0; sender < senders; ++sender) {
    if (loads[sender] > 0) plan.push_back({network_->lanes() + sender, loads[sender]});
  }
  return plan;
}

}  // namespace atta::transport
