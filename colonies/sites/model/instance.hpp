#pragma once

#include <optional>
#include <string>
#include <vector>

#include "colonies/core/geometry.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// The search keeps a cost for each pair of a site and a customer.
inline constexpr std::int64_t kMaxLanes = 50'000'000;

/// A listed lane. Its cost is the first that it has of `cost`, `unit_cost` and `distance`.
struct Lane {
  int site = 0;
  int customer = 0;
  std::optional<double> cost;
  std::optional<double> unit_cost;
  std::optional<double> distance;
};

/// How distances become costs, and what an unserved customer costs.
struct Tariff {
  double cost_per_distance = 1;
  /// Location pays for each truck, or without trucks for each unit. Inventory pays once a day.
  std::optional<double> truck_capacity;
  std::optional<double> max_distance;
  /// With both, any customer may be left unserved at their product for each unit of demand.
  std::optional<double> unit_price;
  std::optional<double> penalty_factor;
};

/// Quantiles of the standard normal distribution.
struct ServiceLevels {
  double z_service = 0;
  double z_capacity = 0;
};

enum class Sourcing { kSingle, kSplit };

/// What a distance is paid for, where there are no trucks.
enum class CostBasis { kUnit, kTrip };

/// A location or inventory-location instance as it was given. Amounts are finite and not negative.
struct Instance {
  std::vector<std::string> site_names;
  std::vector<Site> sites;  ///< `network` works out the two factors of their stocking
  std::vector<std::string> customer_names;
  std::vector<Load> customers;
  Tariff tariff;
  std::optional<ServiceLevels> service;  ///< makes it inventory-location

  // Lanes come from the first of these that is there.
  std::vector<double> matrix;               ///< costs by site, then customer
  std::optional<std::vector<Lane>> listed;  ///< others are forbidden
  std::optional<Geometry> geometry;         ///< the sites' points, then the customers'

  /// A site's status may be given here or in `sites`.
  SiteRules rules;
  Sourcing sourcing = Sourcing::kSingle;  ///< these two are for location
  CostBasis cost_basis = CostBasis::kUnit;

  /// Gives each site its status in both places. Throws InputError if the rules do not fit.
  void merge_statuses();
  /// Throws InputError beyond the limits above.
  Network network() const;
};

/// Throws InputError for the first value that breaks the rules above. Without names, it numbers the
/// sites and customers.
Instance checked(Instance instance);

}  // namespace atta::sites
