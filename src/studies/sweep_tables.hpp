#pragma once

#include "io/results/study_file.hpp"
#include "src/studies/ledger.hpp"
#include "src/studies/sweep.hpp"

namespace atta {

/// The tables of the runs that have finished.
io::StudyResults sweep_tables(Study& study, const Ledger& ledger);

}  // namespace atta
