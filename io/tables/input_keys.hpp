// What an input says of itself: its problem.toml or sheet `problem`, and the options beside that.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/read_options.hpp"
#include "io/sheets/shelf.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/reading.hpp"
#include "io/text/toml_file.hpp"

namespace atta::io {

/// Those that every problem takes.
const std::vector<ParameterSpec>& common_keys();

/// Any key may stand at the top or under [parameters].
class InputKeys {
 public:
  /// `path` is the input as it was given. Throws InputError.
  InputKeys(const std::filesystem::path& path, Shelf& shelf, const ReadOptions& options,
            Reading& reading);

  /// Null if it is not given.
  const TomlValue* find(std::string_view key) const { return keys_.find(key); }

  /// Comes before the calls below. Refuses keys that the schema lacks, and tells the reading and
  /// the shelf what the common ones say.
  void declare(const Schema& schema, Shelf& shelf, Reading& reading);

  Mapping& mapping(const std::string& table) { return mappings_[table]; }
  bool ignores(const Shelf::Entry& entry) const;

 private:
  void read_notation(Shelf& shelf, Reading& reading) const;
  void read_units(Reading& reading) const;
  void read_mapping(const TomlValue& table, const Schema& schema, const Shelf& shelf);
  void ignore(const std::string& name, const Schema& schema, const Shelf& shelf);

  TomlValue keys_;
  std::vector<std::string> flagged_;  ///< by --ignore
  Mapping ignored_;                   ///< files and sheets
  std::map<std::string, Mapping> mappings_;
};

}  // namespace atta::io
