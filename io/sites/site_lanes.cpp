#include "io/sites/site_lanes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/sites/site_tables.hpp"
#include "io/tables/coordinates.hpp"

namespace atta::io {
namespace {

int count_prices(const sites::Lane& lane) {
  return (lane.cost ? 1 : 0) + (lane.unit_cost ? 1 : 0) + (lane.truck_cost ? 1 : 0);
}

std::vector<sites::Lane> lanes_of_list(TableInput& input, const LaneSource& source,
                                       const Ends& ends) {
  const Table& table = *source.list;
  const TableSpec& spec = input.spec("lanes");
  const Matrix* distances = source.matrix("distance");
  std::vector<std::pair<const char*, std::optional<double> sites::Lane::*>> columns;
  std::ranges::copy_if(kLaneColumns, std::back_inserter(columns), [&](const auto& own) {
    return table.declares(own.first) && table.has(own.first);
  });
  const auto says_none = [&](int row) {
    return std::ranges::any_of(columns,
                               [&](const auto& own) { return table.says_none(row, own.first); });
  };
  const LaneList list(table, spec, spec.one_of, ends);
  std::vector<sites::Lane> lanes;
  lanes.reserve(list.legs().size());
  std::vector<int> unpriced;
  for (const Leg& leg : list.legs()) {
    sites::Lane lane{leg.sender, leg.receiver};
    for (const auto& [name, field] : columns)
      lane.*field = leg.row == Leg::kNoRow ? 0 : table.optional_amount(leg.row, name);
    if (distances != nullptr) lane.distance = distances->amount(leg.sender, leg.receiver);
    if (count_prices(lane) > 1)
      table.fault(leg.row, columns[0].first, "the lane has two costs; give one of them");
    if (distances != nullptr && !lane.distance && lane.has_price() &&
        input.parameter("cost_per_distance") != nullptr)
      distances->fault(leg.sender, leg.receiver, kRateNeedsDistance);
    if (!lane.has_price() && leg.row != Leg::kNoRow) {
      if (!lane.distance || says_none(leg.row)) continue;
      unpriced.push_back(leg.row);
    }
    lanes.push_back(lane);
  }
  if (input.parameter("cost_per_distance") != nullptr ||
      std::ranges::none_of(lanes, &sites::Lane::has_price))
    unpriced.clear();
  for (const int row : unpriced) {
    input.reader().faults.doubt("lanes without a price", [&] {
      return fmt::format(
          "{}: the cell is empty, though other lanes have a price; write it, or NA for no lane, or "
          "charge the distances of all lanes, as by {}",
          table.place(row, columns[0].first), key_advice("cost_per_distance", "1"));
    });
  }
  note_gaps(table, static_cast<int>(list.legs().size() - lanes.size()), "lane");
  return lanes;
}

/// A gap in any of the matrices is no lane.
std::vector<sites::Lane> lanes_of_matrices(const LaneSource& source) {
  std::vector<std::pair<const Matrix*, std::optional<double> sites::Lane::*>> parts;
  for (const auto& [name, field] : kLaneColumns) {
    if (const Matrix* matrix = source.matrix(name)) parts.emplace_back(matrix, field);
  }
  if (parts.size() > (source.matrix("distance") != nullptr ? 2 : 1))
    throw InputError(parts[0].first->origin().path +
                     ": there are unit_costs too; give one of them");
  std::vector<sites::Lane> lanes;
  parts[0].first->for_each_pair([&](int site, int customer) {
    sites::Lane lane{site, customer};
    bool exists = true;
    for (const auto& [matrix, field] : parts)
      exists &= (lane.*field = matrix->amount(site, customer)).has_value();
    if (exists) lanes.push_back(lane);
  });
  return lanes;
}

}  // namespace

void read_site_lanes(TableInput& input, const Table& sites, const Table& customers,
                     const Ends& ends, sites::Instance& instance) {
  const LaneSource source(input, {"distances", "unit_costs", "costs"}, ends);
  if (!source.exists()) {
    instance.geometry = read_coordinates({&sites, &customers}, "a " + input.title("lanes"));
    return;
  }
  instance.listed =
      source.list != nullptr ? lanes_of_list(input, source, ends) : lanes_of_matrices(source);
  const auto has_distance = [](const sites::Lane& lane) { return lane.distance.has_value(); };
  if (!instance.tariff.max_distance || std::ranges::all_of(*instance.listed, has_distance)) {
    instance.geometry = coordinates_for_map({&sites, &customers});
    return;
  }
  // For max_distance, a lane without a distance takes that of its ends.
  instance.geometry =
      read_coordinates({&sites, &customers}, "one for each lane, since max_distance is given");
  const UnitWord* unit = input.reader().units.base(Dimension::kLength);
  const bool is_in_km = instance.geometry->rule() == DistanceRule::kGreatCircle && unit != nullptr;
  const double factor = is_in_km ? find_unit("km")->in(*unit).value_or(1) : 1;
  for (sites::Lane& lane : *instance.listed) {
    if (lane.distance) continue;
    lane.distance = factor * instance.geometry->distance(lane.site, sites.rows() + lane.customer);
    lane.distance_is_given = false;
  }
}

}  // namespace atta::io
