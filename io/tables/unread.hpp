// What an input holds beside what is read, and whether that could change the result.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/sheets/shelf.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/table.hpp"

namespace atta::io {

/// What the columns of a grid hold that are not read.
class SpareColumns {
 public:
  struct Content {
    int filled = 0;
    int sampled = 0;              ///< of those, so many of the first that are no word for a blank
    int figures = 0;              ///< among them
    std::set<std::string> texts;  ///< the first few that differ

    bool holds_numbers() const { return figures > 0 && 4 * figures >= sampled; }
  };

  SpareColumns(const Header& header, const std::vector<Table::Placed>& placed);

  /// As Table::add_row. False for a record with nothing under a heading or in a column that is
  /// read.
  bool add_row(const Record& record, int shift);

  /// By position, those that have a heading or a cell.
  const std::map<int, Content>& contents() const { return contents_; }

 private:
  std::vector<bool> is_read_;
  std::vector<bool> is_headed_;
  std::map<int, Content> contents_;
};

/// Raises a doubt for what may be a limit or a cost, and notes the rest.
class Unread {
 public:
  /// The reading must outlive this.
  explicit Unread(Reading& reading) : reading_(&reading) {}

  /// Whether columns of numbers are only noted too.
  bool is_lenient = false;

  void add_columns(const Table& table, const TableSpec& spec, const SpareColumns& spare,
                   const Mapping& mapping);
  /// `absent` has the tables that it could be.
  void add_entry(const Shelf& shelf, std::size_t index, const std::vector<TableSpec>& absent);
  /// A phrase such as "'Notes' in lanes.csv".
  void add_harmless(std::string what) { harmless_.push_back(std::move(what)); }

  /// One note for all that is harmless.
  void report(const std::string& input);

 private:
  /// Empty unless its words differ between rows or tables, so that they may set rows apart.
  std::string doubt_of_words(const Table& table, const TableSpec& spec, const std::string& heading,
                             const SpareColumns::Content& content);

  Reading* reading_;
  std::vector<std::string> harmless_;
  std::map<std::string, std::set<std::string>> words_;  ///< by what they stand for
};

/// "add `columns.T.demand = "Pallets"`", for the heading that is most likely to be the column. The
/// heading is taken from `spare`. Empty if there is none.
std::string mapping_advice(const std::string& table, const ColumnSpec& column, const Header& header,
                           std::map<int, SpareColumns::Content>& spare);

}  // namespace atta::io
