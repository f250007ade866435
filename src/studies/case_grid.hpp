#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/text/toml_file.hpp"

namespace atta {

inline constexpr std::size_t kMostRuns = 1'000'000;

/// Each of a study's listed cases with each point of its grid, worked out when asked for. The last
/// key varies fastest.
class CaseGrid {
 public:
  using Assignments = std::vector<std::pair<std::string, const io::TomlValue*>>;

  /// The study's table must outlive this. Throws InputError.
  explicit CaseGrid(const io::TomlValue& study);

  int size() const { return static_cast<int>(listed_.size() * points_); }
  Assignments at(int index) const;

 private:
  std::vector<Assignments> listed_;
  Assignments axes_;  ///< each with its list of values
  std::size_t points_ = 1;
};

}  // namespace atta
