#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "io/text/decoding.hpp"

namespace atta::io {

/// Tells a row in selectors and picks its drift. It comes from names, so a row keeps its drift when
/// others come and go.
std::uint64_t row_key(std::string_view name, std::string_view second_name = {});
using RowKeys = std::set<std::uint64_t>;

/// What scenarios need to know of the tables that a model was read from.
struct InputColumns {
  /// The rows that have one text in a column.
  struct Label {
    RowKeys rows;
    std::optional<double> number;
  };
  struct Labels {
    bool are_amounts = false;
    std::map<std::string, Label> by_text;
  };
  struct Table {
    /// The columns that are there, by their folded names and headings.
    std::map<std::string, std::string> columns;
    /// Of those that scenarios select by, likewise.
    std::map<std::string, Labels> labels;
  };

  std::map<std::string, Table> tables;
  std::string code_page = kUsualCodePage;  ///< which its solutions have too
  bool former_defaults = false;            ///< see ReadOptions

  /// The table's column of that name or heading; empty if it has none.
  std::string column(const std::string& table, std::string_view heading) const;
  bool any_has(std::string_view heading) const;
};

/// Chooses rows, as `region=West` and `demand>=10` do.
struct Selector {
  std::string column;
  std::string relation;  ///< =, !=, <, <=, > or >=
  std::string label;

  /// Nothing if the text is none.
  static std::optional<Selector> parse(std::string_view text);
  std::string text() const;

  /// Nothing if the table lacks the column. It compares numbers if the label is one, and else
  /// texts. A blank is neither less nor more. Throws InputError for a word that would have to be a
  /// number.
  std::optional<RowKeys> rows_in(const InputColumns& input, const std::string& table,
                                 const std::string& place) const;
  /// Throws InputError for a word that no row has, since that is a slip of the pen.
  void check_label(const InputColumns& input, const std::string& place) const;
};

}  // namespace atta::io
