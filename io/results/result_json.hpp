#pragma once

#include <string>

#include "io/model.hpp"
#include "io/results/baseline.hpp"
#include "io/results/run_record.hpp"
#include "io/results/solution_file.hpp"

namespace atta::io {

/// Each of these is one line, as docs/commands.md describes it. `comparison` may be null.
std::string result_json(const Model& model, const RunSummary& run, std::uint64_t seed,
                        const Remarks& remarks, const Comparison* comparison);
std::string check_json(const Model& model, const CheckedSolution& checked, const Remarks& remarks);
std::string attributes_json(const Attributes& attributes);

}  // namespace atta::io
