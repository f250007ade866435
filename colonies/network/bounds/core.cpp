#include "colonies/network/bounds/core.hpp"

#include <algorithm>

#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// Keeps so many of the eligible arcs, whose finite regrets are in `theirs`.
template <class IsEligible>
void keep_first(const Program::Head& head, std::span<const float> regrets, std::ptrdiff_t count,
                std::vector<float>& theirs, const IsEligible& is_eligible,
                std::vector<bool>& is_kept) {
  if (theirs.empty()) return;
  const auto last = theirs.begin() + std::min(count, std::ssize(theirs)) - 1;
  std::ranges::nth_element(theirs, last);
  for (int arc = head.first; arc < head.end; ++arc) {
    if (regrets[arc] <= *last && is_eligible(arc)) is_kept[arc] = true;
  }
}

/// Keeps the arcs of a regret up to `paying`, and some more: the more, the more are within the
/// margin.
void keep_cheapest(const Program::Head& head, std::span<const float> regrets, double paying,
                   double margin, std::vector<float>& scratch, std::vector<bool>& is_kept) {
  using Tuning = RelaxationTuning;
  scratch.clear();
  std::ranges::copy_if(regrets.subspan(head.first, head.end - head.first),
                       std::back_inserter(scratch),
                       [](float regret) { return regret < kInfinity; });
  const auto pays = std::ranges::count_if(scratch, [&](float regret) { return regret <= paying; });
  const auto near =
      std::ranges::count_if(scratch, [&](float regret) { return regret <= paying + margin; });
  const auto wanted =
      pays + std::min<std::ptrdiff_t>(2 * near - pays + Tuning::kSpareArcs,
                                      pays / Tuning::kPayingForASpareArc + Tuning::kMostSpareArcs);
  keep_first(
      head, regrets, wanted, scratch, [](int /*arc*/) { return true; }, is_kept);
}

/// Where the openness is given, the cheapest arcs may all be of sites that are hardly open.
template <class IsSure>
void keep_sure(const Program::Head& head, std::span<const float> regrets, const IsSure& is_sure,
               std::vector<float>& scratch, std::vector<bool>& is_kept) {
  scratch.clear();
  for (int arc = head.first; arc < head.end; ++arc) {
    if (regrets[arc] < kInfinity && is_sure(arc)) scratch.push_back(regrets[arc]);
  }
  keep_first(head, regrets, RelaxationTuning::kSureArcs, scratch, is_sure, is_kept);
}

bool can_be_used(const Program& program, std::span<const Status> statuses,
                 std::span<const double> prices, int single) {
  return statuses[program.columns[single].site] != Status::kClosed &&
         priced_cost(program, single, prices) < kInfinity;
}

/// Keeps arcs from the orders back, and returns by row whether they or the singles have it.
std::vector<bool> keep_arcs(const Program& program, std::span<const Status> statuses,
                            std::span<const double> prices, const Lagrangian& exact, double margin,
                            std::vector<bool>& is_kept) {
  std::vector<bool> is_needed(program.rows.size());
  std::vector<int> waiting;
  const auto need = [&](int row) {
    if (!is_needed[row] && program.rows[row].is_node()) waiting.push_back(row);
    is_needed[row] = program.rows[row].kind != Row::kSourcing;
  };
  const auto is_sure = [&](int arc) {
    return program.column_sites[arc] < 0 || exact.openness[program.column_sites[arc]] > 0.5;
  };
  const int first_single = static_cast<int>(exact.regrets.size());
  for (int order = program.first_order; order < std::ssize(program.heads); ++order) need(order);
  for (int column = first_single; column < program.size(); ++column) {
    if (!can_be_used(program, statuses, prices, column)) continue;
    // A gate's row is of no use without arcs, unless the gate alone can break it.
    for (const auto& [row, coefficient] : program.entries_of(column)) {
      if (coefficient > 0 || !program.columns[column].is_gate()) need(row);
    }
  }
  for (std::vector<float> scratch; !waiting.empty();) {
    const Program::Head& head = program.heads[waiting.back()];
    waiting.pop_back();
    double paying = 0;
    if (head.row >= program.first_order && head.first < head.end) {
      const int best =
          head.first + static_cast<int>(std::min_element(&exact.regrets[head.first],
                                                         &exact.regrets[head.end - 1] + 1) -
                                        &exact.regrets[head.first]);
      paying = std::max(0.0, prices[head.row] - priced_cost(program, best, prices) -
                                 exact.tolls.on_arc(program, best)) /
               program.columns[best].weight;
    }
    keep_cheapest(head, exact.regrets, paying, margin, scratch, is_kept);
    if (!exact.openness.empty()) keep_sure(head, exact.regrets, is_sure, scratch, is_kept);
    for (int arc = head.first; arc < head.end; ++arc) {
      if (!is_kept[arc]) continue;
      for (const Program::Entry& entry : program.entries_of(arc)) need(entry.row);
    }
  }
  return is_needed;
}

}  // namespace

Core::Core(const Program& program, std::span<const Status> statuses, std::span<const double> prices,
           const Lagrangian& exact, double margin, std::vector<bool>& is_kept) {
  const std::vector<bool> is_needed = keep_arcs(program, statuses, prices, exact, margin, is_kept);
  const auto add_rows = [&](int first, int end, const auto& is_wanted) {
    for (int row = first; row < end; ++row) {
      if (is_wanted(row)) rows.push_back(row);
    }
    return static_cast<int>(rows.size());
  };
  // Without its multiplier, a row's arcs that were left out might be the cheapest of all.
  const auto is_priced_out = [&](int row) {
    const int gate = program.rows[row].gate;
    return !program.rows[row].is_node() && prices[row] != 0 &&
           (gate < 0 || statuses[program.columns[gate].site] != Status::kClosed);
  };
  const auto needed = [&](int row) {
    if (!exact.openness.empty() && program.rows[row].is_of_sites_alone()) return false;
    return is_needed[row] || program.rows[row].limit < 0 || is_priced_out(row);
  };
  const auto is_contested = [&](int row) { return exact.is_contested[row - program.first_order]; };
  const int nodes = static_cast<int>(program.heads.size());
  const int all = static_cast<int>(program.rows.size());
  int first = 0;
  for (const int end : program.block_ends) {
    first_dispatch = add_rows(std::exchange(first, end), end, needed);
    if (program.is_cyclic) block_ends.push_back(first_dispatch);
  }
  first_order = add_rows(first, program.first_order, needed);
  first_multiplier = add_rows(program.first_order, nodes, std::not_fn(is_contested));
  const int head_count = add_rows(program.first_order, nodes, is_contested);
  first_bounded =
      add_rows(nodes, all, [&](int row) { return needed(row) && program.rows[row].is_equation(); });
  add_rows(nodes, all, [&](int row) { return needed(row) && !program.rows[row].is_equation(); });

  for (const int row : rows) limits.push_back(exact.tolls.limit_of(program, row));
  std::vector<int> places(all, -1);
  for (int place = 0; place < std::ssize(rows); ++place) places[rows[place]] = place;
  const auto add_arc = [&](int column) {
    const Column& own = program.columns[column];
    columns.push_back(column);
    arcs.push_back({static_cast<float>(own.cost + exact.tolls.on_arc(program, column)), own.site,
                    static_cast<int>(entries.size())});
    for (const auto& [row, coefficient] : program.entries_of(column)) {
      if (places[row] >= 0) entries.push_back({places[row], static_cast<float>(coefficient)});
    }
  };
  for (const int row : std::span(rows).first(head_count)) {
    const Program::Head& head = program.heads[row];
    heads.push_back(
        {static_cast<int>(arcs.size()),
         static_cast<float>(head.first < head.end ? program.columns[head.first].weight : 1)});
    for (int arc = head.first; arc < head.end; ++arc) {
      if (is_kept[arc]) add_arc(arc);
    }
  }
  heads.push_back({static_cast<int>(arcs.size()), 0});
  for (int column = static_cast<int>(exact.regrets.size()); column < program.size(); ++column) {
    const Column& own = program.columns[column];
    const auto is_priced = [&](const Program::Entry& entry) { return places[entry.row] >= 0; };
    if (!can_be_used(program, statuses, prices, column) ||
        (own.kind != Column::kOpen && std::ranges::none_of(program.entries_of(column), is_priced)))
      continue;
    singles.push_back({column, static_cast<float>(own.upper), static_cast<float>(own.weight)});
    add_arc(column);
  }
  arcs.push_back({0, -1, static_cast<int>(entries.size())});
}

}  // namespace atta::network
