#include <fmt/core.h>

#include "io/tables/name_index.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

struct Tier {
  NameIndex names;
  int first_place;
};

Tier add_tier(const Table& table, const char* amount, bool is_middle,
              transport::Instance& instance) {
  Tier tier{NameIndex::of(table), instance.size()};
  for (int row = 0; row < table.rows(); ++row) {
    instance.places.push_back(
        {tier.names.names()[row],
         is_middle ? table.optional_amount(row, amount).value_or(kInfinity)
                   : table.amount(row, amount),
         is_middle ? table.optional_amount(row, "fixed_cost").value_or(0) : 0});
  }
  return tier;
}

/// The tier that a lane starts from: as its `stage` says, or else as its names allow.
int starting_tier(const Table& table, int row, const std::vector<Tier>& tiers) {
  const int stages = static_cast<int>(tiers.size()) - 1;
  if (const auto stage = table.optional_number(row, "stage")) {
    if (*stage != 1 && *stage != stages)
      table.fail(row, "stage",
                 stages == 1 ? "without distributors it must be 1" : "it must be 1 or 2");
    return static_cast<int>(*stage) - 1;
  }
  if (stages == 1) return 0;
  const auto has = [&](int tier, const char* column) {
    return tiers[tier].names.find(table.text(row, column)).has_value();
  };
  const bool first = has(0, "from") && has(1, "to");
  const bool second = has(1, "from") && has(2, "to");
  if (first && second)
    table.fail(row, "from", "these names fit both stages; add a column 'stage' with 1 or 2");
  if (first || second) return first ? 0 : 1;
  if (has(0, "from") && has(2, "to"))
    table.fail(row, "to",
               "with distributors, a lane cannot lead from a plant straight to a retailer");
  return has(1, "from") || has(2, "to") ? 1 : 0;
}

}  // namespace

transport::Instance read_transport_tables(const TableFolder& folder) {
  constexpr auto kOptional = ColumnSpec::kOptional;
  folder.allow_parameters({});
  const ColumnSpec name{"name", ColumnSpec::kText};
  transport::Instance instance;
  std::vector tiers{
      add_tier(folder.table("plants.csv", {name, {"supply"}}), "supply", false, instance)};
  instance.plants = instance.size();
  const auto middle =
      folder.optional_table("distributors.csv", {name,
                                                 {"capacity", ColumnSpec::kNumber, kOptional},
                                                 {"fixed_cost", ColumnSpec::kNumber, kOptional}});
  if (middle) tiers.push_back(add_tier(*middle, "capacity", true, instance));
  instance.distributors = instance.size() - instance.plants;
  tiers.push_back(
      add_tier(folder.table("retailers.csv", {name, {"demand"}}), "demand", false, instance));

  const Table lanes = folder.table("lanes.csv", {{"from", ColumnSpec::kText},
                                                 {"to", ColumnSpec::kText},
                                                 {"unit_cost"},
                                                 {"fixed_cost"},
                                                 {"stage", ColumnSpec::kNumber, kOptional}});
  PairIndex pairs;
  for (int row = 0; row < lanes.rows(); ++row) {
    const Tier* ends = &tiers[starting_tier(lanes, row, tiers)];
    const int from = ends[0].first_place + ends[0].names.find(lanes, row, "from");
    const int to = ends[1].first_place + ends[1].names.find(lanes, row, "to");
    pairs.add(lanes, row, "to", from, to);
    instance.lanes.push_back(
        {from, to, lanes.amount(row, "unit_cost"), lanes.amount(row, "fixed_cost")});
  }
  return instance;
}

std::vector<DataTable> transport_tables(const transport::Instance& instance) {
  using transport::Place;
  std::vector<DataTable> tables;
  const auto add = [&](const char* file, const char* amount,
                       std::span<const Place> places) -> DataTable& {
    return tables.emplace_back(DataTable{file})
        .add("name", places, &Place::name)
        .add(amount, places,
             [](const Place& place) { return place.amount < kInfinity ? place.amount : kMissing; });
  };
  const std::span places(instance.places);
  const auto middle = places.subspan(instance.plants, instance.distributors);
  add("plants", "supply", places.first(instance.plants));
  if (!middle.empty())
    add("distributors", "capacity", middle).add("fixed_cost", middle, &Place::fixed_cost);
  add("retailers", "demand", places.subspan(instance.senders()));
  tables.emplace_back(DataTable{"lanes"})
      .add("stage", instance.lanes,
           [&](const transport::Lane& lane) { return instance.stage(lane); })
      .add("from", instance.lanes,
           [&](const transport::Lane& lane) { return places[lane.from].name; })
      .add("to", instance.lanes, [&](const transport::Lane& lane) { return places[lane.to].name; })
      .add("unit_cost", instance.lanes, &transport::Lane::unit_cost)
      .add("fixed_cost", instance.lanes, &transport::Lane::fixed_cost);
  return tables;
}

}  // namespace atta::io
