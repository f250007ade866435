#pragma once

#include <vector>

#include "colonies/transport/moves/basis.hpp"
#include "colonies/transport/moves/site_limits.hpp"

namespace atta::transport {

/// The arrays of a Basis, on the host.
struct StoredBasis {
  std::vector<TreeNode> nodes;
  std::vector<std::uint32_t> full;

  /// The arcs of the forest.
  std::vector<int> links() const;
};

/// Turns a network's plans into bases and back. All its bases have one size.
class BasisFormat {
 public:
  /// The network must outlive this.
  explicit BasisFormat(const Network& network);

  const Network& network() const { return *network_; }
  /// Without its arrays.
  const Basis& shape() const { return shape_; }
  std::size_t bytes() const;
  StoredBasis blank() const;
  Basis view(StoredBasis& stored) const;
  PivotArc pivot_arc(int arc, const SiteLimits& limits) const;

  /// Takes a feasible plan in which the arcs that are neither empty nor full form no cycle. Where
  /// they leave gaps, it prefers `links`.
  StoredBasis load(const Flows& plan, std::span<const int> links, const SiteLimits& limits) const;
  /// In no particular order. The limits must be those that it was loaded with.
  Flows flows(const StoredBasis& stored, const SiteLimits& limits) const;

 private:
  const Arc& arc_at(int arc, const SiteLimits& limits) const;
  int bit_of(int arc) const;
  void grow_forest(StoredBasis& stored, const std::vector<std::vector<Shipment>>& around,
                   const SiteLimits& limits) const;

  const Network* network_;
  Basis shape_;
};

}  // namespace atta::transport
