#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace atta::io {

/// Blank in CSV.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

using Value = std::variant<std::int64_t, double, std::string>;

/// Named single values, in the order to show them.
using Attributes = std::vector<std::pair<std::string, Value>>;

/// Named columns of equal length, on their way to CSV or HDF5.
struct DataTable {
  using Values =
      std::variant<std::vector<std::int64_t>, std::vector<double>, std::vector<std::string>>;
  struct Column {
    std::string name;
    Values values;
    /// If not 0, each row has so many values. Such a matrix goes to HDF5 only.
    std::size_t width = 0;
  };

  std::string name;
  std::vector<Column> columns;

  std::size_t rows() const {
    return std::visit([](const auto& values) { return values.size(); }, columns.front().values);
  }

  /// Adds a column that holds `get(item)` for each item.
  template <class Items, class Get>
  DataTable& add(std::string heading, const Items& items, const Get& get) {
    using Field = std::decay_t<std::invoke_result_t<Get, const typename Items::value_type&>>;
    std::vector<std::conditional_t<std::is_integral_v<Field>, std::int64_t, Field>> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(std::invoke(get, item));
    columns.push_back({std::move(heading), std::move(values)});
    return *this;
  }
};

std::string to_text(const Value& value);
std::string to_csv(const DataTable& table);

}  // namespace atta::io
