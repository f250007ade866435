#pragma once

#include <optional>
#include <string>
#include <vector>

#include "colonies/maths/geometry.hpp"
#include "colonies/sites/model/network.hpp"

namespace atta::sites {

/// The search keeps a cost for each pair of a site and a customer.
inline constexpr std::int64_t kMaxLanes = 50'000'000;

/// A listed lane. It has one of `cost`, `unit_cost` and `truck_cost`, or else pays for `distance`.
struct Lane {
  int site = 0;
  int customer = 0;
  std::optional<double> cost;
  std::optional<double> unit_cost;
  std::optional<double> distance;
  bool distance_is_given = true;     ///< and not taken from the coordinates, for `max_distance`
  std::optional<double> truck_cost;  ///< for each of Instance::trips

  bool has_price() const { return cost || unit_cost || truck_cost; }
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
  /// Whether a lane with a price pays for its given distance too.
  bool adds_to_prices = false;

  bool charges(const Lane& lane) const {
    return lane.distance && lane.distance_is_given && (adds_to_prices || !lane.has_price());
  }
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
  std::vector<Site> sites;  ///< `network` works out their stocking's factors and model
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
  StockModel stock_model = StockModel::kReal;
  /// As checkpoints of formats 1 to 3 were made: sites that split a customer share its trucks, and
  /// a customer without demand needs a lane.
  bool former_rules = false;

  /// In location, a customer without demand does not. It is then free at every site.
  bool needs_service(int customer) const {
    return service || former_rules || customers[customer].demand > 0;
  }
  /// Whether the tariff is paid on any lane.
  bool charges_distances() const;
  /// Whether that or a `truck_cost` is.
  bool pays_for_trips() const;
  /// How often a distance to a customer is paid.
  double trips(int customer) const;
  /// What a lane pays for those, by the tariff and by its `truck_cost`.
  double cost_of_trips(const Lane& lane) const;

  /// Gives each site its status in both places. Throws InputError if the rules do not fit.
  void merge_statuses();
  /// Throws InputError beyond the limits above.
  Network network() const;
};

/// Puts the customers that need no service at a site that is open anyway, as the search has them.
void park_idle_customers(const Instance& instance, const Network& network, Assignment& assignment);

/// Throws InputError for the first value that breaks the rules above. Without names, it numbers the
/// sites and customers.
Instance checked(Instance instance);

}  // namespace atta::sites
