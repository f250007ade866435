#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/input_columns.hpp"
#include "io/sheets/shelf.hpp"
#include "io/tables/matrix.hpp"
#include "io/tables/table_reader.hpp"
#include "io/text/toml_file.hpp"

namespace atta::io {

/// A problem as tables: a `problem.toml` and the files beside it, or a workbook.
class TableInput {
 public:
  /// Takes the folder, its TOML file, or the workbook. The remarks must outlive this.
  TableInput(const std::filesystem::path& path, Remarks& remarks);

  /// From sheets that were made in memory.
  TableInput(Shelf shelf, Remarks& remarks);

  const Shelf& shelf() const { return shelf_; }
  /// The value of `problem`; null if the input does not say.
  const TomlValue* problem() const { return keys_.find("problem"); }

  /// Comes before any of the calls below. Refuses keys that the schema lacks.
  void declare(Schema schema);

  /// Has the tables that follow note their rows' labels in these columns, which then count as read.
  void select_by(std::vector<std::string> columns) { selectors_ = std::move(columns); }
  InputColumns take_columns() { return std::move(columns_); }
  /// See ReadOptions.
  void use_former_defaults(bool wanted);
  bool has_former_defaults() const { return columns_.former_defaults; }

  /// Null if it is not given.
  const TomlValue* parameter(std::string_view key) const;
  /// A parameter from 0 to kLargestAmount.
  std::optional<double> amount(std::string_view key) const;
  /// The index of a parameter's word among the choices; 0 if it is not given.
  int choice(std::string_view key, const std::vector<std::string>& choices) const;

  bool has(const std::string& name) const;
  /// "lanes.csv" or "sheet lanes".
  std::string title(const std::string& name) const { return shelf_.title(name); }
  Table table(const std::string& name) { return table(grid(name), schema_.table(name)); }
  std::optional<Table> optional_table(const std::string& name);

  /// These are for a table that may come in two forms. `grid` refuses one that is absent.
  Grid grid(const std::string& name);
  const TableSpec& spec(const std::string& name) const { return schema_.table(name); }
  Table table(const Grid& grid, const TableSpec& spec);
  /// Whether its header names more of the spec's columns than the corner of a matrix could.
  bool is_list(const Grid& grid, const TableSpec& spec);
  Matrix matrix(const std::string& name, const Grid& grid, const NameIndex& senders,
                const NameIndex& receivers);

  /// Says what was not read, apart from files that are read as something else.
  void finish(const std::vector<std::string>& read_elsewhere = {});

  Remarks& remarks() const { return reader_.remarks(); }
  void warn(std::string warning) const { remarks().warnings.push_back(std::move(warning)); }

 private:
  void check_keys();
  void read_marks(const TomlValue& marks);
  void read_mapping(const TomlValue& table);
  void note_labels(const Table& table, const ColumnSpec& column,
                   InputColumns::Labels& labels) const;
  /// The absent table that an entry seems to be meant as.
  std::optional<std::string> meant_table(const Shelf::Entry& entry) const;

  Shelf shelf_;
  TableReader reader_;
  TomlValue keys_;
  Schema schema_;
  std::map<std::string, Mapping> mappings_;
  Mapping ignored_;  ///< files and sheets
  std::vector<std::string> selectors_;
  InputColumns columns_;
};

}  // namespace atta::io
