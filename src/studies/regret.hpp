#pragma once

#include "io/results/study_file.hpp"
#include "src/studies/study.hpp"

namespace atta {

/// Costs each scenario's best design under every scenario, and adds the tables `regret` and
/// `designs`. Adds nothing if fewer than two scenarios have run, or the deadline passes.
void add_regret(Study& study, io::StudyResults& results, int threads, const Deadline& deadline);

}  // namespace atta
