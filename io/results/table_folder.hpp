#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "io/results/atomic_file.hpp"

namespace atta::io {

/// Replaces the files that atta wrote to a folder, all or none, and leaves its other files alone. A
/// hidden list there has their names and checksums, so a file that its user has edited is no longer
/// atta's. Throws InputError.
class TableFolder {
 public:
  /// Each has a list of its own, so that results never replace a generated input.
  enum Contents { kResults, kInput };

  TableFolder(std::filesystem::path folder, Contents contents);

  static bool is_result_table(const std::filesystem::path& file);

  /// The caller has a WritePermit for these two.
  AtomicFile& add(const std::string& name);
  void remove_unless_added(const std::string& name) { stale_.push_back(name); }

  /// Until then nothing has changed. The earlier run's other files go, unless this run read them.
  void commit();

 private:
  std::filesystem::path folder_;
  std::filesystem::path list_;
  std::map<std::string, AtomicFile> added_;
  std::vector<std::string> stale_;
};

}  // namespace atta::io
