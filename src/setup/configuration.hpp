#pragma once

#include <map>
#include <string>
#include <vector>

#include "colonies/core/problem.hpp"
#include "io/text/text_file.hpp"
#include "io/text/toml_file.hpp"
#include "src/islands/world.hpp"
#include "src/setup/settings.hpp"

namespace atta {

/// Among the flags, though no user gives it; see ReadOptions::former_defaults.
inline constexpr const char* kFormerDefaults = "former defaults";

// These throw InputError. Paths in a table are relative to `folder`.
void apply_table(const io::TomlValue& table, const std::filesystem::path& folder, bool colony_only,
                 Settings& settings);
void apply_flags(const std::map<std::string, std::string>& flags, Settings& settings);

/// For stopping and exchange. Returns whether no stopping rule was given.
bool choose_defaults(Settings& settings);
/// The rank's share of the cores, within what the environment grants.
int default_threads(const World& world);

/// With every default filled in. Throws InputError for a colony that the problem cannot run.
Settings resolved(Settings settings, const Problem& problem, int rank, int threads,
                  Backend backend);
/// A warning for each option that the algorithm does not use. Throws likewise.
io::Warnings idle_options(const Settings& settings, const Problem& problem);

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

 private:
  struct ColonyTable {
    Settings settings;
    std::string place;
  };

  Settings shared_;
  std::vector<ColonyTable> colonies_;
  bool has_default_stop_ = false;
};

}  // namespace atta
