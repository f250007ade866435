#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace atta::io {

/// Of options and circumstances. They stop nothing unless the run is strict.
using Warnings = std::vector<std::string>;

/// What a user should know of how the input was read.
struct Remarks {
  Warnings warnings;
  std::vector<std::string> notes;             ///< harmless, such as a synonym that was understood
  std::map<std::string, std::string> labels;  ///< its `currency` and `unit`, where they are known
};

/// Throws InputError if `strict` and there is a warning.
void refuse_if_strict(bool strict, const Warnings& warnings);

/// Adds those lines that the list lacks.
inline void add_new(std::vector<std::string>& list, const std::vector<std::string>& lines) {
  for (const std::string& line : lines) {
    if (std::ranges::find(list, line) == list.end()) list.push_back(line);
  }
}

}  // namespace atta::io
