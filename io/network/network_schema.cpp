#include "io/lanes/lane_source.hpp"
#include "io/network/network_io.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

ColumnSpec text(std::string name, std::string meaning, std::vector<std::string> synonyms = {}) {
  return {std::move(name), ColumnSpec::kText, std::move(meaning), std::move(synonyms)};
}
ColumnSpec number(std::string name, std::string meaning, const Measure& measure = {},
                  std::vector<std::string> synonyms = {}) {
  return ColumnSpec{std::move(name), ColumnSpec::kNumber, std::move(meaning), std::move(synonyms)}
      .optional()
      .in(measure);
}
ColumnSpec limit(std::string name, std::string meaning, const Measure& measure = {},
                 std::vector<std::string> synonyms = {}) {
  return ColumnSpec{std::move(name), ColumnSpec::kLimit, std::move(meaning), std::move(synonyms)}
      .optional()
      .in(measure);
}
ColumnSpec required(ColumnSpec column) {
  column.required = true;
  return column;
}

ColumnSpec product(std::string meaning = "blank is all") {
  return text("product", std::move(meaning),
              {"product name", "product id", "sku", "item", "commodity", "material"})
      .optional();
}
ColumnSpec period(std::string meaning = "blank is all") {
  return text("period", std::move(meaning), {"month", "week", "quarter", "season", "date", "year"})
      .optional();
}
ColumnSpec site() {
  return text("site", "",
              {"site name", "plant", "factory", "depot", "warehouse", "facility", "supplier",
               "vendor", "location"});
}
ColumnSpec mode(std::string meaning) {
  return text("mode", std::move(meaning), {"transport mode"}).optional();
}
ColumnSpec to_kind() {
  return text("to_kind", "`site` or `customer`, where `to` is the name of both").optional();
}

TableSpec sites_table() {
  std::vector<ColumnSpec> columns = site_columns({"facility", "warehouse", "plant"}, "capacity");
  columns[1].meaning = "of the weight that leaves it in a period";
  std::erase_if(columns[1].synonyms,
                [](const std::string& own) { return own.find("supply") != std::string::npos; });
  columns[2].meaning = "paid in each period if it is open";
  columns[2].doubt->is_of_periods = false;
  columns[4].meaning = "for each unit of weight that leaves it";
  columns[5].meaning = "the least weight that leaves it in each period if it is open";
  return TableSpec{"sites", "plants, depots, vendors and all other places that may open", columns}
      .with(
          {text("kind", "a word by which lanes, counts and limits name several sites",
                {"type", "site type", "tier"})
               .optional(),
           limit("make_capacity", "in a period; see `usage`", kThroughput, {"production capacity"}),
           limit("storage", "the most weight in stock", kStock, {"storage capacity"}),
           limit("holding_cost",
                 "for each unit of weight in stock at the end of a period; without one it keeps no "
                 "stock",
                 kHoldingPrice)})
      .with(coordinate_columns());
}

TableSpec lanes_table() {
  ColumnSpec unit_cost = unit_cost_column("for each unit of weight; `NA` is no lane");
  unit_cost.synonyms.insert(unit_cost.synonyms.end(), {"cost", "transport cost", "shipping cost"});
  ColumnSpec distance = distance_column("without one, that of `distances` or of the coordinates");
  return {
      "lanes",
      "of the rows for one pair and mode, the one that names most of its ends, product and period "
      "counts",
      {sender_column("from", "a site, or a kind"),
       receiver_column("to", "a site, a customer, a kind, or `customer` for all"), to_kind(),
       product(), mode("rows that differ in it are separate lanes"),
       period("in which goods leave; blank is all"), unit_cost, distance,
       number("cost_per_distance", "for each unit of weight and distance"),
       limit("max_distance", "longer pairs have no lane", kDistance),
       number("fixed_cost", "paid in each period in which it carries anything", kRunningCost,
              {"fixed charge"}),
       limit("capacity", "of the weight in a period", kThroughput, {"max flow"}),
       number("min_flow", "it carries nothing, or at least this weight", kThroughput,
              {"minimum flow", "min quantity", "minimum quantity", "min qty", "moq"}),
       limit("load_size", "the weight of a full truck, if it moves whole ones", kStock,
             {"truck capacity", "truck size"}),
       limit("cost_per_load",
             "for each truck, beside the rate; if blank, a truck is charged the rate as if full",
             kTripPrice, {"truck cost", "cost per truck"}),
       number("lead_time", "in whole periods", kDuration),
       number("emissions", "for each unit of weight and distance", {}, {"co2"})}};
}

TableSpec limits_table() {
  return TableSpec{
      "limits",
      "on the weight over all lanes that match; a blank matches all",
      {text("from", "as in `lanes`").optional(), text("to", "likewise").optional(), to_kind(),
       product(""), mode(""), period(""), number("min", "", kStock, {"minimum"}),
       limit("max", "", kStock, {"maximum"}),
       number("min_share", "of the weight on lanes that match but for `from` and `mode`"),
       limit("max_share", "likewise"),
       text("each",
            "of `from`, `to`, `product`, `mode` and `period`, those for whose every value it "
            "holds separately")
           .optional()}}
      .optional();
}

RowChoice keyed_by(std::string table, std::vector<const char*> columns,
                   std::vector<RowChoice::Join> joins) {
  const auto keys = [columns = std::move(columns)](const RowChoice::Cells& cell,
                                                   const RowChoice::HasTable& /*has*/) {
    std::string text;
    for (const char* column : columns) text += cell(column) + '\n';
    return std::vector{row_key(text)};
  };
  return {std::move(table), keys, std::move(joins)};
}

}  // namespace

std::uint64_t network_row_key(std::initializer_list<std::string> cells) {
  std::string text;
  for (const std::string& cell : cells) text += cell + '\n';
  return row_key(text);
}

Schema network_schema() {
  ColumnSpec quantity = demand_column("what it needs in the period");
  quantity.name = "quantity";
  std::ranges::replace(quantity.synonyms, std::string("quantity"), std::string("demand"));
  const RowChoice::Join of_product{"product", "products"};
  const RowChoice::Join of_site{"site", "sites"};
  return {
      {sites_table(),
       TableSpec{"customers",
                 "where goods end",
                 {name_column({"customer", "retailer", "store", "market"}),
                  text("sourcing",
                       "`split` (default), `single` for one site in all, or `product` for one site "
                       "for each product")
                      .optional()}}
           .with(coordinate_columns()),
       TableSpec{
           "demand",
           "what customers need",
           {text("customer", "", {"customer name", "customer id", "retailer", "store", "market"}),
            product("without this column there is one product"), period(), quantity,
            limit("unmet_cost", "for each unit that is not delivered; if blank, all must be",
                  kUnitPrice, {"shortage cost"})}}
           .also_named({"demands"}),
       TableSpec{"supply",
                 "what a site can make or buy; the row that names most counts",
                 {site(), product(), period(),
                  number("unit_cost", "for each unit", kUnitPrice,
                         {"cost", "price", "production cost", "variable cost"}),
                  limit("capacity", "in units, in a period", kThroughput, {"supply", "available"}),
                  number("setup_cost", "paid in each period in which any is made", kRunningCost,
                         {"set up cost"}),
                  limit("usage", "of the site's `make_capacity` by a unit; by default its weight"),
                  number("setup_usage", "of that by a set-up", {}, {"setup time"}),
                  number("emissions", "for each unit", {}, {"co2"})}}
           .also_named({"supplies"}),
       lanes_table(),
       TableSpec{"products",
                 "without it, those that the other tables name",
                 {name_column({"product", "sku", "item"}),
                  number("weight", "of a unit; 1 by default", kStock)}}
           .optional(),
       TableSpec{
           "periods",
           "in their order; without it, by their numbers or dates, or else as they first appear",
           {name_column({"period", "month", "week", "quarter", "season"})}}
           .optional(),
       TableSpec{
           "recipes",
           "making a unit of a product uses up components, at that site and in that period",
           {required(product("")), text("component", "", {"ingredient", "part"}),
            required(number("quantity", "for each unit", {}, {"qty"})),
            text("site", "a row for a site overrides that of the same component for all", {"plant"})
                .optional()}}
           .optional()
           .also_named({"bom"}),
       TableSpec{"handling",
                 "a site's terms for each unit of a product",
                 {site(), product(), limit("capacity", "of what leaves in a period", kThroughput),
                  number("unit_cost", "of what leaves, beside the site's own", kUnitPrice,
                         {"handling cost"}),
                  limit("holding_cost", "in place of the site's", kHoldingPrice),
                  number("initial_stock", "if the site is open", kStock, {"opening stock"}),
                  number("min_stock", "at the end of each period, if the site is open", kStock,
                         {"safety stock"})}}
           .optional(),
       TableSpec{
           "service",
           "at least that share of all demanded weight arrives over lanes no longer than that",
           {required(number("distance", "", kDistance)), required(number("share", "from 0 to 1")),
            product()}}
           .optional(),
       TableSpec{"counts",
                 "how many sites of a kind open",
                 {text("kind", ""), limit("min_open", ""), limit("max_open", "")}}
           .optional(),
       limits_table(),
       TableSpec::matrix("distances", "a matrix from sites to sites and customers", "lanes",
                         {"distance"})},
      with_counts(
          {{"circuity", "multiplies the distances between coordinates; 1 by default"},
           {"period_length", "such as \"month\"; needed only where a column's unit has a time"},
           {"emission_price", "for each unit of emissions"},
           {"max_emissions", "over all periods"},
           two_way_parameter()}),
      {keyed_by("demand", {"customer", "product", "period"},
                {{"customer", "customers"}, of_product}),
       keyed_by("supply", {"site", "product", "period"}, {of_site, of_product}),
       keyed_by("handling", {"site", "product"}, {of_site, of_product}),
       keyed_by("recipes", {"product", "component", "site"}, {}),
       keyed_by("lanes", {"from", "to", "product", "mode", "period"}, {}),
       keyed_by("service", {"product"}, {}), keyed_by("counts", {"kind"}, {}),
       keyed_by("limits", {"from", "to", "product", "mode", "period"}, {})}};
}

}  // namespace atta::io
