#pragma once

#include <boost/range/irange.hpp>
#include <optional>
#include <string>
#include <vector>

#include "colonies/core/solution.hpp"
#include "colonies/maths/geometry.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::network {

/// In place of a product, period, site, kind or mode: all of them.
inline constexpr int kAny = -1;

inline auto indices(int first, int end) { return boost::irange(first, end); }

inline bool matches(int wanted, int value) { return wanted == kAny || wanted == value; }

inline auto all_or_one(int own, int count) {
  return own == kAny ? indices(0, count) : indices(own, own + 1);
}

struct Product {
  std::string name;
  double weight = 1;  ///< above 0; sites and lanes count in weight
};

/// Its limits and its fixed cost are for each period.
struct Site {
  std::string name;
  int kind = kAny;              ///< none
  double capacity = kInfinity;  ///< of the weight that leaves it
  double fixed_cost = 0;
  double make_capacity = kInfinity;
  double storage = kInfinity;
  std::optional<double> holding_cost;  ///< for each unit of weight; without one it keeps no stock
};

enum class Sourcing : std::uint8_t {
  kSplit,
  kSingle,   ///< one site for all products and periods
  kProduct,  ///< one site for each product
};

struct Customer {
  std::string name;
  Sourcing sourcing = Sourcing::kSplit;
};

/// No two are for the same customer, product and period.
struct Demand {
  int customer = 0;
  int product = 0;
  int period = kAny;
  double quantity = 0;
  double unmet_cost = kInfinity;  ///< for each unit
};

/// What a site can make or buy. Of several that fit, the one that names most counts.
struct Supply {
  int site = 0;
  int product = kAny;
  int period = kAny;
  double unit_cost = 0;
  double capacity = kInfinity;
  double setup_cost = 0;
  std::optional<double> usage;  ///< of the site's make_capacity; by default the product's weight
  double setup_usage = 0;
  double emissions = 0;
};

/// Making a unit uses up so much of the component. One for a site overrides one for all.
struct Recipe {
  int product = 0;
  int component = 0;
  double quantity = 0;
  int site = kAny;
};

/// For each unit of the product. One for a product overrides one for all.
struct Handling {
  int site = 0;
  int product = kAny;
  double capacity = kInfinity;  ///< these two are of what leaves
  double unit_cost = 0;
  std::optional<double> holding_cost;  ///< in place of the site's
  double initial_stock = 0;
  double min_stock = 0;
};

/// Some places at one end of lanes. Places are the sites, and then the customers.
struct End {
  enum Type : std::uint8_t { kAll, kPlace, kKind, kCustomers };

  Type type = kAll;
  int index = 0;  ///< of the place or the kind
};

/// Gives a lane for each pair of its ends. Of the rules for a pair and mode that fit a product and
/// period, the one that names most of its ends, product and period counts.
struct LaneRule {
  End from;
  End to;
  int product = kAny;
  int mode = 0;
  int period = kAny;
  double unit_cost = 0;  ///< for each unit of weight
  std::optional<double> distance;
  double cost_per_distance = 0;
  double max_distance = kInfinity;
  double fixed_cost = 0;  ///< these three hold in each period in which it carries anything
  double capacity = kInfinity;
  double min_flow = 0;
  double load_size = 0;                 ///< of its trucks; 0 if it has none
  std::optional<double> cost_per_load;  ///< without one, a truck is charged as if full
  int lead_time = 0;
  double emissions = 0;  ///< for each unit of weight and distance

  int specificity() const {
    const auto count = [](auto... named) { return (static_cast<int>(named) + ...); };
    return count(from.type == End::kPlace, to.type == End::kPlace, product != kAny, period != kAny);
  }
  bool has_terms() const {
    return fixed_cost > 0 || min_flow > 0 || load_size > 0 || capacity < kInfinity;
  }
  bool needs_distance() const {
    return cost_per_distance > 0 || max_distance < kInfinity || emissions > 0;
  }
};

/// At least that share of the demanded weight arrives over lanes no longer than the distance.
struct Service {
  double distance = 0;
  double share = 0;
  int product = kAny;
};

struct Count {
  int kind = 0;
  std::optional<int> min_open;
  std::optional<int> max_open;
};

/// On the weight over all lanes that match. A share is of those that match but for `from` and
/// `mode`.
struct Limit {
  enum Key : std::uint8_t { kFrom = 1, kTo = 2, kProduct = 4, kMode = 8, kPeriod = 16 };

  End from;
  End to;
  int product = kAny;
  int mode = kAny;
  int period = kAny;
  double min = 0;
  double max = kInfinity;
  double min_share = 0;
  double max_share = kInfinity;
  int each = 0;  ///< the keys for whose every value it holds separately
};

/// Goods are made or bought at sites, move along lanes through any other sites, may wait in stock,
/// and reach customers. No amount is negative, and all indices are into these lists.
struct Instance {
  std::vector<Product> products{{}};
  std::vector<std::string> periods{""};
  std::vector<std::string> kinds;
  std::vector<std::string> modes{""};
  std::vector<Site> sites;
  SiteRules rules;  ///< its counts are of the sites with a lane to a customer
  std::vector<Customer> customers;
  std::vector<Demand> demands;
  std::vector<Supply> supplies;
  std::vector<Recipe> recipes;  ///< without cycles
  std::vector<Handling> handlings;
  std::vector<LaneRule> lanes;
  std::vector<Service> services;
  std::vector<Count> counts;
  std::vector<Limit> limits;

  /// By site and then place, NaN where there is none; or empty, and then they follow from the
  /// points.
  std::vector<double> distances;
  std::optional<Geometry> geometry;  ///< a point for each place
  double circuity = 1;
  double emission_price = 0;
  double max_emissions = kInfinity;

  int site_count() const { return static_cast<int>(sites.size()); }
  int product_count() const { return static_cast<int>(products.size()); }
  int period_count() const { return static_cast<int>(periods.size()); }
  int place_count() const { return site_count() + static_cast<int>(customers.size()); }
  bool is_customer(int place) const { return place >= site_count(); }
  const std::string& name_of(int place) const {
    return is_customer(place) ? customers[place - site_count()].name : sites[place].name;
  }
  bool is_at(End end, int place) const;
  std::vector<int> places_at(End end) const;
  /// NaN if it is not known.
  double distance(int site, int place) const;

  /// For messages: "site 'Lyon'", and " of 'Tea' in period 3", without what the network has just
  /// one of.
  std::string title(int place) const;
  std::string of_product_in_period(int product, int period) const;
};

/// Throws InputError for the first value that breaks the rules above.
Instance checked(Instance instance);

}  // namespace atta::network
