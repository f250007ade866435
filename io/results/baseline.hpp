#pragma once

#include <filesystem>

#include "io/model.hpp"
#include "io/switching.hpp"

namespace atta::io {

/// What is done today, for a result to be compared with. It may break limits and rules.
struct Baseline {
  std::string input;
  Evaluation evaluation;
  Layout layout;
  std::vector<DataTable> tables;  ///< as a solution's

  /// Reads what `check_solution_file` does. Throws InputError also for one that has no whole cost.
  static Baseline read(const Model& model, const std::string& path, Remarks& remarks);

  /// Why it is infeasible; empty if it is not.
  std::string fault() const;
};

/// A feasible solution beside a baseline.
struct Comparison {
  /// The baseline must outlive this.
  Comparison(const Model& model, const Baseline& today, const Solution& solution);

  const Baseline& baseline;
  Evaluation evaluation;  ///< of the solution
  /// The sites that open and close, and then each receiver, node or item whose links differ.
  std::vector<Switch> changes;

  double saving() const { return baseline.evaluation.cost - evaluation.cost; }
  std::vector<std::string> changed(const std::string& kind) const;

  DataTable change_table() const;
  /// Each part of the cost in the baseline and in the solution.
  DataTable cost_table() const;
};

}  // namespace atta::io
