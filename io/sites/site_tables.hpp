#pragma once

#include "colonies/sites/instance.hpp"
#include "io/results/data_table.hpp"
#include "io/tables/table_folder.hpp"

namespace atta::io {

sites::Instance read_location_tables(const TableFolder& folder);
sites::Instance read_inventory_tables(const TableFolder& folder);

/// "facility" or "warehouse".
std::string site_noun(const sites::Instance& instance);

/// What the readers take back.
Attributes site_parameters(const sites::Instance& instance);
std::vector<DataTable> site_tables(const sites::Instance& instance);

}  // namespace atta::io
