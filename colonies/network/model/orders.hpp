#pragma once

#include <vector>

#include "colonies/network/model/network.hpp"

namespace atta::network {

/// Needs of one customer that follow each other, and are served as one.
struct Order {
  int first_need = 0;
  int end_need = 0;
  /// All come from one site, over the only lane that each has from there.
  bool is_bundle = false;
  /// For a need that must share its source with others, but is in no bundle: the first of those.
  /// Otherwise −1.
  int source_group = -1;
};

std::vector<Order> orders_of(const Network& network);

/// The most weight that the needs have in one period.
double peak_load(const Network& network, std::span<const Need> needs);

/// Whether the need can arrive in time on a lane into its customer.
inline bool can_bring(const Network& network, int lane, const Need& need) {
  return network.lanes().carries(lane, need.product,
                                 need.period - network.lanes().rule(lane).lead_time);
}

}  // namespace atta::network
