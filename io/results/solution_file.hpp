#pragma once

#include <filesystem>
#include <optional>

#include "io/model.hpp"

namespace atta::io {

struct CheckedSolution {
  Solution solution;  ///< its cost is infinite if it breaks a constraint
  Evaluation evaluation;
  std::optional<double> stated_cost;
};

/// For a message; empty if nothing is violated.
std::string first_violation(const Evaluation& evaluation);

/// Reads a solution and costs it anew. It may be JSON, an HDF5 result, a benchmark's solution, or
/// tables in a file, a workbook or a folder. Throws InputError.
CheckedSolution check_solution_file(const Model& model, const std::filesystem::path& path,
                                    Remarks& remarks);

}  // namespace atta::io
