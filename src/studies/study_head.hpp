#pragma once

#include <map>

#include "io/results/fingerprint.hpp"
#include "io/scenario.hpp"
#include "io/text/toml_file.hpp"
#include "src/setup/settings.hpp"

namespace atta {

using Flags = std::map<std::string, std::string>;

/// What the files of sweeps and plans have in common.
struct StudyHead {
  /// Flags override [solver], which may have none of the `refused` keys. Throws InputError.
  StudyHead(const std::filesystem::path& file, const Flags& flags,
            const std::vector<std::string>& refused, Settings defaults = {});

  io::TomlValue toml;
  std::filesystem::path folder;
  std::string input;  ///< empty if the file names none
  Settings settings;
};

/// Adds the changes of a key such as `scale = { demand = 2 }` or `"set.max_open" = 2`. A bare
/// number for `drift` is that of the main quantity. Returns false for a key whose verb is none of
/// these.
bool read_changes(const io::TomlValue& entry, const std::vector<std::string>& verbs,
                  std::vector<io::ScenarioChange>& changes);

/// Has the input read the columns by which these changes select rows.
void add_selectors(const std::vector<io::ScenarioChange>& changes, io::ReadOptions& reading);

/// These two throw InputError for a value of another kind, or out of range.
double real_in(const io::TomlValue& value, double least, double most);
int count_in(const io::TomlValue& value, int most);

/// With the settings that steer a search and stop it.
io::Fingerprint fingerprint_of(const Settings& settings);

/// Tells equal changes from different ones.
std::string changes_key(const std::vector<io::ScenarioChange>& changes);

}  // namespace atta
