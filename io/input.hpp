// Reading inputs, for programs that link the library.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "colonies/core/error.hpp"
#include "colonies/core/problem.hpp"
#include "colonies/sites/model/instance.hpp"

namespace atta {

/// As the program's options of these names.
struct InputOptions {
  std::string format;
  std::optional<double> capacity;
  std::optional<sites::Sourcing> sourcing;
  bool strict = false;
  std::string problem;
  std::string keys;
  std::string ignore;
};

struct Input {
  std::shared_ptr<const Problem> problem;
  std::vector<std::string> warnings;  ///< of options that have no effect
  std::vector<std::string> notes;     ///< harmless remarks on how it was read

  /// The problem as its own class, which has the instance and its names. Throws InputError if it is
  /// of another.
  template <class Wanted>
  const Wanted& as() const {
    if (const auto* own = dynamic_cast<const Wanted*>(problem.get())) return *own;
    throw InputError("the input is of the problem '" + problem->kind() +
                     "', which is another class");
  }
};

/// Reads a folder of tables, its problem.toml, a workbook or a benchmark file. Throws InputError
/// with the message that the program would print.
Input read_input(const std::filesystem::path& path, const InputOptions& options = {});

}  // namespace atta
