#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace atta::io {

/// A mixed-integer linear model, written as it is built, in the LP format that MIP solvers read.
class LinearModel {
 public:
  struct Term {
    double coefficient;
    std::string variable;
  };
  using Sum = std::vector<Term>;

  /// Users' names go into comments only, since the format allows few characters.
  void comment(const std::string& text);
  /// Variables are continuous and not negative unless they are binary.
  void binary(const std::string& variable);
  void minimise(double coefficient, const std::string& variable);
  /// `relation` is "<=", "=" or ">=".
  void require(const std::string& name, const Sum& sum, const char* relation, double limit);

  /// Its first line is a comment with a checksum of the rest.
  std::string text() const;
  /// Whether the file holds such a text, unedited.
  static bool is_as_written(const std::filesystem::path& path);

 private:
  std::string comments_;
  Sum objective_;
  std::string constraints_;
  std::string binaries_;
};

}  // namespace atta::io
