// Which heading means which column.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/sheets/block.hpp"
#include "io/tables/schema.hpp"

namespace atta::io {

/// What a user says of one table, under [columns].
struct Mapping {
  struct Entry {
    std::string column;
    std::string heading;
    std::string place;  ///< where it was given
  };

  std::vector<Entry> entries;
  std::vector<std::string> ignored;
  std::string source;  ///< the sheet or file that holds it
  std::optional<Block> range;
  std::optional<bool> transpose;
  std::map<std::string, double> scales;
  bool skips_recent_columns = false;

  bool ignores(std::string_view heading) const;
  std::optional<double> scale_of(const std::string& column) const;
};

struct Match {
  enum Kind { kMapped, kExact, kLoose, kUnheaded };

  /// More than one if that many headings fit equally well.
  std::vector<int> positions;
  Kind kind = kExact;
};

/// A match for each column. A mapped heading comes first, then the column's own name, then that
/// name with a unit, then a synonym. Case, spaces, `_` and `-` make no difference. Names that
/// have none of these may stand without a heading, before the others.
std::vector<Match> match_headings(const std::vector<std::string>& headings,
                                  const std::vector<ColumnSpec>& columns, const Mapping& mapping);

/// Of the free heading that stands beside that of the names as "Store ID" does beside "Store name",
/// or the other way round. −1 if there is none.
int position_of_id(const std::vector<std::string>& headings, const ColumnSpec& names,
                   const std::vector<Match>& matches, const Mapping& mapping);

}  // namespace atta::io
