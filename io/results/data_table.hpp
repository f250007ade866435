#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace atta::io {

/// Blank in CSV.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

inline double or_missing(double value) { return std::isfinite(value) ? value : kMissing; }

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

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      std::size_t type = values.index();
      archive& name& width& type;
      if (type != values.index())
        values = std::array{Values(std::in_place_index<0>), Values(std::in_place_index<1>),
                            Values(std::in_place_index<2>)}
                     .at(type);
      std::visit([&](auto& own) { archive& own; }, values);
    }
  };

  std::string name;
  std::vector<Column> columns;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& name& columns;
  }

  std::size_t rows() const {
    if (columns.empty()) return 0;
    return std::visit([](const auto& values) { return values.size(); }, columns.front().values);
  }

  /// A column that only one of the two has is blank in the other's rows.
  void append(DataTable more);
  DataTable slice(std::size_t first, std::size_t count) const;

  /// Throws if there is no such column of this type.
  template <class T>
  const std::vector<T>& values(const std::string& heading) const {
    for (const Column& column : columns) {
      if (column.name == heading) return std::get<std::vector<T>>(column.values);
    }
    throw std::out_of_range("there is no column " + heading);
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

/// A column for each value.
DataTable repeated(const Attributes& values, std::size_t rows);

std::string to_text(const Value& value);

}  // namespace atta::io
