#pragma once

#include <string>
#include <vector>

#include "io/tables/table.hpp"

namespace atta::io {

/// The names in the tables' column `period`, once each, in the order of their numbers or dates, or
/// else of first appearance. Dates whose order depends on whether the day comes first are a fault.
std::vector<std::string> periods_named_in(const std::vector<const Table*>& tables);

/// The names in these columns, once each, as they first appear.
std::vector<std::string> names_in_columns(
    const std::vector<std::pair<const Table*, const char*>>& columns);

}  // namespace atta::io
