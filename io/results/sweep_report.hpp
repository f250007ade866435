#pragma once

#include "io/results/study_file.hpp"

namespace atta::io {

/// Takes a text that may be long, piece by piece.
using Printer = std::function<void(const std::string&)>;

/// What `sweep --json` prints, as one line.
void print_sweep_json(const StudyResults& results, const Printer& print);

/// For each case its runs, and the mean, deviation and least of their costs, as aligned text.
void print_sweep_summary(const StudyResults& results, const Printer& print);

}  // namespace atta::io
