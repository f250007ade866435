#pragma once

#include "colonies/sites/model/instance.hpp"
#include "io/results/data_table.hpp"

#include <array>
#include "io/tables/table_input.hpp"

namespace atta::io {

Schema location_schema();
Schema inventory_schema();

/// These two take an input for which that schema is declared.
sites::Instance read_location_tables(TableInput& input);
sites::Instance read_inventory_tables(TableInput& input);

/// In the order of sites::StockModel.
inline const std::vector<std::string> kStockModelNames{"real", "paper"};
inline constexpr auto kLaneColumns =
    std::to_array<std::pair<const char*, std::optional<double> sites::Lane::*>>(
        {{"cost", &sites::Lane::cost},
         {"unit_cost", &sites::Lane::unit_cost},
         {"distance", &sites::Lane::distance},
         {"truck_cost", &sites::Lane::truck_cost}});
inline constexpr auto kStockingColumns =
    std::to_array<std::pair<const char*, double sites::Stocking::*>>(
        {{"order_cost", &sites::Stocking::order_cost},
         {"holding_cost", &sites::Stocking::holding_cost},
         {"max_order", &sites::Stocking::max_order},
         {"review_period", &sites::Stocking::review_period},
         {"lead_time", &sites::Stocking::lead_time}});

double normal_quantile(double share);

/// "facility" or "warehouse".
std::string site_noun(const sites::Instance& instance);
/// Its plural, which names their table.
std::string site_file(const sites::Instance& instance);

/// What the readers take back.
Attributes site_parameters(const sites::Instance& instance);
std::vector<DataTable> site_tables(const sites::Instance& instance);
/// See Model::place_tables.
std::vector<DataTable> site_places(const sites::Instance& instance);

}  // namespace atta::io
