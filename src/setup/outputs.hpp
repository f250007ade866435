// A command's result file, tables and checkpoint. These throw InputError.
#pragma once

#include <set>

#include "io/results/checkpoint_file.hpp"
#include "io/results/table_output.hpp"
#include "src/islands/world.hpp"
#include "src/setup/settings.hpp"

namespace atta {

/// Once all inputs are read, refuses an output that may not or could not be written later. `tables`
/// are the work's own, beside those of the problems' solutions. Returns where they go, if anywhere.
std::optional<io::TableOutput> check_outputs(const Settings& settings,
                                             const std::set<std::string>& problems,
                                             std::vector<std::string> tables);

/// For what is too large for memory: beside an output, since a node's own disk may be tiny.
std::filesystem::path scratch_folder(const Settings& settings);

/// Null unless the settings ask to resume and there is one.
std::unique_ptr<io::CheckpointFile> checkpoint_to_resume(const Settings& settings);
/// Its frames, if there is one and it has this label.
std::vector<std::string> open_checkpoint(const Settings& settings, const io::CheckpointLabel& label,
                                         io::Warnings& warnings);

/// Collective, and does not throw. Adds kFormerDefaults to the flags if they, with the [solver]
/// table of the file, resume a checkpoint that has those.
void take_defaults_of_checkpoint(const World& world, const std::filesystem::path& file,
                                 std::map<std::string, std::string>& flags);

}  // namespace atta
