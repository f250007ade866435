#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/core/names.hpp"
#include "colonies/core/validation.hpp"
#include "colonies/sites/model/instance.hpp"

namespace atta::sites {

namespace {

void check_records(const Instance& instance) {
  for (std::size_t index = 0; index < instance.sites.size(); ++index) {
    const Site& site = instance.sites[index];
    const RecordCheck check("sites", index, &instance.site_names[index]);
    check.amount("fixed_cost", site.fixed_cost).limit("capacity", site.capacity);
    if (!instance.service) continue;
    check.amount("order_cost", site.stocking.order_cost)
        .amount("holding_cost", site.stocking.holding_cost)
        .limit("max_order", site.stocking.max_order)
        .amount("review_period", site.stocking.review_period)
        .amount("lead_time", site.stocking.lead_time);
  }
  for (std::size_t index = 0; index < instance.customers.size(); ++index) {
    RecordCheck("customers", index, &instance.customer_names[index])
        .amount("demand", instance.customers[index].demand)
        .amount("variance", instance.customers[index].variance);
  }
}

void check_tariff(const Tariff& tariff) {
  const RecordCheck check("tariff");
  check.amount("cost_per_distance", tariff.cost_per_distance)
      .limit("truck_capacity", tariff.truck_capacity.value_or(1))
      .limit("max_distance", tariff.max_distance.value_or(0))
      .amount("unit_price", tariff.unit_price.value_or(0))
      .amount("penalty_factor", tariff.penalty_factor.value_or(0));
  if (tariff.truck_capacity == 0) check.fail("truck_capacity must be above 0");
  if (tariff.unit_price.has_value() != tariff.penalty_factor.has_value())
    check.fail("a penalty needs both unit_price and penalty_factor");
}

void check_listed(const Instance& instance) {
  std::vector<std::pair<int, int>> ends;
  for (const Lane& lane : *instance.listed) {
    const RecordCheck check("listed", ends.size());
    check.index("site", lane.site, 0, instance.sites.size())
        .index("customer", lane.customer, 0, instance.customers.size())
        .limit("cost", lane.cost.value_or(0))
        .limit("unit_cost", lane.unit_cost.value_or(0))
        .limit("truck_cost", lane.truck_cost.value_or(0))
        .limit("distance", lane.distance.value_or(0));
    if (!lane.has_price() && !lane.distance)
      check.fail("it needs a cost, a unit_cost or a distance");
    ends.emplace_back(lane.site, lane.customer);
  }
  check_distinct_lanes("listed", std::move(ends));
}

void check_lanes(const Instance& instance) {
  const std::size_t sites = instance.sites.size();
  const std::size_t customers = instance.customers.size();
  if (!instance.matrix.empty()) {
    check_size("matrix", instance.matrix.size(), sites * customers, "site and customer");
    for (std::size_t lane = 0; lane < instance.matrix.size(); ++lane)
      RecordCheck("matrix", lane).limit("the cost", instance.matrix[lane]);
  } else if (instance.listed) {
    check_listed(instance);
  } else if (instance.geometry) {
    check_size("geometry", instance.geometry->points().size(), sites + customers,
               "site and each customer");
  } else {
    throw InputError("there are no lanes: give matrix, listed or geometry");
  }
}

void name_by_number(std::vector<std::string>& names, std::size_t count) {
  if (names.empty()) names = numbered_names(static_cast<int>(count));
}

}  // namespace

Instance checked(Instance instance) {
  name_by_number(instance.site_names, instance.sites.size());
  name_by_number(instance.customer_names, instance.customers.size());
  check_size("site_names", instance.site_names.size(), instance.sites.size(), "site");
  check_size("customer_names", instance.customer_names.size(), instance.customers.size(),
             "customer");
  check_records(instance);
  check_tariff(instance.tariff);
  if (const auto& levels = instance.service)
    RecordCheck("service")
        .amount("z_service", levels->z_service)
        .amount("z_capacity", levels->z_capacity);
  check_rules(instance.rules, instance.sites.size());
  check_lanes(instance);
  return instance;
}

}  // namespace atta::sites
