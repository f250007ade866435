#pragma once

#include "io/results/study_file.hpp"

namespace atta::io {

/// What `sweep --json` prints, as one line.
std::string sweep_json(const StudyResults& results);

/// For each case its runs, and the mean, deviation and least of their costs, as aligned text.
std::string sweep_summary(const StudyResults& results);

}  // namespace atta::io
