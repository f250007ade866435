// Each problem declares its tables once, in these terms. Reading, messages and docs/tables.md
// follow.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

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

  std::string name;
  Type type = kNumber;
  std::string meaning;
  /// Other headings that mean it. For text, the earlier one wins if a table has several.
  std::vector<std::string> synonyms;
  bool required = true;
  bool is_per_unit = false;  ///< a heading such as "Cost (EUR/t)" means only such a column
  /// A table that has this other column by its own name has ours only by its own name too.
  std::string rival;
  bool is_coordinate = false;

  ColumnSpec optional() && {
    required = false;
    return std::move(*this);
  }
  ColumnSpec per_unit() && {
    is_per_unit = true;
    return std::move(*this);
  }
  ColumnSpec unless(std::string other) && {
    rival = std::move(other);
    return std::move(*this);
  }
};

struct TableSpec {
  std::string name;
  std::string meaning;
  std::vector<ColumnSpec> columns;  ///< none for a matrix
  bool required = true;

  TableSpec optional() && {
    required = false;
    return std::move(*this);
  }
  TableSpec with(const std::vector<ColumnSpec>& more) && {
    columns.insert(columns.end(), more.begin(), more.end());
    return std::move(*this);
  }
};

/// For a table whose rows a scenario does not tell apart by their `name`.
struct RowChoice {
  using Cells = std::function<std::string(const char* column)>;
  using HasTable = std::function<bool(const char* table)>;

  std::string table;
  /// The `row_key`s under which a row may be changed.
  std::function<std::vector<std::uint64_t>(const Cells&, const HasTable&)> keys;
};

struct ParameterSpec {
  std::string name;
  std::string meaning;
};

struct Schema {
  std::vector<TableSpec> tables;
  std::vector<ParameterSpec> parameters;
  std::vector<RowChoice> row_choices;

  /// One that it has.
  const TableSpec& table(std::string_view name) const;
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
