#include <utility>

#include "colonies/core/validation.hpp"
#include "colonies/purchasing/model/instance.hpp"

namespace atta::purchasing {

Instance checked(Instance instance) {
  for (std::size_t index = 0; index < instance.orders.size(); ++index) {
    const Order& order = instance.orders[index];
    if (order.funds == std::numeric_limits<double>::infinity()) continue;
    RecordCheck("orders", index, &order.name).between("funds", order.funds, 0, kMaxMoney);
  }
  for (std::size_t index = 0; index < instance.suppliers.size(); ++index) {
    const Supplier& supplier = instance.suppliers[index];
    RecordCheck("suppliers", index, &supplier.name)
        .between("delivery_fee", supplier.delivery_fee, 0, kMaxMoney);
  }
  for (std::size_t index = 0; index < instance.items.size(); ++index) {
    const Item& item = instance.items[index];
    RecordCheck("items", index)
        .index("order", item.order, 0, instance.orders.size())
        .index("product", item.product, 0, instance.products.size())
        .amount("quantity", item.quantity)
        .amount("priority", item.priority);
  }
  for (std::size_t index = 0; index < instance.offers.size(); ++index) {
    const Offer& offer = instance.offers[index];
    RecordCheck("offers", index)
        .index("product", offer.product, 0, instance.products.size())
        .index("supplier", offer.supplier, 0, instance.suppliers.size())
        .amount("price", offer.price)
        .amount("min_quantity", offer.min_quantity)
        .amount("pack_size", offer.pack_size)
        .limit("max_quantity", offer.max_quantity);
  }
  return instance;
}

}  // namespace atta::purchasing
