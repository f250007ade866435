#pragma once

#include "colonies/trails/mirrored_trails.hpp"
#include "colonies/transport/bounds/preprocessing.hpp"
#include "colonies/transport/moves/lane_table.hpp"
#include "colonies/transport/moves/shortlist.hpp"

namespace atta::transport {

/// The default colony's trails: for each receiver, on the lanes that the relaxation finds
/// likeliest.
class FlowTrails {
 public:
  /// The network must outlive this.
  FlowTrails(const Preprocessing& preprocessing, const Parameters& resolved);

  const LaneTable& table() const { return table_; }
  MirroredTrails& store() { return store_; }
  const MirroredTrails& store() const { return store_; }

  /// The lanes that have trails.
  Shortlist shortlist() const;
  /// τ^α·merit^β.
  double weight(const Prospect& prospect) const;
  /// τ^α, where a site's τ is that of its strongest lane.
  std::vector<double> of_sites() const;
  /// Moves each trail towards the share of the plans that use its lane.
  void follow(std::span<const Flows* const> plans);

 private:
  Attraction make_attraction(const Parameters& resolved) const;
  float unused_level() const;

  const Network* network_;
  double alpha_;
  double beta_;
  double persistence_;
  std::vector<double> merits_;  ///< by lane
  LaneTable table_;
  MirroredTrails store_;
};

}  // namespace atta::transport
