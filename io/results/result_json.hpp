#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "io/model.hpp"
#include "io/results/run_record.hpp"

namespace atta::io {

/// What `solve --json` prints, as one line.
std::string result_json(const Model& model, const RunSummary& run, std::uint64_t seed);

/// A solution from a file, costed against a model.
struct CheckedSolution {
  Solution solution;  ///< its cost is infinite if there are violations
  Evaluation evaluation;
  std::optional<double> stated_cost;
};

/// Takes what `solve --json` prints, its `solution` object alone, or the problem's own solution
/// format. Throws InputError if the file is none of these.
CheckedSolution check_solution_file(const Model& model, const std::filesystem::path& path);

/// What `check --json` prints, as one line.
std::string check_json(const Model& model, const CheckedSolution& checked);

/// As one object on one line.
std::string attributes_json(const Attributes& attributes);

}  // namespace atta::io
