#pragma once

#include "io/problem_kind.hpp"

namespace atta {

/// The options --set and --scale, each a list of NAME=VALUE.
struct InputChanges {
  std::vector<std::string> set;
  std::vector<std::string> scale;

  /// Reads the input, sets its values and then scales them. Throws InputError.
  std::unique_ptr<io::Model> read(const std::string& path, io::ReadOptions options,
                                  io::Remarks& remarks) const;
  /// Those that were given, as settings.
  io::Attributes describe() const;
};

}  // namespace atta
