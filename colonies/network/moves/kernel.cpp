#include "colonies/network/moves/kernel.hpp"

#include <algorithm>

#include "colonies/siting/ranking.hpp"

namespace atta::network {

std::vector<int> Kernel::arcs_behind(std::vector<int> heads) const {
  std::vector<bool> is_in_use(program.columns.size());
  for (const Valuation::Value& own : base.values) is_in_use[own.column] = true;
  std::vector<bool> is_reached(program.heads.size());
  std::erase_if(heads, [&](int head) { return is_reached[head] || !(is_reached[head] = true); });

  std::vector<int> arcs;
  const auto take = [&](int arc) {
    arcs.push_back(arc);
    program.for_each_input(arc, [&](int row, double /*coefficient*/) {
      if (row >= program.first_order || is_reached[row]) return;
      is_reached[row] = true;
      heads.push_back(row);
    });
  };
  const auto is_allowed = [&](const Column& own) {
    return (own.site < 0 || statuses[own.site] != Status::kClosed) && (!admits || admits(own));
  };
  const auto appeal_of = [&](const Column& own) {
    if (appeals == nullptr) return 1.0;
    return own.gate >= 0 ? appeals->of_gate(own.gate - program.first_gate)
                         : appeals->of_lane(own.lane);
  };
  while (!heads.empty()) {
    const Program::Head& head = program.heads[heads.back()];
    heads.pop_back();
    if (head.row < program.first_order &&
        statuses[program.rows[head.row].subject] == Status::kClosed)
      continue;
    Ranking ready;
    Ranking venturous;
    for (int arc = head.first; arc < head.end; ++arc) {
      const Column& own = program.columns[arc];
      if (!is_allowed(own)) continue;
      const bool is_at_hand = own.lane < 0 && (own.gate < 0 || is_in_use[own.gate] || ventures > 0);
      if (is_in_use[arc] || is_at_hand || regrets[arc] <= margin) {
        take(arc);
      } else {
        const bool is_ready =
            is_in_use[program.open_column(own.site)] && (own.gate < 0 || is_in_use[own.gate]);
        (is_ready ? ready : venturous).add(arc, regrets[arc] / appeal_of(own));
      }
    }
    for (const int arc : ready.first(breadth)) take(arc);
    for (const int arc : venturous.first(ventures)) take(arc);
  }
  for (int stock = static_cast<int>(regrets.size()); stock < program.first_gate; ++stock) {
    if (is_reached[program.entries_of(stock)[0].row] && is_allowed(program.columns[stock]))
      arcs.push_back(stock);
  }
  std::ranges::sort(arcs);
  return arcs;
}

}  // namespace atta::network
