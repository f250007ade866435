#include "io/sites/site_tables.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/lane_source.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

TableSpec customer_spec(const std::vector<ColumnSpec>& demands) {
  return TableSpec{"customers", "one row for each", {name_column({"customer", "client", "store"})}}
      .with(demands)
      .with(coordinate_columns());
}

std::vector<TableSpec> with_lane_specs(std::vector<TableSpec> tables, const char* site) {
  tables.insert(
      tables.end(),
      {TableSpec{
           "lanes",
           "only these lanes exist, and each needs one of the three costs. Without them, "
           "coordinates give all lanes",
           {sender_column(site, "a site's name"), receiver_column("customer", "a customer's name"),
            ColumnSpec{
                "cost", ColumnSpec::kPrice, "for the customer's whole demand", {"total cost"}}
                .optional()
                .unless("unit_cost"),
            unit_cost_column("for each unit").unless("cost"),
            distance_column("paid at `cost_per_distance`")}}
           .optional(),
       TableSpec{"distances", "a matrix of the lanes' `distance`, in place of `lanes`"}.optional(),
       TableSpec{"unit_costs", "likewise of their `unit_cost`"}.optional(),
       TableSpec{"costs", "likewise of their `cost`"}.optional()});
  return tables;
}

RowChoice lane_choice(const char* site) {
  return {"lanes", [site](const auto& cell, const auto& /*has*/) {
            return std::vector{row_key(cell("customer"), cell(site))};
          }};
}

}  // namespace

Schema location_schema() {
  return {with_lane_specs({TableSpec{"facilities", "the sites that may open",
                                     site_columns({"facility", "warehouse"}, "capacity")}
                               .with(coordinate_columns()),
                           customer_spec({demand_column("in the unit of the capacities")})},
                          "facility"),
          with_counts(
              {{"cost_per_distance",
                "1 by default; if it is stated, a lane with a cost pays for its distance too"},
               {"cost_basis",
                "a distance is paid for each `unit` of demand (default), or once a `trip`"},
               {"truck_capacity", "with it, a distance is paid for each truck, rounded up"},
               {"max_distance", "longer lanes are forbidden"},
               {"sourcing", "`single` (default) or `split`; `--sourcing` overrides it"},
               {"unit_price", "with `penalty_factor`, any customer may be left unserved"},
               {"penalty_factor", "times `unit_price`, the cost of each unit that is unserved"}}),
          {lane_choice("facility")}};
}

Schema inventory_schema() {
  constexpr auto kNumber = ColumnSpec::kNumber;
  const std::vector<ColumnSpec> stocking{
      {"order_cost", kNumber, "for each order", {"ordering cost", "cost per order"}},
      ColumnSpec{"holding_cost", kNumber, "for each unit and day", {"carrying cost"}}.per_unit(),
      {"max_order", kNumber, "the largest mean order", {"maximum order", "max order size"}},
      {"review_period", kNumber, "days between reviews", {"review interval"}},
      {"lead_time", kNumber, "days until an order arrives"}};
  const ColumnSpec deviation{
      "demand_sd",
      kNumber,
      "its standard deviation",
      {"sd", "std", "stdev", "std dev", "demand std", "demand stdev", "standard deviation"}};
  return {with_lane_specs({TableSpec{"warehouses", "the sites that may open",
                                     site_columns({"warehouse", "facility"}, "capacity")}
                               .with(stocking)
                               .with(coordinate_columns()),
                           customer_spec({demand_column("the mean for a day"), deviation})},
                          "warehouse"),
          with_counts(
              {{"cost_per_distance", "paid once a day, whatever the demand; 1 by default"},
               {"service_level",
                "the chance of not running out in a cycle, from 0.5 to below 1; 0.95 by default"},
               {"capacity_level", "likewise, of the stock fitting the capacity"},
               {"z_service", "the normal quantile, in place of `service_level`"},
               {"z_capacity", "likewise for `capacity_level`"},
               {"stock_model", "`real` (default), or `paper` for that paper's approximation"}}),
          {lane_choice("warehouse")}};
}

}  // namespace atta::io
