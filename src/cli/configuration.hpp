#pragma once

#include <map>
#include <string>
#include <vector>

#include "colonies/core/problem.hpp"
#include "io/text/text_file.hpp"
#include "src/cli/settings.hpp"

namespace atta {

/// The settings of a run. A [[colony]] table overrides the command line, which overrides [solver].
class Configuration {
 public:
  /// `flags` holds the options given on the command line, by name. `file` may be empty.
  Configuration(const std::map<std::string, std::string>& flags, const std::string& file);

  /// Before any [[colony]] table.
  const Settings& shared() const { return shared_; }
  bool has_default_stop() const { return has_default_stop_; }
  int colony_tables() const { return static_cast<int>(colonies_.size()); }

  /// Throws InputError for a colony that the problem cannot run, and warns of unused options.
  void validate(const Problem& problem, int ranks, io::Warnings& warnings) const;

  /// A rank's settings as they were given. Tables are dealt to the ranks in turn.
  const Settings& given(int rank) const {
    return colonies_.empty() ? shared_ : colonies_[rank % colonies_.size()].settings;
  }
  /// With every default filled in.
  Settings resolve(const Problem& problem, int rank, int default_threads, Backend backend) const;

 private:
  struct ColonyTable {
    Settings settings;
    std::string place;
  };

  void choose_defaults();

  Settings shared_;
  std::vector<ColonyTable> colonies_;
  bool has_default_stop_ = false;
};

}  // namespace atta
