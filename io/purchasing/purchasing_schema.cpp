#include "io/purchasing/purchasing_io.hpp"

namespace atta::io {

Schema purchasing_schema() {
  using enum ColumnSpec::Type;
  const ColumnSpec product{"product", kText, "any name", {"sku", "item", "article", "part"}};
  return {
      {{"orders",
        "each has funds of its own",
        {name_column({"order"}), {"funds", kNumber, "the most that it may spend", {"budget"}}}},
       {"items",
        "what the orders ask for",
        {{"order", kText, "an order's name"},
         product,
         ColumnSpec{"quantity", kNumber, "bought whole or not at all; 1 if blank", {"qty", "units"}}
             .optional(),
         ColumnSpec{"priority", kNumber, "its weight in the share that is satisfied; 1 if blank"}
             .optional()}},
       {"offers",
        "several rows of one supplier make price breaks",
        {product,
         {"supplier", kText, "a supplier's name", {"vendor", "seller"}},
         ColumnSpec{"price", kPrice, "for each unit", {"unit price", "unit cost", "cost"}}
             .per_unit(),
         ColumnSpec{"min_quantity",
                    kNumber,
                    "the price holds for an item of at least so many",
                    {"min qty", "minimum quantity", "moq", "min order quantity"}}
             .optional(),
         ColumnSpec{
             "max_quantity", kLimit, "and of at most so many", {"max qty", "maximum quantity"}}
             .optional()}},
       TableSpec{"suppliers",
                 "without it, nobody has a fee",
                 {name_column({"supplier", "vendor"}),
                  {"delivery_fee",
                   kNumber,
                   "for each order that buys from it; 0 if blank",
                   {"fee", "delivery cost", "shipping cost", "shipping fee"}}}}
           .optional()},
      {{"recommend", "`most` (default) for the cheapest plan that satisfies most, or `utility`"}},
      {{"offers",
        [](const auto& cell, const auto& /*has*/) {
          return std::vector{row_key(cell("product"), cell("supplier"))};
        }},
       {"items", [](const auto& cell, const auto& /*has*/) {
          return std::vector{row_key(cell("product") + " for " + cell("order"))};
        }}}};
}

}  // namespace atta::io
