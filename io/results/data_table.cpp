#include "io/results/data_table.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

std::string cell_of(std::int64_t value) { return std::to_string(value); }
std::string cell_of(double value) { return std::isnan(value) ? "" : format_number(value); }
std::string cell_of(const std::string& value) { return value; }

void add_missing_columns(DataTable& table, const DataTable& other) {
  const std::size_t rows = table.rows();
  for (const DataTable::Column& column : other.columns) {
    if (std::ranges::count(table.columns, column.name, &DataTable::Column::name) > 0) continue;
    std::visit(
        [&]<class Values>(const Values& /*values*/) {
          Values blanks(rows);
          if constexpr (std::is_same_v<Values, std::vector<double>>) blanks.assign(rows, kMissing);
          table.columns.push_back({column.name, std::move(blanks), column.width});
        },
        column.values);
  }
}

}  // namespace

void DataTable::append(DataTable more) {
  add_missing_columns(*this, more);
  add_missing_columns(more, *this);
  for (Column& column : columns) {
    std::visit(
        [&]<class Items>(Items& own) {
          const Items& added = more.values<typename Items::value_type>(column.name);
          own.insert(own.end(), added.begin(), added.end());
        },
        column.values);
  }
}

DataTable DataTable::slice(std::size_t first, std::size_t count) const {
  DataTable part{name};
  for (const Column& column : columns) {
    std::visit(
        [&]<class Items>(const Items& own) {
          const auto start = own.begin() + static_cast<std::ptrdiff_t>(first);
          part.columns.push_back({column.name,
                                  Items(start, start + static_cast<std::ptrdiff_t>(count)),
                                  column.width});
        },
        column.values);
  }
  return part;
}

DataTable repeated(const Attributes& values, std::size_t rows) {
  DataTable table;
  for (const auto& entry : values) {
    std::visit(
        [&](const auto& value) {
          table.columns.push_back({entry.first, std::vector(rows, value)});
        },
        entry.second);
  }
  return table;
}

std::string to_text(const Value& value) {
  return std::visit([](const auto& own) { return cell_of(own); }, value);
}

}  // namespace atta::io
