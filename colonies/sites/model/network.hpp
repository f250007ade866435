#pragma once

#include <span>
#include <vector>

#include "colonies/sites/model/envelope.hpp"

namespace atta::sites {

/// A site for each customer.
using Assignment = std::vector<std::int32_t>;

/// Location and inventory-location as the search sees both: customers are assigned to sites, and
/// each lane and each site has a cost. A site is open if it has a customer or must be open,
/// or stands idle to meet `min_open`.
struct Network {
  std::vector<RuledSite> sites;
  std::vector<Envelope> envelopes;
  std::vector<Load> customers;
  std::vector<double> bulks;       ///< see Envelopes
  std::vector<double> lane_costs;  ///< by site, then customer; with handling; infinite if forbidden
  bool stocked = false;
  bool refined = false;  ///< by `refine_envelopes`
  /// A last, unlimited site whose lanes are the penalties for leaving customers unserved; or −1.
  int nowhere = -1;
  Tier tier;  ///< of all the sites

  int site_count() const { return static_cast<int>(sites.size()); }
  int customer_count() const { return static_cast<int>(customers.size()); }
  double& lane(int site, int customer) { return lane_costs[site * customers.size() + customer]; }
  double lane(int site, int customer) const { return lanes(site)[customer]; }
  const double* lanes(int site) const { return &lane_costs[site * customers.size()]; }

  std::vector<Status> statuses() const;
  std::vector<Load> loads(std::span<const std::int32_t> assignment) const;
  std::vector<int> head_counts(std::span<const std::int32_t> assignment) const;

  OpenFlags open_sites(std::span<const std::int32_t> assignment) const;
  /// Without `nowhere`.
  Tier real_tier() const;
  bool has_least_loads() const;
  /// Infinite if a constraint is broken.
  double cost(std::span<const std::int32_t> assignment) const;

  /// Some sites and customers as a network of their own. `nowhere` may come last only. The
  /// other sites that are `open` take their part of the counts and groups.
  Network subnetwork(std::span<const int> site_ids, std::span<const int> customer_ids,
                     const OpenFlags& open) const;
};

}  // namespace atta::sites
