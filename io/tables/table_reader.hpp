#pragma once

#include <string>
#include <vector>

#include "io/tables/headings.hpp"
#include "io/tables/table.hpp"
#include "io/tables/table_body.hpp"
#include "io/tables/unread.hpp"

namespace atta::io {

/// The header that fits a table best. Its score is the number of columns that it has.
Header find_table_header(const Grid& grid, const TableSpec& spec, const Mapping& mapping = {});

/// Whether that header has all the required columns.
bool fits(const Header& header, const TableSpec& spec, const Mapping& mapping = {});

/// Reads the tables of one input.
class TableReader : public Reading {
 public:
  using Reading::Reading;

  /// Throws InputError if it cannot tell the rows apart, and adds all other faults.
  Table read(const Grid& grid, const TableSpec& spec, const Mapping& mapping = {});

  /// Adds the faults that a scan of the body has shown.
  void check_surroundings(const Grid& grid, const TableBody& body, const std::string& table,
                          const std::vector<Table::Placed>& placed);

  Unread unread{*this};

 private:
  Table read_under(const Grid& grid, const Header& found, const TableSpec& spec,
                   const Mapping& mapping);
  void check_presence(const Table& table, const TableSpec& spec, const SpareColumns& spare);
  void note_loose_matches(const Table& table, const TableSpec& spec,
                          const std::vector<Match>& matches);
};

}  // namespace atta::io
