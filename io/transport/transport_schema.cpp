#include "io/tables/coordinates.hpp"
#include "io/tables/lane_source.hpp"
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
  return {
      {TableSpec{"plants", "where goods start", site_columns({"plant", "factory"}, "supply")}.with(
           coordinate_columns()),
       TableSpec{"distributors", "sites that goods pass through",
                 site_columns({"distributor", "warehouse"}, "capacity")}
           .with(coordinate_columns())
           .optional(),
       TableSpec{"retailers",
                 "where goods end",
                 {name_column({"retailer", "customer", "store"}),
                  demand_column("in the unit of the supplies"),
                  ColumnSpec{"unmet_cost",
                             kLimit,
                             "for each unit that is not delivered; if blank, all must be",
                             {"shortage cost"}}
                      .optional()
                      .per_unit()}}
           .with(coordinate_columns()),
       TableSpec{
           "lanes",
           "only these lanes exist. Without them, coordinates give all lanes of stages 1 and 2",
           {sender_column("from", "a plant or distributor"),
            receiver_column("to", "a distributor or retailer"), unit_cost,
            distance_column(
                "paid at `cost_per_distance`; beside a `unit_cost`, only if that rate is stated"),
            ColumnSpec{"fixed_cost",
                       kCharge,
                       "paid if the lane is used at all",
                       {"fixed charge", "fixed costs", "fixed"}}
                .optional(),
            ColumnSpec{"capacity", kLimit, "blank or `inf` is no limit", {"cap", "max flow"}}
                .optional(),
            ColumnSpec{
                "stage", kNumber,
                "where names recur: 1 from a plant, 2 from a distributor, 0 past the distributors"}
                .optional()}}
           .optional(),
       TableSpec{"unit_costs", "a matrix of the lanes' `unit_cost`, in place of `lanes`"}
           .optional(),
       TableSpec{"costs", "the same, if there is no `unit_costs`"}.optional(),
       TableSpec{"distances", "a matrix of their `distance`, alone or beside either"}.optional(),
       TableSpec{"fixed_costs", "beside one of those, a matrix of their `fixed_cost`; a gap is 0"}
           .optional()},
      with_counts({{"cost_per_distance", "for each unit and distance; 1 by default"},
                   {"inbound_cost_per_distance", "the same into distributors, if that differs"}}),
      {{"lanes", lane_keys}}};
}

}  // namespace atta::io
