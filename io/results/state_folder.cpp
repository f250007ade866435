#include "io/results/state_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <random>
#include <set>

#include "colonies/core/error.hpp"
#include "io/results/checkpoint_file.hpp"

namespace atta::io {
namespace {

/// No archive starts so.
constexpr std::string_view kReferenceMark = "file:";

std::string file_named_by(std::string_view reference) {
  return std::filesystem::path(reference.substr(kReferenceMark.size())).filename();
}

}  // namespace

StateFolder::StateFolder(const std::string& checkpoint, std::string family)
    : path_(checkpoint + ".states"), family_(std::move(family)) {}

void StateFolder::make() const { make_writable_folder(path_); }

std::string StateFolder::stow(int owner, std::string state) const {
  if (std::error_code error; !std::filesystem::is_directory(path_, error)) return state;
  std::random_device random;
  const std::string name =
      fmt::format("{}-{}-{:08x}{:08x}.state", family_, owner, random(), random());
  CheckpointWriter writer(path_ / name, {"state", {name}}, 1);
  writer.add(state);
  writer.commit();
  return std::string(kReferenceMark) + name;
}

bool StateFolder::is_reference(std::string_view frame) { return frame.starts_with(kReferenceMark); }

std::string StateFolder::fetch(std::string frame) const {
  if (!is_reference(frame)) return frame;
  const std::string name = file_named_by(frame);
  if (!is_checkpoint(path_ / name)) {
    throw InputError(fmt::format(
        "{}: this part of the checkpoint is missing or damaged; a checkpoint is moved together "
        "with its folder",
        (path_ / name).string()));
  }
  const CheckpointFile file(path_ / name);
  file.require({"state", {name}});
  Warnings harmless;
  return std::move(file.all_frames(harmless).at(0));
}

void StateFolder::remove(std::string_view frame) const {
  if (is_reference(frame)) unlink((path_ / file_named_by(frame)).c_str());
}

void StateFolder::keep_only(const std::vector<std::string>& frames) const {
  std::set<std::string> wanted;
  for (const std::string& frame : frames) {
    if (is_reference(frame)) wanted.insert(file_named_by(frame));
  }
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path_, error)) {
    const std::string name = entry.path().filename();
    const bool is_ours = (name.starts_with(family_ + '-') && name.ends_with(".state")) ||
                         (name.starts_with(".atta-") && name.ends_with(".tmp"));
    if (is_ours && !wanted.contains(name)) unlink(entry.path().c_str());
  }
}

void StateFolder::remove_if_empty() const { rmdir(path_.c_str()); }

}  // namespace atta::io
