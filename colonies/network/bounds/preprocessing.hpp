#pragma once

#include <memory>
#include <string>

#include "colonies/network/bounds/relaxation.hpp"
#include "colonies/network/model/site_limits.hpp"

namespace atta::network {

/// What is worked out before the search: the program, and its Lagrangian bound. The deadline can
/// weaken that, but all is always usable.
struct Preprocessing : RootBound {
  Preprocessing(std::shared_ptr<const Network> given, const Deadline& deadline,
                const Simplification& simplification = {});

  std::shared_ptr<const Network> network;
  Program program;
  double ceiling = 0;                         ///< every plan that need be looked at costs less
  std::vector<float> regrets;                 ///< see Lagrangian
  std::vector<bool> delivers;                 ///< by site: whether it can serve an order
  std::vector<std::vector<double>> profiles;  ///< see Likeness
  double entries = 0;                         ///< of the program, with those in baskets
  int bundles = 0;                            ///< of the orders
  /// By row: whether only orders and their dispatches count in it, beside its site.
  std::vector<bool> is_filled_by_orders;
  std::vector<SiteLimit> covers;
  std::vector<SiteLimit> site_limits;  ///< those that are stated, and the covers
  double weight = 0;                   ///< of all orders
  double unit_cost = 1;                ///< the usual cost of a unit of weight

  /// Opens the site, unless a site limit bars that.
  bool try_to_open(std::span<Status> statuses, int site) const;
  bool keeps_the_limits(std::span<const Status> statuses) const;
  /// Whether the open sites break a site limit that this one would help to keep.
  bool needs(std::span<const Status> statuses, int site) const;
  /// So many that annealing assigns them far sooner than HiGHS.
  bool has_many_bundles() const;
  bool has_free_sites() const { return std::ranges::count(root.statuses, Status::kFree) > 0; }
};

}  // namespace atta::network
