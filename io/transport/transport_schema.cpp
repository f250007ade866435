#include "io/lanes/lane_source.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {

Schema transport_schema() {
  using enum ColumnSpec::Type;
  ColumnSpec unit_cost = unit_cost_column("for each unit");
  unit_cost.synonyms.insert(unit_cost.synonyms.end(), {"cost", "transport cost", "shipping cost"});
  const auto lane_keys = [](const RowChoice::Cells& cell, const RowChoice::HasTable& has) {
    const std::string stage = has("distributors") ? cell("stage") : "";
    std::vector<std::uint64_t> keys;
    if (stage != "0" && stage != "2")
      keys.push_back(row_key("distributor " + cell("to"), cell("from")));
    if (stage != "1") keys.push_back(row_key("retailer " + cell("to"), cell("from")));
    return keys;
  };
  std::vector<ColumnSpec> distributor_columns =
      site_columns({"distributor", "warehouse"}, "capacity");
  distributor_columns[1].doubt = {"supply",
                                  "a distributor only passes goods on, and stock of its own needs "
                                  "the problem 'network'"};
  Schema schema{
      of_one_product(
          {TableSpec{"plants", "where goods start", site_columns({"plant", "factory"}, "supply")}
               .with(coordinate_columns())
               .also_named({"factories"})
               .on(TableSpec::kSenders),
           TableSpec{"distributors", "sites that goods pass through", distributor_columns}
               .with(coordinate_columns())
               .optional(),
           TableSpec{"retailers",
                     "where goods end",
                     {name_column({"retailer", "customer", "store", "market"}),
                      demand_column("what it needs"),
                      ColumnSpec{"unmet_cost",
                                 kLimit,
                                 "for each unit that is not delivered; if blank, all must be",
                                 {"shortage cost"}}
                          .optional()
                          .in(kUnitPrice)}}
               .with(coordinate_columns())
               .also_named({"customers", "stores"})
               .on(TableSpec::kReceivers),
           TableSpec{
               "lanes",
               "only these lanes exist. Without them, coordinates give all lanes of stages 1 and 2",
               {sender_column("from", "a plant or distributor"),
                receiver_column("to", "a distributor or retailer"), unit_cost,
                distance_column("paid at `cost_per_distance`; beside a `unit_cost`, only if that "
                                "rate is stated"),
                ColumnSpec{"fixed_cost",
                           kCharge,
                           "paid if the lane is used at all",
                           {"fixed charge", "fixed costs", "fixed"}}
                    .optional()
                    .in(kRunningCost),
                ColumnSpec{"capacity", kLimit, "blank or `inf` is no limit", {"cap", "max flow"}}
                    .optional()
                    .in(kThroughput),
                ColumnSpec{"stage", kNumber,
                           "where names recur: 1 from a plant, 2 from a distributor, 0 past the "
                           "distributors"}
                    .optional()}}
               .optional(),
           TableSpec::matrix("unit_costs",
                             "a matrix of the lanes' `unit_cost`, in place of `lanes`", "lanes",
                             {"unit_cost"}),
           TableSpec::matrix("costs", "the same, if there is no `unit_costs`", "lanes",
                             {"unit_cost"}),
           TableSpec::matrix("distances",
                             "a matrix of their `distance`, alone or beside those or `lanes`",
                             "lanes", {"distance"}),
           TableSpec::matrix("fixed_costs",
                             "beside one of those matrices, one of their `fixed_cost`; a gap is 0",
                             "lanes", {"fixed_cost"}),
           TableSpec::matrix("inbound_costs",
                             "beside them, one of the `unit_cost` from plants to distributors",
                             "lanes", {"unit_cost"}),
           TableSpec::matrix("inbound_distances", "likewise of the `distance`", "lanes",
                             {"distance"})}),
      with_counts({{"cost_per_distance", "for each unit and distance; 1 by default"},
                   {"inbound_cost_per_distance", "the same into distributors, if that differs"},
                   two_way_parameter()}),
      {{"lanes", lane_keys}}};
  std::ranges::find(schema.tables, "lanes", &TableSpec::name)->one_of = {"unit_cost", "distance"};
  return schema;
}

}  // namespace atta::io
