#include "colonies/core/validation.hpp"
#include "colonies/network/model/instance.hpp"

namespace atta::network {
namespace {

/// Adds the checks of indices that may be kAny.
class Check : public RecordCheck {
 public:
  Check(const Instance& instance, const char* list, std::size_t row)
      : RecordCheck(list, row), instance_(instance) {}

  const Check& any(const char* field, int value, std::size_t count) const {
    if (value != kAny) index(field, value, 0, count);
    return *this;
  }
  const Check& scope(int product, int period) const {
    return any("product", product, instance_.products.size())
        .any("period", period, instance_.periods.size());
  }
  const Check& ends(End from, End to) const {
    if (from.type == End::kCustomers) fail("from must be sites");
    if (from.type == End::kPlace) index("from", from.index, 0, instance_.sites.size());
    if (to.type == End::kPlace) index("to", to.index, 0, instance_.place_count());
    return *this;
  }

 private:
  const Instance& instance_;
};

template <class Rows, class CheckRow>
void check_each(const Instance& instance, const char* list, const Rows& rows,
                const CheckRow& check) {
  for (std::size_t row = 0; row < rows.size(); ++row) check(Check(instance, list, row), rows[row]);
}

void check_places(const Instance& all) {
  check_each(all, "products", all.products, [](const Check& check, const Product& own) {
    if (check.amount("weight", own.weight); own.weight == 0) check.fail("weight must be above 0");
  });
  check_each(all, "sites", all.sites, [&](const Check& check, const Site& own) {
    check.any("kind", own.kind, all.kinds.size())
        .limit("capacity", own.capacity)
        .amount("fixed_cost", own.fixed_cost)
        .limit("make_capacity", own.make_capacity)
        .limit("storage", own.storage)
        .amount("holding_cost", own.holding_cost.value_or(0));
  });
  check_rules(all.rules, all.sites.size());
  check_each(all, "counts", all.counts, [&](const Check& check, const Count& own) {
    check.index("kind", own.kind, 0, all.kinds.size());
  });
  if (all.geometry)
    check_size("geometry", all.geometry->points().size(), all.place_count(), "place");
  if (!all.distances.empty())
    check_size("distances", all.distances.size(), all.sites.size() * all.place_count(),
               "site and place");
}

void check_goods(const Instance& all) {
  const std::size_t sites = all.sites.size();
  const std::size_t products = all.products.size();
  check_each(all, "demands", all.demands, [&](const Check& check, const Demand& own) {
    check.scope(own.product, own.period)
        .index("customer", own.customer, 0, all.customers.size())
        .index("product", own.product, 0, products)
        .amount("quantity", own.quantity)
        .limit("unmet_cost", own.unmet_cost);
  });
  check_each(all, "supplies", all.supplies, [&](const Check& check, const Supply& own) {
    check.scope(own.product, own.period)
        .index("site", own.site, 0, sites)
        .amount("unit_cost", own.unit_cost)
        .limit("capacity", own.capacity)
        .amount("setup_cost", own.setup_cost)
        .amount("usage", own.usage.value_or(0))
        .amount("setup_usage", own.setup_usage)
        .amount("emissions", own.emissions);
  });
  check_each(all, "recipes", all.recipes, [&](const Check& check, const Recipe& own) {
    check.any("site", own.site, sites)
        .index("product", own.product, 0, products)
        .index("component", own.component, 0, products)
        .amount("quantity", own.quantity);
  });
  check_each(all, "handlings", all.handlings, [&](const Check& check, const Handling& own) {
    check.scope(own.product, kAny)
        .index("site", own.site, 0, sites)
        .limit("capacity", own.capacity)
        .amount("unit_cost", own.unit_cost)
        .amount("holding_cost", own.holding_cost.value_or(0))
        .amount("initial_stock", own.initial_stock)
        .amount("min_stock", own.min_stock);
  });
}

void check_lanes(const Instance& all) {
  check_each(all, "lanes", all.lanes, [&](const Check& check, const LaneRule& own) {
    check.ends(own.from, own.to)
        .scope(own.product, own.period)
        .index("mode", own.mode, 0, all.modes.size())
        .amount("unit_cost", own.unit_cost)
        .amount("distance", own.distance.value_or(0))
        .amount("cost_per_distance", own.cost_per_distance)
        .limit("max_distance", own.max_distance)
        .amount("fixed_cost", own.fixed_cost)
        .limit("capacity", own.capacity)
        .amount("min_flow", own.min_flow)
        .amount("load_size", own.load_size)
        .amount("cost_per_load", own.cost_per_load.value_or(0))
        .amount("lead_time", own.lead_time)
        .amount("emissions", own.emissions);
  });
  check_each(all, "services", all.services, [](const Check& check, const Service& own) {
    check.scope(own.product, kAny)
        .amount("distance", own.distance)
        .between("share", own.share, 0, 1);
  });
  check_each(all, "limits", all.limits, [&](const Check& check, const Limit& own) {
    check.ends(own.from, own.to)
        .scope(own.product, own.period)
        .any("mode", own.mode, all.modes.size())
        .amount("min", own.min)
        .limit("max", own.max)
        .between("min_share", own.min_share, 0, 1)
        .limit("max_share", own.max_share);
  });
}

}  // namespace

Instance checked(Instance instance) {
  const RecordCheck whole("instance");
  if (instance.products.empty() || instance.periods.empty() || instance.sites.empty())
    whole.fail("it needs a product, a period and a site");
  whole.amount("circuity", instance.circuity)
      .amount("emission_price", instance.emission_price)
      .limit("max_emissions", instance.max_emissions);
  check_places(instance);
  check_goods(instance);
  check_lanes(instance);
  return instance;
}

}  // namespace atta::network
