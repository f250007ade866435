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
  bool is_divisible = false;  ///< see Program
};

std::vector<Order> orders_of(const Network& network, bool has_divisible_bundles = false);

/// Whether so many needs, among so many cells of a site's dispatches, are worth a basket.
bool fill_a_basket(std::ptrdiff_t needs, int cells);

/// Whether it carries any product in any period at once, and counts only the weight of all that.
bool is_plain(const Network& network, int lane);

/// Whether the customer's demand may be split, fills a basket, must be met, and comes over one
/// plain lane from each site.
bool can_be_bundled(const Network& network, int customer);

/// The most weight that the needs have in one period.
double peak_load(const Network& network, std::span<const Need> needs);

/// Whether the need can arrive in time on a lane into its customer.
inline bool can_bring(const Network& network, int lane, const Need& need) {
  return network.lanes().carries(lane, need.product,
                                 need.period - network.lanes().rule(lane).lead_time);
}

}  // namespace atta::network
