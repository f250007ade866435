#include <algorithm>

#include "io/lanes/lane_source.hpp"
#include "io/sites/site_tables.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

TableSpec customer_spec(const std::vector<ColumnSpec>& demands) {
  return TableSpec{
      "customers", "one row for each", {name_column({"customer", "client", "store", "market"})}}
      .with(demands)
      .with(coordinate_columns())
      .also_named({"retailers", "stores"})
      .on(TableSpec::kReceivers);
}

std::vector<TableSpec> with_lane_specs(std::vector<TableSpec> tables, const char* site,
                                       bool has_trucks) {
  TableSpec lanes =
      TableSpec{
          "lanes",
          "only these lanes exist, and each needs a cost or a distance. Without them, "
          "coordinates give all lanes",
          {sender_column(site, "a site's name"), receiver_column("customer", "a customer's name"),
           ColumnSpec{"cost", ColumnSpec::kPrice, "for the customer's whole demand", {"total cost"}}
               .optional()
               .unless("unit_cost")
               .in(kCostOfDemand),
           unit_cost_column("for each unit").unless("cost"),
           distance_column("paid at `cost_per_distance`")}}
          .optional();
  lanes.one_of = {"distance", "cost", "unit_cost"};
  std::vector<std::string> rates{"unit_cost"};
  if (has_trucks) {
    // It comes first, since a rate for a truck is otherwise one for a unit.
    lanes.columns.insert(
        lanes.columns.begin() + 3,
        ColumnSpec{"truck_cost",
                   ColumnSpec::kPrice,
                   "for each truck or trip, as `truck_capacity` or `cost_basis` counts them",
                   {"truck rate", "truck transport cost", "truck shipping cost", "truck price",
                    "truck freight", "truck freight rate", "trip cost"}}
            .optional()
            .in(kTripPrice)
            .recent());
    lanes.one_of.emplace_back("truck_cost");
    rates.insert(rates.begin(), "truck_cost");
  }
  std::vector<std::string> costs{"cost"};
  costs.insert(costs.end(), rates.begin(), rates.end());
  std::ranges::reverse(rates);
  tables.insert(
      tables.end(),
      {lanes,
       TableSpec::matrix("distances",
                         "a matrix of the lanes' `distance`, in place of `lanes` or beside it",
                         "lanes", {"distance"}),
       TableSpec::matrix("unit_costs", "a matrix of their `unit_cost`, in place of `lanes`",
                         "lanes", rates),
       TableSpec::matrix("costs", "likewise of their `cost`, unless its corner says per unit",
                         "lanes", costs)});
  return of_one_product(std::move(tables));
}

RowChoice lane_choice(const char* site) {
  return {"lanes", [site](const auto& cell, const auto& /*has*/) {
            return std::vector{row_key(cell("customer"), cell(site))};
          }};
}

}  // namespace

Schema location_schema() {
  return {
      with_lane_specs({TableSpec{"facilities", "the sites that may open",
                                 site_columns({"facility", "warehouse"}, "capacity")}
                           .with(coordinate_columns())
                           .also_named({"warehouses", "depots", "sites"})
                           .on(TableSpec::kSenders),
                       customer_spec({demand_column("without this column, each is 1").optional()})},
                      "facility", true),
      with_counts(
          {{"cost_per_distance",
            "1 by default; if it is stated, a lane with a cost pays for its distance too"},
           {"cost_basis",
            "a distance is paid for each `unit` of demand (default), or once a `trip`"},
           {"truck_capacity", "with it, a distance is paid for each truck, rounded up"},
           two_way_parameter(),
           {"max_distance", "longer lanes are forbidden"},
           {"sourcing", "`single` (default) or `split`; `--sourcing` overrides it"},
           {"unit_price", "with `penalty_factor`, any customer may be left unserved"},
           {"penalty_factor", "times `unit_price`, the cost of each unit that is unserved"}}),
      {lane_choice("facility")}};
}

Schema inventory_schema() {
  constexpr auto kNumber = ColumnSpec::kNumber;
  const std::vector<ColumnSpec> stocking{
      ColumnSpec{"order_cost", kNumber, "for each order", {"ordering cost", "cost per order"}}.in(
          kOneOffCost),
      ColumnSpec{"holding_cost", kNumber, "for each unit and day", {"carrying cost"}}.in(
          kHoldingPrice),
      ColumnSpec{"max_order",
                 ColumnSpec::kLimit,
                 "the largest mean order; blank is no limit",
                 {"maximum order", "max order size"}}
          .optional()
          .in(kStock),
      ColumnSpec{"review_period",
                 kNumber,
                 "days between reviews; 0 is continuous review",
                 {"review interval"}}
          .in(kDuration),
      ColumnSpec{"lead_time", kNumber, "days until an order arrives"}.in(kDuration)};
  ColumnSpec deviation = ColumnSpec{
      "demand_sd",
      kNumber,
      "its standard deviation",
      {"sd", "std", "stdev", "std dev", "demand std", "demand stdev",
       "standard deviation"}}.in(kDeviation);
  deviation.unit_like = "demand";
  return {with_lane_specs({TableSpec{"warehouses", "the sites that may open",
                                     site_columns({"warehouse", "facility"}, "capacity", kStock)}
                               .with(stocking)
                               .with(coordinate_columns())
                               .also_named({"facilities", "depots", "sites"})
                               .on(TableSpec::kSenders),
                           customer_spec({demand_column("the mean for a day"), deviation})},
                          "warehouse", false),
          with_counts(
              {{"cost_per_distance", "paid once a day, whatever the demand; 1 by default"},
               two_way_parameter(),
               {"service_level",
                "the chance of not running out in a cycle, from 0.5 to below 1; 0.95 by default"},
               {"capacity_level", "likewise, of the stock fitting the capacity"},
               {"z_service", "the normal quantile, in place of `service_level`"},
               {"z_capacity", "likewise for `capacity_level`"},
               {"stock_model", "`real` (default), or `paper` for that paper's approximation"}}),
          {lane_choice("warehouse")}};
}

}  // namespace atta::io
