#include "colonies/network/moves/recombination.hpp"

#include <algorithm>

#include "colonies/network/moves/kernel.hpp"
#include "colonies/network/moves/subproblem.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {

Valuation recombine(const Preprocessing& preprocessing, const Valuation& first,
                    const Valuation& second, const Deadline& deadline) {
  const Program& program = preprocessing.program;
  Valuation both;
  std::ranges::set_union(first.values, second.values, std::back_inserter(both.values), {},
                         &Valuation::Value::column, &Valuation::Value::column);
  std::vector<Status> statuses;
  for (int site = 0; site < preprocessing.network->sites(); ++site) {
    const int open = program.open_column(site);
    statuses.push_back(first[open] != second[open] ? Status::kFree
                       : first[open] > 0           ? Status::kOpen
                                                   : Status::kClosed);
  }
  std::vector<int> heads;
  for (const Valuation::Value& own : both.values) {
    if (program.columns[own.column].head >= 0) heads.push_back(program.columns[own.column].head);
  }
  const Kernel kernel{
      program, preprocessing.regrets, statuses, both, 1, 0, -1, [&](const Column& arc) {
        return arc.kind != Column::kBundle || both[program.number_of(arc)] > 0;
      }};
  const auto is_shared = [&](const Column& gate) {
    return first[program.number_of(gate)] == second[program.number_of(gate)];
  };
  const Subproblem part(*preprocessing.network, program, first,
                        {kernel.arcs_behind(std::move(heads)), statuses, first.cost, is_shared,
                         preprocessing.covers});
  Valuation found = part.solve(first, {deadline, MoveTuning::kNodes, MoveTuning::kGap, true}).found;
  return found.cost < first.cost ? found : first;
}

}  // namespace atta::network
