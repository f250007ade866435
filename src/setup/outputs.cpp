#include "src/setup/outputs.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"
#include "src/setup/configuration.hpp"

namespace atta {

std::optional<io::TableOutput> check_outputs(const Settings& settings,
                                             const std::set<std::string>& problems,
                                             std::vector<std::string> tables) {
  using Permit = io::WritePermit;
  if (settings.resume && settings.checkpoint.empty())
    throw InputError("--resume needs --checkpoint PATH");
  for (const std::string& problem : problems) {
    for (const std::string& name : io::problem_kind(problem).solution_tables) {
      io::add_new(tables, {name});
      if (problems.size() > 1) tables.push_back(fmt::format("{}_{}", problem, name));
    }
  }
  Permit permit(settings.overwrite);
  std::optional<io::TableOutput> output;
  if (!settings.tables.empty()) output.emplace(settings.tables, std::move(tables), permit);
  if (!settings.out.empty()) permit.claim(settings.out, Permit::kResult);
  if (!settings.checkpoint.empty())
    permit.claim(settings.checkpoint,
                 settings.resume ? Permit::kResumedCheckpoint : Permit::kNewCheckpoint);
  return output;
}

std::filesystem::path scratch_folder(const Settings& settings) {
  for (const std::string& output : {settings.out, settings.checkpoint, settings.tables}) {
    if (!output.empty()) return std::filesystem::absolute(output).parent_path();
  }
  std::error_code error;
  return std::filesystem::temp_directory_path(error);
}

std::unique_ptr<io::CheckpointFile> checkpoint_to_resume(const Settings& settings) {
  if (!settings.resume || !io::is_checkpoint(settings.checkpoint)) return nullptr;
  return std::make_unique<io::CheckpointFile>(settings.checkpoint);
}

std::vector<std::string> open_checkpoint(const Settings& settings, const io::CheckpointLabel& label,
                                         io::Warnings& warnings) {
  const auto checkpoint = checkpoint_to_resume(settings);
  if (!checkpoint) return {};
  checkpoint->require(label);
  return checkpoint->all_frames(warnings);
}

// The command meets any error here again, and reports it. A pipe can be read only once.
void take_defaults_of_checkpoint(const World& world, const std::filesystem::path& file,
                                 std::map<std::string, std::string>& flags) {
  bool has_former = false;
  const auto look = [&] {
    Settings settings;
    const auto toml =
        std::filesystem::is_regular_file(file) ? io::TomlValue::read(file) : io::TomlValue();
    if (const auto* solver = toml.find("solver"))
      apply_table(*solver, file.parent_path(), false, settings);
    apply_flags(flags, settings);
    const auto checkpoint = checkpoint_to_resume(settings);
    has_former = checkpoint && checkpoint->label().work.has_former_defaults();
  };
  if (world.is_root()) Failure::of(look);
  if (world.from_root(has_former ? 1 : 0) != 0) flags[kFormerDefaults] = "";
}

}  // namespace atta
