#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/core.hpp"
#include "colonies/network/bounds/dual_kernels.hpp"

namespace atta::network {

/// The part of a SmoothedDual for the divisible bundles. Each site takes the needs whose
/// multipliers pay for their delivery from it. That is dense work, a need in each lane of a vector.
class DividedOrders {
 public:
  /// The core must outlive this.
  explicit DividedOrders(const Core& core);

  /// Adds to the sites' values. By arc, `costs` are those of the lanes, without the goods.
  void price(std::span<const double> prices, std::span<const double> costs,
             std::span<double> site_values);
  /// At those prices. Adds to the uses of the dispatches and the needs, and replaces each arc's
  /// cost by the share of its order's weight that it carries.
  void trace(std::span<const double> openness, std::span<double> costs, std::span<double> uses);

 private:
  template <class Visit>
  void for_each_arc(std::span<const double> costs, const Visit& visit) const;

  const Core& core_;
  std::vector<std::size_t> starts_;  ///< of each division in the next three, which are padded
  std::vector<float> shares_;
  std::vector<float> scales_;
  std::vector<float> multipliers_;
  std::vector<float> node_prices_;
};

}  // namespace atta::network
