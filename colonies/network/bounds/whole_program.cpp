#include "colonies/network/bounds/whole_program.hpp"

#include <numeric>

namespace atta::network {

Subproblem::Outcome solve_whole(const Preprocessing& preprocessing, const Valuation& start,
                                int nodes, const Deadline& deadline) {
  const Program& program = preprocessing.program;
  const std::vector<Status>& statuses = preprocessing.root.statuses;
  const Valuation base = with_sites(program, statuses);
  std::vector<int> arcs(program.first_gate);
  std::iota(arcs.begin(), arcs.end(), 0);
  const double usual_cost = start.cost < kInfinity ? start.cost : preprocessing.root.bound;
  return Subproblem(*preprocessing.network, program, base,
                    {std::move(arcs), statuses, usual_cost, {}, preprocessing.covers})
      .solve(start, {deadline, nodes, 1e-12});
}

}  // namespace atta::network
