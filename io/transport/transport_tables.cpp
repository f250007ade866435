#include <fmt/format.h>

#include "colonies/core/error.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_io.hpp"
#include "io/transport/transport_lanes.hpp"

namespace atta::io {
namespace {

PlaceTable add_sites(const Table& table, const char* capacity, transport::Instance& instance) {
  NameIndex names = NameIndex::of(table);
  const int first = instance.size();
  for (const SiteTerms& site : read_sites(table, capacity, instance.rules))
    instance.places.push_back(
        {names.names()[instance.size() - first], site.capacity, site.fixed_cost});
  return {&table, std::move(names), first};
}

PlaceTable add_retailers(const Table& table, transport::Instance& instance) {
  NameIndex names = NameIndex::of(table);
  for (int row = 0; row < table.rows(); ++row) {
    instance.places.push_back({names.names()[row], table.amount(row, "demand")});
    if (table.has("unmet_cost"))
      instance.unmet_costs.push_back(table.optional_amount(row, "unmet_cost").value_or(kInfinity));
  }
  return {&table, std::move(names), instance.senders()};
}

void check_places(const std::vector<PlaceTable>& tiers, const transport::Instance& instance) {
  std::vector<bool> is_used(instance.size(), instance.map.has_value());
  for (const transport::Lane& lane : instance.lanes) {
    is_used[lane.from] = true;
    if (lane.to >= instance.senders()) is_used[lane.to] = true;
  }
  for (const PlaceTable& tier : tiers) {
    const auto first = is_used.begin() + tier.first_place;
    const std::vector<bool> has_lanes(first, first + tier.table->rows());
    const bool are_sites = &tier != &tiers.back();
    if (are_sites) doubt_missing_fixed_costs(*tier.table, has_lanes);
    check_places_without_lanes(*tier.table, tier.names, has_lanes, are_sites);
  }
}

/// A column of limits, if any of them is one.
void add_limits(DataTable& table, const char* heading, const std::vector<double>& limits) {
  if (std::ranges::count(limits, kInfinity) < std::ssize(limits))
    table.add(heading, limits, or_missing);
}

}  // namespace

transport::Instance read_transport_tables(TableInput& input) {
  transport::Instance instance{.former_rules = input.has_former_defaults()};
  read_counts(input, instance.rules);
  // A matrix does not show which of its places are distributors.
  const auto places = [&](const char* name) -> const Table& {
    return input.has("distributors") ? input.table(name) : read_places(input, name);
  };
  const Table& retailers = places("retailers");
  std::vector<PlaceTable> tiers;
  tiers.push_back(add_sites(places("plants"), "supply", instance));
  instance.plants = instance.size();
  if (input.has("distributors"))
    tiers.push_back(add_sites(input.table("distributors"), "capacity", instance));
  instance.distributors = instance.size() - instance.plants;
  tiers.push_back(add_retailers(retailers, instance));
  read_transport_lanes(input, tiers, instance);
  check_places(tiers, instance);
  input.finish();
  return instance;
}

Attributes transport_parameters(const transport::Instance& instance) {
  Attributes values;
  if (instance.map) values.emplace_back("cost_per_distance", instance.map->cost_per_distance);
  if (instance.map && instance.map->inbound_cost_per_distance)
    values.emplace_back("inbound_cost_per_distance", *instance.map->inbound_cost_per_distance);
  add_counts(values, instance.rules);
  return values;
}

std::vector<DataTable> transport_places(const transport::Instance& instance) {
  std::vector<DataTable> tables;
  const auto add = [&](const char* name, int first, int last) {
    if (first == last || instance.points() == nullptr) return;
    DataTable& table = tables.emplace_back(DataTable{name});
    table.add("name", std::span(instance.places).subspan(first, last - first),
              &transport::Place::name);
    add_coordinates(table, *instance.points(), first);
  };
  add("plants", 0, instance.plants);
  add("distributors", instance.plants, instance.senders());
  add("retailers", instance.senders(), instance.size());
  return tables;
}

std::vector<DataTable> transport_tables(const transport::Instance& instance) {
  using transport::Place;
  const std::span places(instance.places);
  std::vector<DataTable> tables;
  const auto add = [&](const char* file, const char* amount, int first, int last) -> DataTable& {
    const auto own = places.subspan(first, last - first);
    DataTable& table = tables.emplace_back(DataTable{file}).add("name", own, &Place::name);
    if (instance.map) add_coordinates(table, instance.map->geometry, first);
    table.add(amount, own, [](const Place& place) { return or_missing(place.amount); });
    if (first == instance.senders()) return table;
    if (first > 0 || std::ranges::count(own, 0, &Place::fixed_cost) < std::ssize(own))
      table.add("fixed_cost", own, &Place::fixed_cost);
    add_rule_columns(table, instance.rules, first, false);
    return table;
  };
  add("plants", "supply", 0, instance.plants);
  if (instance.distributors > 0)
    add("distributors", "capacity", instance.plants, instance.senders());
  add_limits(add("retailers", "demand", instance.senders(), instance.size()), "unmet_cost",
             instance.unmet_costs);
  if (instance.map) return tables;

  DataTable& lanes = tables.emplace_back(DataTable{"lanes"});
  lanes
      .add("stage", instance.lanes,
           [&](const transport::Lane& lane) { return instance.stage(lane); })
      .add("from", instance.lanes,
           [&](const transport::Lane& lane) { return places[lane.from].name; })
      .add("to", instance.lanes, [&](const transport::Lane& lane) { return places[lane.to].name; })
      .add("unit_cost", instance.lanes, &transport::Lane::unit_cost)
      .add("fixed_cost", instance.lanes, &transport::Lane::fixed_cost);
  add_limits(lanes, "capacity", instance.lane_capacities);
  return tables;
}

}  // namespace atta::io
