#pragma once

#include <optional>
#include <string>
#include <vector>

#include "colonies/sites/model/instance.hpp"

namespace atta::io {

/// What an input does not say itself.
struct ReadOptions {
  std::string format;              ///< may be empty if the content shows it
  std::optional<double> capacity;  ///< of every facility
  std::optional<sites::Sourcing> sourcing;
  std::string problem;  ///< likewise
  std::string keys;     ///< TOML, beside the input's own keys or in their place
  std::string ignore;   ///< columns, sheets and files, parted by commas or line ends
  /// Files that are read too, and so are no unread tables of the input.
  std::vector<std::string> solutions;
  std::vector<std::string> selectors;  ///< the columns by which scenarios will select rows
  bool spans_periods = false;          ///< so that it matters which costs recur
  /// Where the input is silent, it has the objective that checkpoints of formats 1 to 3 were made
  /// with. Work that was begun so goes on so.
  bool former_defaults = false;
};

}  // namespace atta::io
