#pragma once

#include <functional>
#include <span>
#include <vector>

#include "colonies/lp/solver.hpp"
#include "colonies/network/model/site_limits.hpp"
#include "colonies/network/model/valuation.hpp"

namespace atta::network {

/// A part of a Program as a linear model, with all other columns at their values in a base.
class Subproblem {
 public:
  struct Scope {
    std::vector<int> arcs;                    ///< that are free, with the gates that they need
    std::span<const Status> statuses;         ///< the sites that are not free are as in the base
    double usual_cost = 1;                    ///< of a whole plan
    std::function<bool(const Column&)> pins;  ///< the gates that stay as they are; empty for none
    std::span<const SiteLimit> covers;        ///< from which HiGHS derives cuts
  };

  /// The references must outlive this.
  Subproblem(const Network& network, const Program& program, const Valuation& base, Scope scope);

  struct Outcome {
    Valuation found;            ///< infeasible if there is none
    double bound = -kInfinity;  ///< on all plans in the scope
    bool is_finished = false;
  };

  struct Rounded {
    Valuation found;           ///< infeasible if there is none
    bool is_possible = false;  ///< the linear relaxation has a solution
  };

  int columns() const { return static_cast<int>(columns_.size()); }
  int wholes() const;

  /// By branch and bound, from `start` if that is feasible and within the scope. The gap is a share
  /// of the usual cost.
  Outcome solve(const Valuation& start, lp::SolveOptions options) const;
  /// Rounds the linear relaxation, a few variables at a time. It is quick where `solve` is slow to
  /// find anything. Gates that the guide lacks count as far dearer than they are. For so many
  /// solves, it turns back from a rounding that costs much. A lane earns the subsidy on each unit
  /// of weight up to its least flow.
  Rounded dive(const Valuation& guide, int careful_trials, const Deadline& deadline,
               double subsidy = 0) const;

 private:
  struct Rounding {
    int variable;
    bool is_up;
    double sureness;
  };

  /// Of the fractional variables that go next, the surest first.
  std::vector<Rounding> roundings(std::span<const double> values) const;
  void free_gates(const Scope& scope);
  void add_rows(const Scope& scope);
  void add_covers(const Scope& scope);
  double unit_of(int column) const;
  Valuation valuation_of(std::span<const double> values) const;

  const Network& network_;
  const Program& program_;
  std::vector<int> columns_;
  std::vector<Valuation::Value> fixed_;
  std::size_t entries_ = 0;
  double fixed_cost_ = 0;
  double cost_unit_ = 1;
  bool is_broken_ = false;  ///< by the fixed columns alone
  lp::LinearModel model_;
};

}  // namespace atta::network
