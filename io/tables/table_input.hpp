#pragma once

#include <deque>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/input_columns.hpp"
#include "io/tables/input_keys.hpp"
#include "io/tables/table_reader.hpp"

namespace atta::io {

/// A problem as tables: a `problem.toml` and the files beside it, a workbook, or one file.
class TableInput {
 public:
  /// Takes the folder, its TOML file, or the file. The remarks must outlive this.
  TableInput(const std::filesystem::path& path, const ReadOptions& options, Remarks& remarks);
  /// From sheets that were made of a model's tables.
  TableInput(Shelf shelf, Remarks& remarks);

  const Shelf& shelf() const { return shelf_; }
  /// The value of `problem`; null if the input does not say.
  const TomlValue* problem() const { return keys_.find("problem"); }

  /// Comes before any of the calls below. Refuses keys that the schema lacks.
  void declare(Schema schema);
  const Schema& schema() const { return schema_; }
  const TableSpec& spec(const std::string& name) const { return schema_.table(name); }
  TableSpec list_spec(const std::string& name) const { return schema_.list_spec(name); }
  const Mapping& mapping(const std::string& name) { return keys_.mapping(name); }

  /// Null if it is not given.
  const TomlValue* parameter(std::string_view key) const { return keys_.find(key); }
  bool is_on(std::string_view key) const {
    return parameter(key) != nullptr && parameter(key)->is_on();
  }
  /// A parameter from 0 to kLargestAmount.
  std::optional<double> amount(std::string_view key) const;
  /// The same, for one that is in the tables' unit of quantity, or for each of those.
  std::optional<double> amount(std::string_view key, const Measure& measure);
  /// The index of a parameter's word among the choices; 0 if it is not given.
  int choice(std::string_view key, const std::vector<std::string>& choices) const;
  /// See ReadOptions.
  bool has_former_defaults() const { return reader_.former_defaults; }

  bool has(const std::string& name) { return source_of(name).has_value(); }
  /// "lanes.csv" or "sheet lanes".
  std::string title(const std::string& name) const { return shelf_.title(name); }
  /// Within its range. Throws InputError for one that is absent.
  Grid grid(const std::string& name);
  bool are_one_grid(const std::string& first, const std::string& second);

  /// The tables last as long as this.
  const Table& table(const std::string& name) { return table(grid(name), spec(name)); }
  const Table& table(const Grid& grid, const TableSpec& spec);
  /// The first that has been read for that side; null if there is none.
  const Table* places_on(TableSpec::Side side) const;

  TableReader& reader() { return reader_; }

  /// Throws InputError with all that is wrong or in doubt, and says what was not read. A reader
  /// calls it before it builds on what it has read.
  void finish();
  /// For an error that stopped the reader. Throws InputError with that and all else that can be
  /// found.
  [[noreturn]] void fail(const std::string& error);
  /// After `finish`.
  InputColumns columns();

 private:
  std::optional<std::size_t> source_of(const std::string& name);
  std::set<std::size_t> all_sources();
  std::string advice_for_absent(const std::string& name);
  /// With the columns that scenarios select by.
  TableSpec widened(const Grid& grid, const TableSpec& spec);
  void note_labels(const Table& table, const std::string& selector, InputColumns& columns);
  void inherit_labels(const Table& table, const std::string& selector, InputColumns& columns);
  void account_for_entries();
  void refuse_faults();

  ReadOptions options_;
  Shelf shelf_;
  TableReader reader_;
  InputKeys keys_;
  Schema schema_;
  std::deque<Table> tables_;
  std::set<std::string> begun_;  ///< the tables that a reader has asked for
  bool is_finished_ = false;
};

}  // namespace atta::io
