#include <fmt/format.h>

#include "colonies/core/error.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/lane_source.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

struct PlaceTable {
  Table table;
  NameIndex names;
  int first_place;
};

PlaceTable add_sites(Table table, const char* capacity, transport::Instance& instance) {
  NameIndex names = NameIndex::of(table);
  const int first = instance.size();
  for (const SiteTerms& site : read_sites(table, capacity, instance.rules))
    instance.places.push_back(
        {names.names()[instance.size() - first], site.capacity, site.fixed_cost});
  return {std::move(table), std::move(names), first};
}

PlaceTable add_retailers(TableInput& input, transport::Instance& instance) {
  Table table = input.table("retailers");
  NameIndex names = NameIndex::of(table);
  for (int row = 0; row < table.rows(); ++row) {
    instance.places.push_back({names.names()[row], table.amount(row, "demand")});
    if (table.has("unmet_cost"))
      instance.unmet_costs.push_back(table.optional_amount(row, "unmet_cost").value_or(kInfinity));
  }
  return {std::move(table), std::move(names), instance.senders()};
}

/// The tiers at a lane's ends: as its `stage` says, or else as its names allow.
std::pair<int, int> tiers_of_lane(const Table& table, int row,
                                  const std::vector<PlaceTable>& tiers) {
  constexpr std::array<std::pair<int, int>, 3> kStages{{{0, 2}, {0, 1}, {1, 2}}};
  const auto stage = table.optional_number(row, "stage");
  if (tiers.size() == 2) {
    if (stage && *stage != 0 && *stage != 1)
      table.fail(row, "stage", "without distributors it must be 0 or 1");
    return kStages[1];
  }
  if (stage) {
    if (*stage != 0 && *stage != 1 && *stage != 2) table.fail(row, "stage", "it must be 0, 1 or 2");
    return kStages[static_cast<int>(*stage)];
  }
  const auto has = [&](int tier, const char* column) {
    return tiers[tier].names.find(table.text(row, column)).has_value();
  };
  const bool first = has(0, "from") && has(1, "to");
  const bool second = has(1, "from") && has(2, "to");
  if (first && second)
    table.fail(row, "from", "these names fit both stages; add a column 'stage' with 1 or 2");
  if (first || second) return kStages[first ? 1 : 2];
  if (has(0, "from") && has(2, "to")) return kStages[0];
  return kStages[has(1, "from") || has(2, "to") ? 2 : 1];
}

/// What a unit costs for each distance. A lane with a unit cost pays only a rate that is stated.
struct Rates {
  Rates(const TableInput& input, const transport::Instance& instance, bool has_costs = false)
      : outbound(input.amount("cost_per_distance").value_or(has_costs ? 0 : 1)),
        inbound(input.amount("inbound_cost_per_distance")) {
    if (inbound && instance.distributors == 0)
      input.parameter("inbound_cost_per_distance")
          ->fail("this needs a " + input.title("distributors"));
  }

  double into(int place, const transport::Instance& instance) const {
    return instance.is_distributor(place) ? inbound.value_or(outbound) : outbound;
  }

  double outbound;
  std::optional<double> inbound;
};

constexpr const char* kRateNeedsDistance = "the lane needs a distance, for the rate that is stated";

void refuse_rates(const TableInput& input, const Origin& costs) {
  for (const char* rate : {"cost_per_distance", "inbound_cost_per_distance"}) {
    if (const TomlValue* value = input.parameter(rate))
      value->fail(fmt::format("'{}' is for distances, but {} has only costs", rate, costs.title));
  }
}

void read_listed_lanes(TableInput& input, const Table& lanes, const std::vector<PlaceTable>& tiers,
                       transport::Instance& instance) {
  const bool by_distance = !lanes.has("unit_cost");
  if (by_distance && !lanes.has("distance")) lanes.fail_missing("unit_cost", ", nor a distance");
  if (!lanes.has("distance")) refuse_rates(input, lanes.origin());
  const Rates rates(input, instance, !by_distance);
  const char* price = by_distance ? "distance" : "unit_cost";
  PairIndex pairs;
  for (int row = 0; row < lanes.rows(); ++row) {
    const auto [start, end] = tiers_of_lane(lanes, row, tiers);
    const int from = tiers[start].first_place + tiers[start].names.find(lanes, row, "from");
    const int to = tiers[end].first_place + tiers[end].names.find(lanes, row, "to");
    pairs.add(lanes, row, "to", from, to);
    const auto amount = lanes.optional_amount(row, price);
    if (!amount && !lanes.says_none(row, price) && !lanes.cell(row, "fixed_cost").empty())
      lanes.fail(row, price,
                 "the cell is empty, but the lane has a fixed cost; write 0, or NA for no lane");
    if (!amount) continue;
    if (lanes.says_none(row, "fixed_cost"))
      lanes.fail(row, "fixed_cost", "write 0 for no charge, or leave the lane out");
    const auto distance = lanes.optional_amount(row, "distance");
    const double rate = rates.into(to, instance);
    if (rate > 0 && !distance) lanes.fail(row, "distance", kRateNeedsDistance);
    instance.lanes.push_back({from, to, (by_distance ? 0 : *amount) + rate * distance.value_or(0),
                              lanes.optional_amount(row, "fixed_cost").value_or(0)});
    if (lanes.has("distance")) instance.lane_distances.push_back(distance.value_or(kMissing));
    if (lanes.has("capacity"))
      instance.lane_capacities.push_back(
          lanes.optional_amount(row, "capacity").value_or(kInfinity));
  }
  note_gaps(lanes, lanes.rows() - static_cast<int>(instance.lanes.size()), "lane", input.remarks());
}

/// The names of several tiers in a row.
NameIndex joined_names(std::span<const PlaceTable> tiers) {
  std::vector<std::string> names;
  std::string source;
  for (const PlaceTable& tier : tiers) {
    names.insert(names.end(), tier.names.names().begin(), tier.names.names().end());
    source += (source.empty() ? "" : " or ") + tier.names.source();
  }
  return {std::move(names), source};
}

void refuse_shared_names(const NameIndex& places, const Matrix& matrix) {
  for (int index = 0; index < std::ssize(places.names()); ++index) {
    if (places.find(places.names()[index]) == index) continue;
    throw InputError(
        fmt::format("{}: {} could be either of two places in {}; rename one, or list the lanes "
                    "with their stage",
                    matrix.origin().path, quote(places.names()[index]), places.source()));
  }
}

void read_matrix_lanes(TableInput& input, const LaneSource& source, const Matrix& prices,
                       transport::Instance& instance) {
  const Matrix* distances = source.matrix("distances");
  const bool by_distance = &prices == distances;
  if (distances == nullptr) refuse_rates(input, prices.origin());
  if (&prices == source.matrix("costs"))
    input.remarks().notes.push_back(prices.origin().path + ": read as costs for each unit");
  const Rates rates(input, instance, !by_distance);
  const Matrix* charges = source.matrix("fixed_costs");
  int between_distributors = 0;
  for (int from = 0; from < instance.senders(); ++from) {
    for (int to = instance.plants; to < instance.size(); ++to) {
      const auto amount = from == to ? std::nullopt : prices.amount(from, to - instance.plants);
      if (!amount) continue;
      if (instance.is_distributor(from) && instance.is_distributor(to)) {
        ++between_distributors;
        continue;
      }
      instance.lanes.push_back({from, to, by_distance ? 0 : *amount});
      if (distances != nullptr) {
        const auto distance = distances->amount(from, to - instance.plants);
        const double rate = rates.into(to, instance);
        if (rate > 0 && !distance) distances->fail(from, to - instance.plants, kRateNeedsDistance);
        instance.lanes.back().unit_cost += rate * distance.value_or(0);
        instance.lane_distances.push_back(distance.value_or(kMissing));
      }
      if (charges != nullptr)
        instance.lanes.back().fixed_cost = charges->amount(from, to - instance.plants).value_or(0);
    }
  }
  if (between_distributors == 0) return;
  input.warn(
      fmt::format("{}: {} cells are not read, since no lane leads from one distributor to another",
                  prices.origin().path, between_distributors));
}

std::vector<const Table*> tables_of(const std::vector<PlaceTable>& tiers) {
  std::vector<const Table*> tables;
  for (const PlaceTable& tier : tiers) tables.push_back(&tier.table);
  return tables;
}

void read_drawn_lanes(TableInput& input, const std::vector<PlaceTable>& tiers,
                      transport::Instance& instance) {
  const Rates rates(input, instance);
  instance.map = {
      *read_coordinates(tables_of(tiers), "a " + input.title("lanes"), input.remarks().warnings),
      rates.outbound, rates.inbound};
  for (const PlaceTable& tier : std::span(tiers).first(tiers.size() - 1))
    refuse_missing_fixed_cost(tier.table, std::vector<bool>(tier.table.rows(), true));
  instance.draw_lanes();
}

void read_transport_lanes(TableInput& input, const std::vector<PlaceTable>& tiers,
                          transport::Instance& instance) {
  const NameIndex senders = joined_names(std::span(tiers).first(tiers.size() - 1));
  const NameIndex receivers = joined_names(std::span(tiers).subspan(1));
  const std::string prices = input.has("unit_costs") ? "unit_costs"
                             : input.has("costs")    ? "costs"
                                                     : "distances";
  std::vector<std::string> wanted{prices};
  if (input.has(prices)) wanted.emplace_back("fixed_costs");
  if (prices != "distances") wanted.emplace_back("distances");
  const LaneSource source(input, wanted, senders, receivers);
  if (source.list) {
    read_listed_lanes(input, *source.list, tiers, instance);
  } else if (const Matrix* matrix = source.matrix(prices)) {
    refuse_shared_names(senders, *matrix);
    refuse_shared_names(receivers, *matrix);
    read_matrix_lanes(input, source, *matrix, instance);
  } else {
    return read_drawn_lanes(input, tiers, instance);
  }

  // They cannot change the result, so a fault in them is only a note.
  instance.geometry = read_coordinates(tables_of(tiers), "", input.remarks().notes);

  std::vector<bool> is_used(instance.size());
  for (const transport::Lane& lane : instance.lanes) {
    is_used[lane.from] = true;
    if (lane.to >= instance.senders()) is_used[lane.to] = true;
  }
  for (const PlaceTable& tier : tiers) {
    const auto first = is_used.begin() + tier.first_place;
    const std::vector<bool> has_lanes(first, first + tier.table.rows());
    const bool are_sites = &tier != &tiers.back();
    if (are_sites) refuse_missing_fixed_cost(tier.table, has_lanes);
    warn_of_places_without_lanes(tier.table, tier.names, has_lanes, are_sites,
                                 input.remarks().warnings);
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
  std::vector<PlaceTable> tiers;
  tiers.push_back(add_sites(input.table("plants"), "supply", instance));
  instance.plants = instance.size();
  if (input.has("distributors"))
    tiers.push_back(add_sites(input.table("distributors"), "capacity", instance));
  instance.distributors = instance.size() - instance.plants;
  tiers.push_back(add_retailers(input, instance));
  read_transport_lanes(input, tiers, instance);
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
