#pragma once

#include <memory>
#include <span>
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/moves/appeals.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::network {

/// A network's trails, on its sites, its assignments and its gates.
class NetworkTrails {
 public:
  /// The preprocessing must outlive this. Each place has trails on so many sites, or with 0 on all.
  NetworkTrails(const Preprocessing& preprocessing, int candidates);

  /// Moves the trails on assignments and gates towards the share of these plans that use them.
  void follow_plans(std::span<const Valuation* const> plans, double persistence);
  /// Likewise those on the sites.
  void follow_sets(std::span<const PricedSet> sets, double persistence);

  /// The sites with the strongest of these trails, as far as the site limits allow. Empty if they
  /// make no set.
  std::vector<Status> favourite_set(const TrailMatrix& other) const;

  /// τ^α, where the largest is 1.
  std::vector<double> site_appeals(double alpha) const;
  std::shared_ptr<const Appeals> appeals(double alpha) const;

  /// A row for each place, on the sites that may send to it. That of a site to itself is on its
  /// opening.
  Trails by_place;
  Trails by_gate;  ///< one row

 private:
  std::ptrdiff_t cell_of(int lane) const;

  const Preprocessing& preprocessing_;
};

}  // namespace atta::network
