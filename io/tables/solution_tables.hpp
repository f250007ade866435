#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/sheets/shelf.hpp"
#include "io/tables/table_reader.hpp"

namespace atta::io {

/// A solution as tables: one file, a workbook, a folder, or what a result file holds.
class SolutionTables {
 public:
  /// The remarks must outlive this.
  SolutionTables(Shelf shelf, Remarks& remarks);

  /// The table with the decisions, in the first of these forms that fits it. It is the one with the
  /// name of a form, or else the only one. Throws InputError.
  Table main(const std::vector<TableSpec>& forms);

  /// Another table of decisions, if there is one of its name.
  std::optional<Table> beside(const TableSpec& form);

  struct OpenSite {
    std::string name;
    std::string tier;  ///< may be empty
  };
  /// Those in the table `open_sites`, if there is one.
  std::vector<OpenSite> open_sites();

  /// Says which columns of the main table were not read.
  void finish();

 private:
  Shelf shelf_;
  TableReader reader_;
};

ColumnSpec output_column(std::string name);

/// Refuses a blank. Drops the apostrophe that keeps a name in a result's CSV from being a formula.
std::string name_at(const Table& table, int row, const char* column);

}  // namespace atta::io
