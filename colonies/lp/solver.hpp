#pragma once

#include <memory>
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
  double gap = 1e-6;  ///< it stops when the cost is so near the bound
  /// Skips the work that pays only in long searches, such as strong branching and restarts.
  bool is_brief = false;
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
class Solver {
 public:
  enum Wholeness { kAsStated, kRelaxed };

  explicit Solver(const LinearModel& model, Wholeness wholeness = kAsStated);

  void set_bounds(Variable variable, double lower, double upper);
  void set_cost(Variable variable, double cost);
  /// Without whole variables, it starts from the last basis.
  Answer run(const SolveOptions& options = {});

 private:
  std::shared_ptr<void> highs_;
  std::size_t columns_;
  std::size_t rows_;
  bool has_whole_ = false;
  bool is_met_by_nothing_;
};

}  // namespace atta::lp
