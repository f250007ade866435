#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atta::io {

/// Decides whether a path may be written, for every command. Nothing that the process has read ever
/// may. A file that is there must be atta's own earlier output of the same kind, unless the user
/// said --overwrite. Each refusal is an InputError, and so is a path that cannot be written.
class WritePermit {
 public:
  enum Kind {
    kResult,
    kWorkbook,
    kLinearModel,
    kTable,  ///< in a TableFolder
    kNewCheckpoint,
    kResumedCheckpoint,  ///< its label must still show that it is of this work
    kInput,              ///< a generated one, which its user may have edited since
  };

  explicit WritePermit(bool overwrite) : overwrite_(overwrite) {}

  /// Changes nothing. One permit gives a path only once.
  void claim(const std::filesystem::path& path, Kind kind);

 private:
  bool overwrite_;
  std::vector<std::filesystem::path> claimed_;
};

}  // namespace atta::io
