#include "io/purchasing/purchasing_io.hpp"

namespace atta::io {

Schema purchasing_schema() {
  using enum ColumnSpec::Type;
  const ColumnSpec product{"product", kText, "any name", {"sku", "item", "article", "part"}};
  const ColumnSpec unit = ColumnSpec{
      "unit",
      kText,
      "a product must have the same in its items and offers",
      {"uom",
       "unit of measure"}}.optional();
  ColumnSpec price = ColumnSpec{
      "price",
      kPrice,
      "for each unit, or for a whole pack",
      {"unit price", "unit cost", "cost",
       "pack price"}}.in(kUnitPrice);
  return {
      {TableSpec{
           "orders",
           "each has funds of its own. Without it, no order has a limit",
           {name_column({"order"}),
            ColumnSpec{"funds", kLimit, "the most that it may spend; blank is no limit", {"budget"}}
                .optional()
                .in(kRunningCost)}}
           .optional(),
       {"items",
        "what the orders ask for",
        {ColumnSpec{"order", kText, "an order's name; without it, there is one order"}.optional(),
         product,
         ColumnSpec{"quantity", kNumber, "bought whole or not at all; 1 if blank", {"qty", "units"}}
             .optional()
             .in(kThroughput),
         unit,
         ColumnSpec{"priority", kNumber, "its weight in the share that is satisfied; 1 if blank"}
             .optional()}},
       TableSpec{
           "offers",
           "several rows of one supplier make price breaks. It may also be a matrix of prices",
           {product,
            {"supplier", kText, "a supplier's name", {"vendor", "seller"}},
            price,
            ColumnSpec{"min_quantity",
                       kNumber,
                       "the price holds for an item of at least so many units",
                       {"min qty", "minimum quantity", "moq", "min order quantity"}}
                .optional()
                .in(kStock),
            ColumnSpec{
                "max_quantity", kLimit, "and of at most so many", {"max qty", "maximum quantity"}}
                .optional()
                .in(kStock),
            ColumnSpec{"pack_size",
                       kNumber,
                       "the units in a pack, which is bought whole",
                       {"pack", "pack quantity", "pack qty", "units per pack", "units per box",
                        "units per case", "case size"}}
                .optional()
                .in(kStock)
                .recent(),
            unit}}
           .or_matrix_of("price"),
       TableSpec{"suppliers",
                 "without it, nobody has a fee",
                 {name_column({"supplier", "vendor"}),
                  ColumnSpec{"delivery_fee",
                             kNumber,
                             "for each order that buys from it; 0 if blank",
                             {"fee", "delivery cost", "shipping cost", "shipping fee"}}
                      .optional()
                      .in(kOneOffCost)}}
           .optional()
           .on(TableSpec::kReceivers)},
      {{"recommend", "`most` (default) for the cheapest plan that satisfies most, or `utility`"},
       {"round_up",
        "`true`: buy more than asked where that reaches a `min_quantity` and is cheaper"}},
      {{"offers",
        [](const auto& cell, const auto& /*has*/) {
          return std::vector{row_key(cell("product"), cell("supplier"))};
        }},
       {"items", [](const auto& cell, const auto& /*has*/) {
          return std::vector{row_key(cell("product") + " for " + cell("order"))};
        }}}};
}

}  // namespace atta::io
