#include "io/transport/transport_lanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "colonies/core/error.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/tables/coordinates.hpp"

namespace atta::io {
namespace {

using Tiers = std::vector<PlaceTable>;
using Stage = std::pair<int, int>;

constexpr std::array<Stage, 3> kStages{{{0, 2}, {0, 1}, {1, 2}}};

/// The names of several tiers, each with the places that have it.
struct Towns {
  explicit Towns(const std::vector<const PlaceTable*>& tiers)
      : names(joined_names(tiers)), places(names.names().size()) {
    for (const PlaceTable* tier : tiers) {
      for (int row = 0; row < std::ssize(tier->names.names()); ++row)
        places[*names.find(tier->names.names()[row])].push_back(tier->first_place + row);
    }
  }

  static NameIndex joined_names(const std::vector<const PlaceTable*>& tiers) {
    std::vector<const NameIndex*> parts(tiers.size());
    std::ranges::transform(tiers, parts.begin(),
                           [](const PlaceTable* tier) { return &tier->names; });
    return NameIndex::joined(parts);
  }

  NameIndex names;
  std::vector<std::vector<int>> places;
};

/// As its `stage` says, or else as its names allow. The index is among kStages.
int stage_of_lane(const Table& table, int row, const Tiers& tiers) {
  const auto stage = table.optional_number(row, "stage");
  const bool is_valid = !stage || *stage == 0 || *stage == 1 || (*stage == 2 && tiers.size() > 2);
  if (!is_valid)
    table.fault(
        row, "stage",
        tiers.size() > 2 ? "it must be 0, 1 or 2" : "without distributors it must be 0 or 1");
  if (tiers.size() == 2) return 1;
  if (stage && is_valid) return static_cast<int>(*stage);
  const std::string_view from = table.text(row, "from");
  const std::string_view to = table.text(row, "to");
  for (const bool is_loose : {false, true}) {
    const auto has = [&](int tier, std::string_view name) {
      return (is_loose ? tiers[tier].names.find_loosely(name) : tiers[tier].names.find(name))
          .has_value();
    };
    for (const auto& [start, end] : {std::pair(from, to), std::pair(to, from)}) {
      const bool first = has(0, start) && has(1, end);
      const bool second = has(1, start) && has(2, end);
      if (first && second)
        table.fault(row, "from", "these names fit both stages; add a column 'stage' with 1 or 2");
      if (first || second) return first ? 1 : 2;
      if (has(0, start) && has(2, end)) return 0;
    }
  }
  if (tiers[1].names.find(from) && tiers[1].names.find(to))
    table.fault(row, "to", "a lane between distributors needs the problem 'network'");
  return tiers[1].names.find(from) || tiers[2].names.find(to) ? 2 : 1;
}

/// What a unit costs for each distance. A lane with a unit cost pays only a rate that is stated.
struct Rates {
  Rates(TableInput& input, const transport::Instance& instance)
      : outbound(input.amount("cost_per_distance", kUnitPrice)),
        inbound(input.amount("inbound_cost_per_distance", kUnitPrice)) {
    if (inbound && instance.distributors == 0)
      input.parameter("inbound_cost_per_distance")
          ->fail("this needs a " + input.title("distributors"));
  }

  double into(int place, const transport::Instance& instance, bool has_cost) const {
    return (instance.is_distributor(place) && inbound ? inbound : outbound)
        .value_or(has_cost ? 0 : 1);
  }

  std::optional<double> outbound;
  std::optional<double> inbound;
};

class LaneReader {
 public:
  LaneReader(TableInput& input, const Tiers& tiers, transport::Instance& instance)
      : input_(input), tiers_(tiers), instance_(instance), rates_(input, instance) {}

  /// False if the input has neither a list nor a matrix.
  bool read() {
    const bool has_inbound = tiers_.size() > 2 && !input_.has("lanes") &&
                             !input_.has_former_defaults() &&
                             (input_.has("inbound_costs") || input_.has("inbound_distances"));
    std::vector<const PlaceTable*> starts;
    std::vector<const PlaceTable*> stops;
    for (const PlaceTable& tier : tiers_) {
      if (&tier != &tiers_.back()) starts.push_back(&tier);
      if (&tier != &tiers_.front() && (!has_inbound || &tier == &tiers_.back()))
        stops.push_back(&tier);
    }
    Towns senders(starts);
    // Beside a matrix of their own, plants have direct lanes only by names that no distributor has.
    for (std::vector<int>& places : senders.places)
      places.erase(places.begin(), places.end() - (has_inbound ? 1 : std::ssize(places)));
    const Towns receivers(stops);
    const Ends ends(senders.names, receivers.names);
    std::vector<std::string> wanted{input_.has("unit_costs") ? "unit_costs" : "costs", "distances"};
    if (input_.has(wanted[0]) || input_.has(wanted[1])) wanted.emplace_back("fixed_costs");
    const LaneSource source(input_, wanted, ends);
    if (!source.exists()) return false;
    if (has_inbound) read_inbound();
    if (source.list != nullptr) {
      read_list(source, ends);
    } else {
      read_matrices(source, senders, receivers);
    }
    if (has_distances_) return true;
    instance_.lane_distances.clear();
    for (const char* rate : {"cost_per_distance", "inbound_cost_per_distance"}) {
      if (const TomlValue* value = input_.parameter(rate))
        value->fail(fmt::format("'{}' is for distances, but the lanes have only costs", rate));
    }
    return true;
  }

  const Rates& rates() const { return rates_; }

 private:
  /// False if it lacks the distance that its rate needs. `distance` is kMissing for a gap.
  bool add(transport::Lane lane, bool has_cost, double distance) {
    const double rate = rates_.into(lane.to, instance_, has_cost);
    lane.unit_cost += std::isnan(distance) ? 0 : rate * distance;
    instance_.lanes.push_back(lane);
    instance_.lane_distances.push_back(distance);
    return !std::isnan(distance) || rate == 0;
  }

  std::vector<Leg> legs_of(const Table& table) const {
    std::array<std::vector<int>, kStages.size()> rows;
    for (int row = 0; row < table.rows(); ++row)
      rows[stage_of_lane(table, row, tiers_)].push_back(row);
    std::vector<Leg> legs;
    for (std::size_t stage = 0; stage < rows.size(); ++stage) {
      if (rows[stage].empty()) continue;
      const PlaceTable& start = tiers_[kStages[stage].first];
      const PlaceTable& end = tiers_[kStages[stage].second];
      const TableSpec& spec = input_.spec("lanes");
      const LaneList list(table, spec, spec.one_of, {start.names, end.names}, &rows[stage]);
      for (const Leg& leg : list.legs())
        legs.push_back({leg.row, start.first_place + leg.sender, end.first_place + leg.receiver});
    }
    if (!std::ranges::is_sorted(legs, {}, &Leg::row)) std::ranges::stable_sort(legs, {}, &Leg::row);
    return legs;
  }

  void read_list(const LaneSource& source, const Ends& ends) {
    const Table& table = *source.list;
    const Matrix* distances = source.matrix("distance");
    const bool has_costs = table.has("unit_cost");
    has_distances_ = table.has("distance") || distances != nullptr;
    const char* price = has_costs ? "unit_cost" : "distance";
    const std::vector<Leg> legs = legs_of(table);
    for (const auto [row, from, to] : legs) {
      if (row == Leg::kNoRow) {
        add({from, to}, false, 0);
        if (table.has("capacity")) instance_.lane_capacities.push_back(kInfinity);
        continue;
      }
      const auto distance =
          distances == nullptr
              ? table.optional_amount(row, "distance")
              : distances->amount(*ends.senders().find(instance_.places[from].name),
                                  *ends.receivers().find(instance_.places[to].name));
      const auto cost = table.optional_amount(row, "unit_cost");
      if (has_costs ? !cost : !distance) {
        if (!table.says_none(row, price) && !table.cell(row, "fixed_cost").empty())
          table.fault(
              row, price,
              "the cell is empty, but the lane has a fixed cost; write 0, or NA for no lane");
        continue;
      }
      if (table.says_none(row, "fixed_cost"))
        table.fault(row, "fixed_cost", "write 0 for no charge, or leave the lane out");
      if (!add({from, to, cost.value_or(0), table.optional_amount(row, "fixed_cost").value_or(0)},
               has_costs, distance.value_or(kMissing)) &&
          has_distances_)
        table.fault(row, "distance", kRateNeedsDistance);
      if (table.has("capacity"))
        instance_.lane_capacities.push_back(
            table.optional_amount(row, "capacity").value_or(kInfinity));
    }
    note_gaps(table, static_cast<int>(legs.size() - instance_.lanes.size()), "lane");
  }

  void read_inbound() {
    const Towns plants({tiers_.data()});
    const Towns distributors({&tiers_[1]});
    const Ends ends(plants.names, distributors.names);
    read_matrices({input_, {"inbound_costs", "inbound_distances"}, ends}, plants, distributors);
  }

  /// A distance holds for all the places of two towns. A price must leave no doubt.
  void read_matrices(const LaneSource& source, const Towns& senders, const Towns& receivers) {
    const Matrix* costs = source.matrix("unit_cost");
    const Matrix* distances = source.matrix("distance");
    const Matrix* charges = source.matrix("fixed_cost");
    const Matrix* prices = costs != nullptr ? costs : distances;
    if (prices == nullptr) return;
    has_distances_ |= distances != nullptr;
    prices->for_each_pair([&](int sender, int receiver) {
      const auto amount = prices->amount(sender, receiver);
      if (!amount) return;
      int count = 0;
      for (const int from : senders.places[sender]) {
        for (const int to : receivers.places[receiver]) {
          if (instance_.is_distributor(from) && instance_.is_distributor(to)) continue;
          ++count;
          const double charge =
              charges != nullptr ? charges->amount(sender, receiver).value_or(0) : 0;
          const double distance = distances != nullptr
                                      ? distances->amount(sender, receiver).value_or(kMissing)
                                      : kMissing;
          if (!add({from, to, costs != nullptr ? *amount : 0, charge}, costs != nullptr,
                   distance) &&
              distances != nullptr)
            distances->fault(sender, receiver, kRateNeedsDistance);
        }
      }
      if (costs == nullptr || count == 1 || (count == 0 && costs->is_diagonal(sender, receiver)))
        return;
      input_.reader().faults.doubt("doubtful cells in " + costs->origin().title, [&] {
        return costs->place(sender, receiver) +
               (count == 0
                    ? ": a lane between distributors needs the problem 'network'; clear the cell"
                    : fmt::format(
                          ": these names fit several places; put the lanes into distributors in {}",
                          input_.title("inbound_costs")));
      });
    });
  }

  TableInput& input_;
  const Tiers& tiers_;
  transport::Instance& instance_;
  Rates rates_;
  bool has_distances_ = false;
};

}  // namespace

void read_transport_lanes(TableInput& input, const std::vector<PlaceTable>& tiers,
                          transport::Instance& instance) {
  std::vector<const Table*> tables(tiers.size());
  std::ranges::transform(tiers, tables.begin(), &PlaceTable::table);
  LaneReader reader(input, tiers, instance);
  if (reader.read()) {
    instance.geometry = coordinates_for_map(tables);
    return;
  }
  instance.map = {read_coordinates(tables, "a " + input.title("lanes")),
                  reader.rates().outbound.value_or(1), reader.rates().inbound};
  instance.draw_lanes();
}

}  // namespace atta::io
