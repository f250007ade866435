#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace atta::io {

/// All that is wrong with an input, for one refusal. An error allows no reading, and a doubt
/// several. Each says where it is and what settles it.
class Faults {
 public:
  using Wording = std::function<std::string()>;

  /// For input whose reader cannot go on after an error.
  bool throws_at_once = false;

  void add(std::string error);
  /// Of a kind, such as "in column 2 of lanes.csv", only the first few are worded.
  void add(const std::string& kind, const Wording& error);
  void doubt(std::string doubt);
  void doubt(const std::string& kind, const Wording& doubt);

  bool has_errors() const { return !errors_.lines.empty(); }
  std::vector<std::string> take_doubts();
  /// Throws InputError with a line for each, if there are any. `keys_place` is where keys go.
  void refuse(std::string_view keys_place) const;

 private:
  struct List {
    void add(const std::string& kind, const Wording& wording);
    std::vector<std::string> with_counts() const;

    std::vector<std::string> lines;
    std::map<std::string, std::size_t> counts;
  };

  List errors_;
  List doubts_;
};

/// Advice as it must be typed: a key with a value in TOML, and a flag with one word of a shell.
std::string key_advice(std::string_view key, std::string_view value);
std::string flag_advice(std::string_view flag, std::string_view word);
std::string toml_string(std::string_view text);
/// For the key columns.TABLE.KEY.
std::string columns_advice(std::string_view table, std::string_view key, std::string_view value);
/// The key that settles any doubt about a name.
std::string as_written_advice(std::string_view name);

}  // namespace atta::io
