#pragma once

#include <string_view>

#include "io/tables/table.hpp"

namespace atta::io {

/// "Total", "Sum" and the like.
bool names_a_total(std::string_view text);

/// Leaves out the rows of totals, subtotals and averages that the others bear out. Raises a doubt
/// for a total that they do not.
void drop_totals(Table& table, const TableSpec& spec);

}  // namespace atta::io
