#pragma once

#include <optional>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/lp/linear_model.hpp"

namespace atta::lp {

struct SolveOptions {
  /// HiGHS may pass it by seconds. A run that must repeat limits the nodes instead.
  Deadline deadline;
  std::optional<int> nodes;
  double relative_gap = 0;
  bool relaxed = false;       ///< no variable need be whole
  std::vector<double> start;  ///< a feasible value for each column, or none
};

struct Answer {
  enum class Status : std::uint8_t { kOptimal, kFeasible, kInfeasible, kUnknown };

  Status status = Status::kUnknown;
  double cost = kInfinity;
  double bound = -kInfinity;
  std::vector<double> values;  ///< by column, if it found any
  std::vector<double>
      prices;  ///< by row, of an optimum without whole variables: the cost of a unit more
};

/// By HiGHS, on the calling thread alone; several may call at once. Its tolerances are absolute, so
/// the model's numbers should be near 1, and the caller must check and cost what it gets.
Answer solve(const LinearModel& model, const SolveOptions& options = {});

}  // namespace atta::lp
