#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/headings.hpp"
#include "io/tables/table.hpp"
#include "io/tables/units.hpp"

namespace atta::io {

/// The header that fits a table best. Its score is the number of columns that it has.
Header find_table_header(const Grid& grid, const TableSpec& spec, const Mapping& mapping = {});

/// Whether that header has all the required columns.
bool fits(const Header& header, const TableSpec& spec, const Mapping& mapping = {});

/// Reads the tables of one input, and keeps account of what it leaves unread.
class TableReader {
 public:
  /// The remarks must outlive this.
  explicit TableReader(Remarks& remarks) : remarks_(&remarks) {}

  Notation notation;

  Table read(const Grid& grid, const TableSpec& spec, const Mapping& mapping = {});

  /// `what` is a phrase such as "the file old.csv".
  void leave_unread(std::string what, bool is_harmless);
  /// One line with all that was left unread: a note if all of it is harmless, else a warning that
  /// ends with the advice.
  void report_unread(const std::string& input, const std::string& advice);

  Remarks& remarks() const { return *remarks_; }

 private:
  struct Unread {
    std::string what;
    bool is_harmless;
  };

  void note_loose_matches(const Table& table, const TableSpec& spec,
                          const std::vector<Match>& matches);
  void list_other_columns(const Table& table, const Header& header, const TableSpec& spec,
                          const std::vector<Match>& matches, const Mapping& mapping);

  Remarks* remarks_;
  UnitCheck units_;
  std::vector<Unread> unread_;
};

}  // namespace atta::io
