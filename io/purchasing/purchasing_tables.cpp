#include <algorithm>

#include "colonies/purchasing/model/generator.hpp"
#include "io/purchasing/purchasing_io.hpp"
#include "io/text/values.hpp"

namespace atta::io {

std::vector<DataTable> purchasing_tables(const purchasing::Instance& instance) {
  using namespace purchasing;
  const auto product_of = [&](const auto& row) { return instance.products[row.product]; };
  std::vector<DataTable> tables{{"orders"}, {"items"}, {"offers"}, {"suppliers"}};
  tables[0]
      .add("name", instance.orders, &Order::name)
      .add("funds", instance.orders, [](const Order& own) { return or_missing(own.funds); });
  tables[1]
      .add("order", instance.items,
           [&](const Item& item) { return instance.orders[item.order].name; })
      .add("product", instance.items, product_of)
      .add("quantity", instance.items, &Item::quantity)
      .add("priority", instance.items, &Item::priority);
  tables[2]
      .add("product", instance.offers, product_of)
      .add("supplier", instance.offers,
           [&](const Offer& offer) { return instance.suppliers[offer.supplier].name; })
      .add("price", instance.offers, &Offer::price);
  if (std::ranges::any_of(instance.offers, [](const Offer& own) { return own.min_quantity > 0; }))
    tables[2].add("min_quantity", instance.offers, &Offer::min_quantity);
  if (std::ranges::any_of(instance.offers,
                          [](const Offer& own) { return own.max_quantity < kInfinity; }))
    tables[2].add("max_quantity", instance.offers,
                  [](const Offer& own) { return or_missing(own.max_quantity); });
  if (std::ranges::any_of(instance.offers, [](const Offer& own) { return own.pack_size > 0; }))
    tables[2].add("pack_size", instance.offers,
                  [](const Offer& own) { return own.pack_size > 0 ? own.pack_size : kMissing; });
  tables[3]
      .add("name", instance.suppliers, &Supplier::name)
      .add("delivery_fee", instance.suppliers, &Supplier::delivery_fee);
  if (instance.suppliers.empty()) tables.pop_back();
  return tables;
}

ProblemKind purchasing_kind() {
  return {
      .name = "purchasing",
      .schema = purchasing_schema(),
      .read_tables =
          [](TableInput& input) { return make_purchasing_model(read_purchasing_tables(input)); },
      .solution_tables = {"purchases", "unmet", "front", "front_changes"},
      .recipe = {{"suppliers", "30", "How many suppliers"},
                 {"priorities", "1", "The highest priority"},
                 {"fee", "0", "The mean delivery fee"}},
      .generate =
          [](const Recipe& recipe, std::uint64_t seed) {
            const auto count = [&](const std::string& name) {
              return static_cast<int>(parse_whole("--" + name, recipe.at(name), 1, 10'000));
            };
            return make_purchasing_model(
                purchasing::generate(count("suppliers"), count("priorities"),
                                     parse_real("--fee", recipe.at("fee"), 0, 1e9), seed));
          }};
}

}  // namespace atta::io
