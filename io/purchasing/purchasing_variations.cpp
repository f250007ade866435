#include <fmt/format.h>

#include <utility>

#include "colonies/purchasing/model/market_arrays.hpp"
#include "io/purchasing/purchasing_io.hpp"
#include "io/tables/name_index.hpp"

namespace atta::io {
namespace {

class PurchasingVariations final : public Variations {
 public:
  explicit PurchasingVariations(const purchasing::Market& market)
      : market_(market), instance_(market.instance()) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    scenario.name_main_quantity("price");
    purchasing::Instance other = instance_;
    const Range money{0, purchasing::kMaxMoney};
    const auto item_key = [&](std::size_t row) { return row_key(title(static_cast<int>(row))); };
    const auto offer_key = [&](std::size_t row) {
      return row_key(other.products[other.offers[row].product],
                     supplier(other.offers[row].supplier));
    };
    scenario.adjust_all(
        {"orders", "funds"}, other.orders, &purchasing::Order::funds,
        [&](std::size_t row) { return row_key(other.orders[row].name); }, money);
    scenario.adjust_all({"offers", "price"}, other.offers, &purchasing::Offer::price, offer_key,
                        money);
    scenario.adjust_all(
        {"suppliers", "delivery_fee"}, other.suppliers, &purchasing::Supplier::delivery_fee,
        [&](std::size_t row) { return row_key(other.suppliers[row].name); }, money);
    scenario.adjust_all({"items", "quantity"}, other.items, &purchasing::Item::quantity, item_key);
    scenario.adjust_all({"items", "priority"}, other.items, &purchasing::Item::priority, item_key);
    return make_purchasing_model(std::move(other));
  }

  /// Each item becomes a product of its own, since its prices now depend on its former supplier.
  std::unique_ptr<Model> with_switching(const Switching& switching) const override {
    purchasing::Instance other{.orders = instance_.orders,
                               .suppliers = instance_.suppliers,
                               .recommend = instance_.recommend};
    for (int item = 0; item < market_.items(); ++item) {
      const purchasing::Item& own = instance_.items[item];
      other.products.push_back(instance_.products[own.product]);
      other.items.push_back({own.order, item, market_.is_wanted(item) ? 1.0 : 0.0, own.priority});
      const std::string subject = title(item);
      for (const auto& quote : market_.quotes(item)) {
        const bool is_new = switching.is_reassignment(subject, supplier(quote.supplier), false);
        other.offers.push_back(
            {item, quote.supplier,
             purchasing::to_money(quote.cost) + (is_new ? switching.prices().reassign : 0)});
      }
    }
    return make_purchasing_model(std::move(other));
  }

  Layout layout(const Solution& solution) const override {
    Layout result;
    for (int item = 0; item < market_.items(); ++item) {
      if (solution.choices[item] != purchasing::kUnbought)
        result.links.push_back({title(item), supplier(solution.choices[item])});
    }
    return result;
  }

  Solution draft(const Layout& layout) const override {
    std::vector<std::string> titles(market_.items());
    for (int item = 0; item < market_.items(); ++item) titles[item] = title(item);
    const NameIndex items(std::move(titles), "");
    const NameIndex suppliers(trail_names().targets, "");
    Solution solution{kInfinity, purchasing::Plan(market_.items(), purchasing::kUnbought)};
    for (const Layout::Link& link : layout.links) {
      if (const auto item = items.find(link.subject))
        solution.choices[*item] = suppliers.find(link.target).value_or(purchasing::kUnbought);
    }
    return solution;
  }

  TrailNames trail_names() const override {
    TrailNames names;
    for (const purchasing::Order& order : instance_.orders) {
      for (int band = 0; band < purchasing::kBands; ++band)
        names.rows.push_back(fmt::format("{} {}", band, order.name));
    }
    for (const purchasing::Supplier& own : instance_.suppliers) names.targets.push_back(own.name);
    return names;
  }

 private:
  const std::string& supplier(int index) const { return instance_.suppliers[index].name; }
  std::string title(int item) const {
    const purchasing::Item& own = instance_.items[item];
    return fmt::format("{} for {}", instance_.products[own.product],
                       instance_.orders[own.order].name);
  }

  const purchasing::Market& market_;
  const purchasing::Instance& instance_;
};

}  // namespace

std::unique_ptr<Variations> purchasing_variations(const purchasing::Market& market) {
  return std::make_unique<PurchasingVariations>(market);
}

}  // namespace atta::io
