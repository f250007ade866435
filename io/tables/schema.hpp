// Each problem declares its tables once, in these terms. Reading, messages and docs/tables.md
// follow.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/units/measure.hpp"

namespace atta::io {

struct ColumnSpec {
  enum Type {
    kText,
    kNumber,
    kLimit,   ///< a number for which "inf" reads as a blank
    kPrice,   ///< a number for which "NA", "-" and the marks of `no_lane` read as a blank
    kCharge,  ///< as a price, but it does not say whether a lane exists, so no number is a mark
    kOutput,  ///< results have it, and reading one back has no use for it
    kLabel,   ///< text that a scenario selects rows by; its heading may be ignored, or mean another
              ///< column too
  };

  /// A synonym that may mean something else, so that the user must map it.
  struct Doubt {
    std::string synonym;
    std::string cause;
    std::string other;           ///< the column that it may be, if there is one
    bool is_of_periods = false;  ///< within one period the two are the same
  };

  std::string name;
  Type type = kNumber;
  std::string meaning;
  /// Other headings that mean it. For text, the earlier one wins if a table has several.
  std::vector<std::string> synonyms;
  bool required = true;
  Measure measure;
  std::string unit_like;  ///< an earlier column, whose unit it has unless it states its own
  /// A table that has this other column by its own name has ours only by its own name too.
  std::string rival;
  std::optional<Doubt> doubt;
  bool is_coordinate = false;
  bool is_recent = false;  ///< checkpoints of formats 1 to 3 were made without reading it

  bool holds_numbers() const { return type != kText && type != kLabel && type != kOutput; }

  ColumnSpec optional() && {
    required = false;
    return std::move(*this);
  }
  ColumnSpec recent() && {
    is_recent = true;
    return std::move(*this);
  }
  ColumnSpec in(const Measure& own) && {
    measure = own;
    return std::move(*this);
  }
  ColumnSpec unless(std::string other) && {
    rival = std::move(other);
    return std::move(*this);
  }
};

struct TableSpec {
  /// The side of a matrix that can stand in for a table of places.
  enum Side { kNoSide, kSenders, kReceivers, kBothSides };

  /// Headings for what the problem cannot state.
  struct Beyond {
    std::vector<std::string> headings;
    std::string cause;
  };

  std::string name;
  std::string meaning;
  std::vector<ColumnSpec> columns;  ///< none for a matrix
  bool required = true;
  std::vector<std::string> synonyms;  ///< other names of its file or sheet
  std::vector<std::string> one_of;    ///< optional columns, of which it needs one
  std::vector<Beyond> beyond;
  Side side = kNoSide;
  /// Of a matrix: the table whose first two columns are its sides, and the columns of that which it
  /// may hold. It holds the first, unless its unit is that of another.
  std::string list;
  std::vector<std::string> holds;

  static TableSpec matrix(std::string name, std::string meaning, std::string list,
                          std::vector<std::string> holds) {
    return {.name = std::move(name),
            .meaning = std::move(meaning),
            .required = false,
            .list = std::move(list),
            .holds = std::move(holds)};
  }

  TableSpec optional() && {
    required = false;
    return std::move(*this);
  }
  TableSpec with(const std::vector<ColumnSpec>& more) && {
    columns.insert(columns.end(), more.begin(), more.end());
    return std::move(*this);
  }
  TableSpec also_named(std::vector<std::string> others) && {
    synonyms = std::move(others);
    return std::move(*this);
  }
  TableSpec on(Side own) && {
    side = own;
    return std::move(*this);
  }
  /// For one that may be a list or a matrix of this column.
  TableSpec or_matrix_of(std::string column) && {
    list = name;
    holds = {std::move(column)};
    return std::move(*this);
  }
};

/// The table whose name a file's or sheet's is nearly, or starts or ends with.
std::optional<std::string> meant_table(const std::string& name,
                                       const std::vector<TableSpec>& tables);

/// For a table whose rows a scenario does not tell apart by their `name`.
struct RowChoice {
  using Cells = std::function<std::string(const char* column)>;
  using HasTable = std::function<bool(const char* table)>;

  /// A column that names rows of another table, by whose columns this one's rows may be chosen too.
  struct Join {
    std::string column;
    std::string table;
  };

  std::string table;
  /// The `row_key`s under which a row may be changed.
  std::function<std::vector<std::uint64_t>(const Cells&, const HasTable&)> keys;
  std::vector<Join> joins;
};

struct ParameterSpec {
  std::string name;
  std::string meaning;
};

std::string markdown_of(const std::vector<ParameterSpec>& parameters, std::string_view heading);

struct Schema {
  std::vector<TableSpec> tables;
  std::vector<ParameterSpec> parameters;
  std::vector<RowChoice> row_choices;

  /// With their synonyms.
  std::vector<std::string> all_table_names() const;
  /// One that it has, by any of those.
  const TableSpec& table(std::string_view name) const;
  /// The same, but a matrix has the columns of a list with a row for each of its cells.
  TableSpec list_spec(std::string_view name) const;
  /// For the manual and for `atta tables`.
  std::string markdown() const;
};

/// The column `name`, which may also be headed by one of these nouns, or by "id" and the like.
ColumnSpec name_column(std::vector<std::string> nouns);

template <class Specs>
std::vector<std::string> names_of(const Specs& specs) {
  std::vector<std::string> names;
  for (const auto& spec : specs) names.push_back(spec.name);
  return names;
}

}  // namespace atta::io
