#pragma once

#include <optional>

#include "io/network/network_io.hpp"
#include "io/tables/name_index.hpp"

namespace atta::io {

/// Finds what the cells of a network's tables refer to. A name that is not known is a fault, and
/// gives a stand-in.
struct NetworkNames {
  /// kAny for a blank.
  static int any_of(const NameIndex& names, const Table& table, int row, const char* column);
  static int one_of(const NameIndex& names, const Table& table, int row, const char* column) {
    return names.find(table, row, column).value_or(0);
  }
  int product(const Table& table, int row) const { return any_of(products, table, row, "product"); }
  int period(const Table& table, int row) const { return any_of(periods, table, row, "period"); }
  /// In the column `from` or `to`.
  network::End end(const Table& table, int row, const char* column) const;

  NameIndex sites;
  NameIndex customers;
  NameIndex products;
  NameIndex periods;
  NameIndex kinds;
  NameIndex modes;
  std::vector<int> lone_sites;  ///< by kind: its site if it has just one, or −1
};

}  // namespace atta::io
