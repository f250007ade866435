#pragma once

#include <optional>
#include <span>
#include <string>

#include "colonies/core/solution.hpp"
#include "colonies/maths/geometry.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::transport {

inline constexpr int kMaxLanes = 5'000'000;

/// A plant, distributor or retailer.
struct Place {
  std::string name;
  double amount = kInfinity;  ///< its supply, capacity or demand
  double fixed_cost = 0;      ///< of opening a plant or distributor
};

/// Between two places, by their numbers in Instance::places.
struct Lane {
  int from = 0;
  int to = 0;
  double unit_cost = 0;
  double fixed_cost = 0;
};

/// Lanes that follow from coordinates: all of each stage, at a rate for each unit and distance.
struct LaneMap {
  Geometry geometry;  ///< a point for each place
  double cost_per_distance = 1;
  std::optional<double> inbound_cost_per_distance;  ///< into distributors, if that differs
};

/// Distribution in one stage or two. Amounts and costs are not negative.
struct Instance {
  std::vector<Place> places;  ///< the plants, then the distributors, then the retailers
  int plants = 0;
  int distributors = 0;
  std::vector<Lane> lanes;  ///< from a tier to a later one, each pair at most once
  /// For the plants and distributors. The counts are of distributors, or without any of plants.
  SiteRules rules;
  std::vector<double> lane_capacities;  ///< one for each lane, or none
  /// For each unit that a retailer goes without, or infinite. One for each retailer, or none.
  std::vector<double> unmet_costs;
  std::optional<LaneMap> map;  ///< if the lanes came from `draw_lanes`

  bool is_location = false;  ///< its plants are called facilities, and its retailers customers

  // Only results use these two.
  std::optional<Geometry> geometry;    ///< a point for each place, where there is no `map`
  std::vector<double> lane_distances;  ///< one for each lane, or none; NaN where it is not given

  /// As checkpoints of formats 1 to 3 were made: plans choose all plants if any has a rule.
  bool former_rules = false;

  int senders() const { return plants + distributors; }
  int size() const { return static_cast<int>(places.size()); }
  bool is_distributor(int place) const { return place >= plants && place < senders(); }
  /// 0 for a lane that passes the distributors by.
  int stage(const Lane& lane) const {
    return lane.from >= plants ? 2 : distributors > 0 && lane.to >= senders() ? 0 : 1;
  }
  double lane_capacity(int lane) const {
    return lane_capacities.empty() ? kInfinity : lane_capacities[lane];
  }
  double unmet_cost(int place) const {
    return unmet_costs.empty() ? kInfinity : unmet_costs[place - senders()];
  }
  /// Null if the places have no coordinates.
  const Geometry* points() const { return map ? &map->geometry : geometry ? &*geometry : nullptr; }

  /// Replaces the lanes by those of `map`. Throws InputError for more than kMaxLanes.
  void draw_lanes();
  /// The plants, and the distributors if there are any.
  std::vector<Tier> tiers() const;
};

/// Throws InputError for the first value that breaks the rules above.
Instance checked(Instance instance);

struct Shipment {
  int lane = 0;
  double quantity = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& lane& quantity;
  }
};

/// A Solution's choices: three numbers for each shipment that is not empty, by lane.
std::vector<std::int32_t> encode(std::vector<Shipment> shipments);
std::vector<Shipment> decode(std::span<const std::int32_t> choices);

}  // namespace atta::transport
