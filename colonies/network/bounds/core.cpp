#include "colonies/network/bounds/core.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

class CorePacker {
 public:
  CorePacker(const CoreChoice& choice, double unit_cost, double temperature, Core& core)
      : choice_(choice),
        program_(choice.program),
        temperature_(temperature),
        heat_(temperature * unit_cost),
        core_(core),
        places_(program_.rows.size(), -1) {}

  void number_rows(const std::vector<bool>& is_needed) {
    const auto add_rows = [&](int first, int end, const auto& is_wanted) {
      for (int row = first; row < end; ++row) {
        if (is_wanted(row)) core_.rows.push_back(row);
      }
      return static_cast<int>(core_.rows.size());
    };
    const auto needed = [&](int row) {
      if (choice_.is_openness_given() && program_.rows[row].is_of_sites_alone()) return false;
      return is_needed[row] || program_.rows[row].limit < 0 ||
             program_.rows[row].kind == Row::kNeed || is_priced_out(row);
    };
    const auto is_contested = [&](int row) {
      return choice_.exact.is_contested[row - program_.first_order];
    };
    const int nodes = static_cast<int>(program_.heads.size());
    const int all = static_cast<int>(program_.rows.size());
    int first = 0;
    for (const int end : program_.block_ends) {
      const std::size_t before = core_.rows.size();
      const int block_end = add_rows(std::exchange(first, end), end, needed);
      if (!program_.is_cyclic) continue;
      core_.block_ends.push_back(block_end);
      std::ranges::sort(std::span(core_.rows).subspan(before),
                        [&](int node, int other) { return choice_.comes_before(node, other); });
    }
    core_.first_order = add_rows(first, program_.first_order, needed);
    core_.first_multiplier = add_rows(program_.first_order, nodes, std::not_fn(is_contested));
    head_count_ = add_rows(program_.first_order, nodes, is_contested);
    core_.first_bounded = add_rows(
        nodes, all, [&](int row) { return needed(row) && program_.rows[row].is_equation(); });
    add_rows(nodes, all, [&](int row) { return needed(row) && !program_.rows[row].is_equation(); });
    for (int place = 0; const int row : core_.rows) {
      core_.limits.push_back(choice_.exact.tolls.limit_of(program_, row));
      places_[row] = place++;
    }
  }

  void add_heads(const std::vector<bool>& is_kept) {
    for (const int row : std::span(core_.rows).first(head_count_)) {
      const Program::Head& head = program_.heads[row];
      const double heat = heat_ * (head.first < head.end ? program_.columns[head.first].weight : 1);
      const bool is_order = row >= program_.first_order;
      core_.heads.push_back({static_cast<int>(core_.arcs.size()),
                             is_order ? -1 : program_.rows[row].subject, static_cast<float>(heat)});
      if (is_order) core_.order_heat += heat / (head_count_ - core_.first_order);
      const bool is_divisible = is_order && program_.first_need_row(row) >= 0;
      if (is_divisible)
        core_.divisions.push_back(
            {places_[row], places_[program_.first_need_row(row)], {program_, row}});
      for (int arc = head.first; arc < head.end; ++arc) {
        if (is_kept[arc]) add_arc(arc);
      }
      if (std::ssize(core_.heads) > core_.first_multiplier && !is_divisible)
        add_way_out(head, is_kept);
    }
    core_.heads.push_back({static_cast<int>(core_.arcs.size()), -1, 0});
  }

  void add_singles() {
    const auto is_priced = [&](const Program::Entry& entry) { return places_[entry.row] >= 0; };
    for (int column = static_cast<int>(choice_.exact.regrets.size()); column < program_.size();
         ++column) {
      const Column& own = program_.columns[column];
      if (!choice_.can_be_used(column) ||
          (own.kind != Column::kOpen &&
           std::ranges::none_of(program_.entries_of(column), is_priced)))
        continue;
      add_single(own, own.upper);
      add_arc(column);
    }
    if (program_.is_cyclic && !choice_.is_for_a_batch()) {
      for (int arc = 0; arc < core_.heads[core_.first_order].first_arc; ++arc)
        add_round_trip(core_.columns[arc]);
    }
    core_.arcs.push_back({0, -1, static_cast<int>(core_.entries.size())});
  }

  /// Baskets that are hardly used come together, so that their tiles can often be passed over.
  void add_tiles() {
    if (bundles_.empty()) return;
    core_.quantities.assign(program_.baskets.begin(), program_.baskets.end());
    std::ranges::sort(bundles_);
    int filled = 0;
    for (const auto& [first_row, cells, regret, column, entry] : bundles_) {
      const Column& own = program_.columns[column];
      const int start = static_cast<int>(program_.basket_starts[own.head - program_.first_order]);
      if (filled % CoreView::Tile::kBaskets == 0 ||
          core_.tiles.back().first_dispatch != places_[first_row] ||
          core_.tiles.back().cells != cells) {
        core_.tiles.push_back({own.site, places_[first_row], cells, core_.row_count(), {}});
        std::ranges::fill(core_.tiles.back().starts, start);
        filled = 0;
      }
      core_.tiles.back().starts[filled] = start;
      core_.entries[entry].row = core_.tiles.back().first_row + filled++;
    }
  }

 private:
  /// Without its multiplier, a row's arcs that were left out might be the cheapest of all.
  bool is_priced_out(int row) const {
    const int gate = program_.rows[row].gate;
    return !program_.rows[row].is_node() && choice_.prices[row] != 0 &&
           (gate < 0 || choice_.statuses[program_.columns[gate].site] != Status::kClosed);
  }

  double cost_of(int column) const {
    return program_.columns[column].cost + choice_.exact.tolls.on_arc(program_, column);
  }

  void add_entries(std::span<const Program::Entry> entries) {
    for (const auto& [row, coefficient] : entries) {
      if (places_[row] >= 0)
        core_.entries.push_back({places_[row], static_cast<float>(coefficient)});
    }
  }

  void begin_arc(int column, double cost) {
    core_.columns.push_back(column);
    core_.arcs.push_back({static_cast<float>(cost), program_.columns[column].site,
                          static_cast<int>(core_.entries.size())});
  }

  void add_arc(int column) {
    const Column& own = program_.columns[column];
    begin_arc(column, cost_of(column));
    add_entries(program_.entries_of(column));
    if (own.basket_row < 0) return;
    if (program_.first_need_row(own.head) >= 0)
      return core_.divisions.back().first_dispatches.push_back(places_[own.basket_row]);
    bundles_.emplace_back(own.basket_row, program_.basket_of(own.head).size(),
                          choice_.exact.regrets[column], column, core_.entries.size());
    core_.entries.push_back({-1, 1});
  }

  /// Stands for the arcs that a contested order has lost, which its multiplier may not pass by
  /// much.
  void add_way_out(const Program::Head& order, const std::vector<bool>& is_kept) {
    double regret = kInfinity;
    for (int arc = order.first; arc < order.end; ++arc) {
      if (!is_kept[arc]) regret = std::min<double>(regret, choice_.exact.regrets[arc]);
    }
    if (regret == kInfinity) return;
    const double weight = program_.columns[order.first].weight;
    const double cost =
        std::max(choice_.prices[order.row],
                 choice_.exact.least_costs[order.row - program_.first_order] + regret * weight);
    core_.columns.push_back(-1);
    core_.arcs.push_back(
        {static_cast<float>(cost + RelaxationTuning::kWayOut * heat_ / temperature_ * weight), -1,
         static_cast<int>(core_.entries.size())});
  }

  void add_single(const Column& own, double upper) {
    const double heat = heat_ * own.weight;
    core_.has_gates |= own.kind > Column::kOpen;
    core_.singles.push_back(
        {static_cast<float>(upper),
         static_cast<float>(own.is_gate()
                                ? std::max({temperature_ * own.cost, heat, 0.01 * core_.order_heat})
                                : heat * std::min(1.0, std::sqrt(core_.order_heat / heat / upper))),
         own.kind == Column::kOpen});
  }

  /// Where a rule rewards a flow, it may pay to send goods there and back, which no path does.
  void add_round_trip(int arc) {
    const int tail = choice_.tail_within_block(arc);
    const auto is_reward = [](const Program::Entry& entry) { return entry.coefficient < 0; };
    if (tail < 0 || std::ranges::none_of(program_.entries_of(arc), is_reward)) return;
    for (int back = program_.heads[tail].first; back < program_.heads[tail].end; ++back) {
      if (choice_.tail_within_block(back) != program_.columns[arc].head) continue;
      add_single(program_.columns[arc],
                 std::min(program_.columns[arc].upper, program_.columns[back].upper));
      begin_arc(arc, cost_of(arc) + cost_of(back));
      for (const int way : {arc, back}) add_entries(program_.entries_of(way).subspan(1));
    }
  }

  const CoreChoice& choice_;
  const Program& program_;
  double temperature_;
  double heat_;  ///< that in money, for a unit of weight
  Core& core_;
  std::vector<int> places_;  ///< by the Program's row
  int head_count_ = 0;
  /// The first row and length of the basket, the regret, the column, and its entry for the tile's
  /// row.
  std::vector<std::tuple<int, int, float, int, std::size_t>> bundles_;
};

}  // namespace

Core::Core(const CoreChoice& choice, double unit_cost, double temperature,
           std::vector<bool>& is_kept) {
  CorePacker packer(choice, unit_cost, temperature, *this);
  packer.number_rows(choice.keep_arcs(is_kept));
  packer.add_heads(is_kept);
  packer.add_singles();
  packer.add_tiles();
}

std::vector<double> Core::multipliers_in(std::span<const double> prices) const {
  std::vector<double> multipliers;
  for (const int row : std::span(rows).subspan(first_multiplier))
    multipliers.push_back(prices[row]);
  return multipliers;
}

}  // namespace atta::network
