#include "colonies/transport/moves/lane_table.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "colonies/transport/moves/routing.hpp"

namespace atta::transport {
namespace {

/// Rows with too few lanes are filled up with senders that have none to them.
ChoiceTable choose_lanes(const Instance& instance, int width, std::span<const double> merits,
                         std::vector<int>& lanes) {
  const int rows = instance.size() - instance.plants;
  std::vector<std::vector<int>> into(rows);
  for (int lane = 0; lane < std::ssize(instance.lanes); ++lane)
    into[instance.lanes[lane].to - instance.plants].push_back(lane);
  std::size_t widest = 1;
  for (auto& own : into) {
    std::stable_sort(own.begin(), own.end(), [&](int a, int b) { return merits[a] > merits[b]; });
    if (width > 0) own.resize(std::min<std::size_t>(own.size(), width));
    widest = std::max(widest, own.size());
  }
  std::vector<std::int32_t> targets;
  for (const auto& own : into) {
    const auto first = std::ssize(targets);
    for (const int lane : own) targets.push_back(instance.lanes[lane].from);
    for (int sender = 0; targets.size() < first + widest; ++sender) {
      if (std::find(targets.begin() + first, targets.end(), sender) == targets.end())
        targets.push_back(sender);
    }
  }
  ChoiceTable table =
      ChoiceTable::listed(rows, instance.senders(), static_cast<int>(widest), targets);
  lanes.assign(table.cells(), -1);
  for (int row = 0; row < rows; ++row)
    std::copy(into[row].begin(), into[row].end(), &lanes[table.cell(row, 0)]);
  return table;
}

struct HostAnt {
  const LaneTable& table;
  const LaneTable::Draw& choose;
  std::vector<double> amounts;
  std::vector<double> flows;
  std::vector<int> order;
  OpenSet stocked;

  double left(int place) const { return amounts[place]; }
  int retailer(int turn, int other) {
    std::swap(order[turn], order[other]);
    return order[turn];
  }
  int draw(int place, int retailer) const { return choose(table.row_of(place), retailer, stocked); }
  void ship(int from, int to, double amount) {
    flows[table.cell(from, to)] += amount;
    if ((amounts[from] -= amount) == 0) close(from);
  }
  void close(int place) { stocked.close(place); }
};

}  // namespace

LaneTable::LaneTable(const Network& network, int width, std::span<const double> merits)
    : network_(&network), choices_(choose_lanes(network.instance(), width, merits, lanes_)) {}

std::ptrdiff_t LaneTable::cell(int from, int to) const {
  const int slot = choices_.slot_of(row_of(to), from);
  return slot < 0 ? -1 : static_cast<std::ptrdiff_t>(choices_.cell(row_of(to), slot));
}

std::optional<Flows> LaneTable::build(const Draw& draw, Random& random) const {
  const Instance& instance = network_->instance();
  const int retailers = instance.size() - instance.senders();
  HostAnt ant{*this, draw, network_->amounts(), std::vector<double>(choices_.cells()),
              std::vector<int>(retailers)};
  std::iota(ant.order.begin(), ant.order.end(), 0);
  ant.stocked.reset(instance.senders());
  for (int place = 0; place < instance.senders(); ++place) {
    if (ant.left(place) == 0) ant.close(place);
  }
  if (!route(instance.plants, instance.senders(), retailers, ant, random)) return std::nullopt;
  return plan_of(ant.flows);
}

std::optional<Flows> LaneTable::build(const Attraction& attraction, Random& random) const {
  const auto draw = [&](int row, int /*retailer*/, const OpenSet& open) {
    return attraction.choose_one(Selection::kRoulette, row, open, random);
  };
  return build(draw, random);
}

Flows LaneTable::plan_of(std::span<const double> by_cell) const {
  Flows flows;
  for (std::size_t cell = 0; cell < by_cell.size(); ++cell) {
    if (by_cell[cell] > 0) flows.push_back({lanes_[cell], by_cell[cell]});
  }
  return network_->completed(std::move(flows));
}

}  // namespace atta::transport
