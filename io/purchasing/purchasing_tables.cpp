#include <fmt/format.h>

#include <map>
#include <set>
#include <unordered_map>

#include "colonies/purchasing/model/generator.hpp"
#include "io/purchasing/purchasing_io.hpp"
#include "io/tables/lane_source.hpp"
#include "io/tables/name_index.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

double money_in(const Table& table, int row, const char* column) {
  const double money = table.amount(row, column);
  if (money > purchasing::kMaxMoney)
    table.fail(row, column, fmt::format("money may be up to {:g}", purchasing::kMaxMoney));
  return money;
}

/// Numbers names as they first appear.
struct Register {
  std::vector<std::string> names;
  std::unordered_map<std::string, int> numbers;

  int add(std::string_view name) {
    const auto [entry, is_new] = numbers.emplace(composed(name), static_cast<int>(names.size()));
    if (is_new) names.emplace_back(name);
    return entry->second;
  }
};

std::optional<NameIndex> read_suppliers(const std::optional<Table>& table,
                                        purchasing::Instance& instance) {
  if (!table) return std::nullopt;
  NameIndex names = NameIndex::of(*table);
  for (int row = 0; row < table->rows(); ++row) {
    instance.suppliers.push_back({names.names()[row], table->cell(row, "delivery_fee").empty()
                                                          ? 0
                                                          : money_in(*table, row, "delivery_fee")});
  }
  return names;
}

/// Without a table of suppliers, two spellings of one would pass for two.
void warn_of_twin_suppliers(const Table& offers, const Register& suppliers, Warnings& warnings) {
  std::set<std::string> met;
  std::vector<std::string> first_spellings;
  for (const std::string& name : suppliers.names) {
    if (met.insert(folded(name)).second) first_spellings.push_back(name);
  }
  warn_of_near_names(offers, "supplier", first_spellings, "this makes a new supplier of", warnings);
}

Table read_offers(TableInput& input, Register& products, purchasing::Instance& instance) {
  Warnings& warnings = input.remarks().warnings;
  const auto listed = input.optional_table("suppliers");
  const auto known = read_suppliers(listed, instance);
  Table table = input.table("offers");
  Register met;
  std::map<std::tuple<int, int, double, double>, int> rows;
  for (int row = 0; row < table.rows(); ++row) {
    const int own = met.add(table.text(row, "supplier"));
    const int supplier = known ? known->find(table, row, "supplier") : own;
    if (!table.optional_number(row, "price")) continue;
    const purchasing::Offer offer{products.add(table.text(row, "product")), supplier,
                                  money_in(table, row, "price"),
                                  table.optional_amount(row, "min_quantity").value_or(0),
                                  table.optional_amount(row, "max_quantity").value_or(kInfinity)};
    if (offer.max_quantity < offer.min_quantity)
      table.fail(row, "max_quantity", "it is below the row's min_quantity");
    const auto [earlier, is_new] = rows.emplace(
        std::tuple(offer.product, supplier, offer.min_quantity, offer.max_quantity), row);
    if (!is_new) {
      table.fail(row, "supplier",
                 fmt::format("this pair is already on {}; a price break needs its own min_quantity",
                             table.line(earlier->second)));
    }
    instance.offers.push_back(offer);
  }
  note_gaps(table, table.rows() - static_cast<int>(instance.offers.size()), "offer",
            input.remarks());
  if (listed) {
    warn_of_near_names(*listed, "name", met.names, "no offer is from", warnings);
  } else {
    warn_of_twin_suppliers(table, met, warnings);
    for (const std::string& name : met.names) instance.suppliers.push_back({name});
  }
  return table;
}

}  // namespace

purchasing::Instance read_purchasing_tables(TableInput& input) {
  purchasing::Instance instance;
  instance.former_rules = input.has_former_defaults();
  if (input.parameter("recommend") != nullptr || instance.former_rules)
    instance.recommend =
        static_cast<purchasing::Recommendation>(input.choice("recommend", {"utility", "most"}));
  const Table orders = input.table("orders");
  const NameIndex order_names = NameIndex::of(orders);
  for (int row = 0; row < orders.rows(); ++row)
    instance.orders.push_back({order_names.names()[row], money_in(orders, row, "funds")});

  Register products;
  const Table offers = read_offers(input, products, instance);
  const std::vector<std::string> offered = products.names;

  const Table items = input.table("items");
  if (items.rows() == 0) items.fail_whole("there are no rows below the header");
  PairIndex pairs;
  for (int row = 0; row < items.rows(); ++row) {
    const purchasing::Item item{order_names.find(items, row, "order"),
                                products.add(items.text(row, "product")),
                                items.optional_amount(row, "quantity").value_or(1),
                                items.optional_amount(row, "priority").value_or(1)};
    pairs.add(items, row, "product", item.order, item.product);
    instance.items.push_back(item);
  }
  instance.products = std::move(products.names);

  std::vector<bool> asks(orders.rows());
  std::vector<bool> is_wanted(instance.products.size());
  for (const purchasing::Item& item : instance.items)
    asks[item.order] = is_wanted[item.product] = true;
  Warnings& warnings = input.remarks().warnings;
  warn_of_near_names(items, "product", offered, "nobody offers", warnings);
  warn_of_near_names(offers, "product", names_in_use(instance.products, is_wanted),
                     "no item asks for", warnings);
  warn_of_near_names(orders, "name", names_in_use(order_names.names(), asks), "no item is for",
                     warnings);
  return instance;
}

std::vector<DataTable> purchasing_tables(const purchasing::Instance& instance) {
  using namespace purchasing;
  const auto product_of = [&](const auto& row) { return instance.products[row.product]; };
  std::vector<DataTable> tables{{"orders"}, {"items"}, {"offers"}, {"suppliers"}};
  tables[0].add("name", instance.orders, &Order::name).add("funds", instance.orders, &Order::funds);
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
