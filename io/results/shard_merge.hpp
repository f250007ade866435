#pragma once

#include "io/results/study_file.hpp"

namespace atta::io {

/// Joins a sweep's shards in the order of their runs, without any regret. Throws InputError unless
/// they are of one study, and have no run twice.
StudyResults merge_sweep_files(const std::vector<std::string>& paths,
                               const std::shared_ptr<Spool>& spool);

}  // namespace atta::io
