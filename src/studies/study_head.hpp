#pragma once

#include <map>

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

/// Tells equal changes from different ones.
std::string changes_key(const std::vector<io::ScenarioChange>& changes);

}  // namespace atta
