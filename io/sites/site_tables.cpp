#include "io/sites/site_tables.hpp"

#include <fmt/format.h>

#include <boost/math/special_functions/erf.hpp>
#include <numbers>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/problem_kind.hpp"
#include "io/sites/site_lanes.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

using sites::Instance;
using sites::Lane;
using sites::Load;
using sites::Site;

constexpr auto kTariffParameters =
    std::to_array<std::pair<const char*, std::optional<double> sites::Tariff::*>>(
        {{"truck_capacity", &sites::Tariff::truck_capacity},
         {"max_distance", &sites::Tariff::max_distance},
         {"unit_price", &sites::Tariff::unit_price},
         {"penalty_factor", &sites::Tariff::penalty_factor}});

const Table& read_site_table(TableInput& input, Instance& instance) {
  const auto stocking_columns =
      std::span(kStockingColumns).first(instance.service ? kStockingColumns.size() : 0);
  const Table& table = read_places(input, site_file(instance));
  for (const SiteTerms& terms : read_sites(table, "capacity", instance.rules)) {
    const int row = static_cast<int>(instance.sites.size());
    Site& site = instance.sites.emplace_back(Site{terms.fixed_cost, terms.capacity});
    for (const auto& [name, field] : stocking_columns) {
      site.stocking.*field = field == &sites::Stocking::max_order
                                 ? table.optional_amount(row, name).value_or(kInfinity)
                                 : table.amount(row, name);
    }
  }
  return table;
}

const Table& read_customers(TableInput& input, Instance& instance) {
  const Table& table = read_places(input, "customers");
  for (int row = 0; row < table.rows(); ++row) {
    const double deviation = instance.service ? table.amount(row, "demand_sd") : 0;
    instance.customers.push_back(
        {table.has("demand") ? table.amount(row, "demand") : 1, deviation * deviation});
  }
  return table;
}

/// A rate of 1 is the default, which generated inputs state whatever their lanes.
void check_tariff(TableInput& input, const Instance& instance) {
  const sites::Tariff& tariff = instance.tariff;
  Faults& faults = input.reader().faults;
  const auto fault = [&](const char* key, const char* cause) {
    faults.add(fmt::format("{}: '{}' {}", input.parameter(key)->place(), key, cause));
  };
  if (faults.has_errors() || instance.former_rules) return;
  if (!instance.charges_distances() && tariff.cost_per_distance != 1)
    fault("cost_per_distance",
          "would not be charged, since no lane has a distance; add those, or leave it out");
  if (!instance.pays_for_trips() && tariff.truck_capacity) {
    fault("truck_capacity",
          "would not count, since no lane pays for a distance or a truck; give the lanes' "
          "distances and 'cost_per_distance', or leave it out");
  }
  const UnitWord* unit = input.reader().units.base(Dimension::kQuantity);
  const bool counts_trucks = unit != nullptr && unit->family == UnitWord::kBatch;
  if (counts_trucks && tariff.truck_capacity.value_or(1) != 1)
    fault("truck_capacity", "must be 1 or left out, since the quantities are in trucks already");
  const auto is_by_truck = [](const Lane& lane) { return lane.truck_cost.has_value(); };
  if (!counts_trucks && !tariff.truck_capacity && input.parameter("cost_basis") == nullptr &&
      instance.listed && std::ranges::any_of(*instance.listed, is_by_truck)) {
    faults.doubt(
        fmt::format("{}: the lanes' costs are for each truck. Say how much one holds, as in {}, or "
                    "add {} if each customer takes one",
                    input.shelf().shown_path(), key_advice("truck_capacity", "20"),
                    key_advice("cost_basis", R"("trip")")));
  }
}

Instance read_site_tables(TableInput& input, Instance instance) {
  read_counts(input, instance.rules);
  const bool is_for_each_unit = !instance.service && !instance.tariff.truck_capacity &&
                                instance.cost_basis == sites::CostBasis::kUnit;
  instance.tariff.cost_per_distance =
      input.amount("cost_per_distance", is_for_each_unit ? kUnitPrice : kOneOffCost).value_or(1);
  instance.former_rules = input.has_former_defaults();
  instance.tariff.adds_to_prices =
      input.parameter("cost_per_distance") != nullptr && !instance.former_rules;
  const Table& customer_table = read_customers(input, instance);
  const Table& site_table = read_site_table(input, instance);
  const NameIndex sites = NameIndex::of(site_table);
  const NameIndex customers = NameIndex::of(customer_table);
  instance.site_names = sites.names();
  instance.customer_names = customers.names();
  if (std::int64_t{site_table.rows()} * customer_table.rows() > sites::kMaxLanes)
    customer_table.fail_whole(fmt::format("sites × customers may be at most {}", sites::kMaxLanes));

  read_site_lanes(input, site_table, customer_table, {sites, customers}, instance);
  std::vector<bool> sends(site_table.rows(), !instance.listed);
  std::vector<bool> receives(customer_table.rows(), !instance.listed);
  for (const Lane& lane : instance.listed ? std::span(*instance.listed) : std::span<Lane>())
    sends[lane.site] = receives[lane.customer] = true;
  check_tariff(input, instance);
  doubt_missing_fixed_costs(site_table, sends);
  check_places_without_lanes(site_table, sites, sends, true);
  check_places_without_lanes(customer_table, customers, receives, false);
  input.finish();
  return instance;
}

/// Below one half the safety stock would be negative.
double read_quantile(TableInput& input, const char* level_key, const char* z_key) {
  const TomlValue* level = input.parameter(level_key);
  if (const auto z = input.amount(z_key)) {
    if (level != nullptr) level->fail(fmt::format("give '{}' or '{}', not both", level_key, z_key));
    return *z;
  }
  const double share = level != nullptr ? level->number() : 0.95;
  if (share < 0.5 || share >= 1)
    level->fail(fmt::format("'{}' must be at least 0.5 and below 1", level_key));
  return normal_quantile(share);
}

DataTable placed_sites(const Instance& instance) {
  DataTable table{site_file(instance), {{"name", instance.site_names}}};
  if (instance.geometry) add_coordinates(table, *instance.geometry, 0);
  return table;
}

DataTable placed_customers(const Instance& instance) {
  DataTable table{"customers", {{"name", instance.customer_names}}};
  if (instance.geometry) add_coordinates(table, *instance.geometry, instance.sites.size());
  return table;
}

}  // namespace

double normal_quantile(double share) {
  return std::numbers::sqrt2 * boost::math::erf_inv(2 * share - 1);
}

Instance read_location_tables(TableInput& input) {
  Instance instance;
  instance.sourcing = static_cast<sites::Sourcing>(input.choice("sourcing", kSourcingNames));
  instance.cost_basis = static_cast<sites::CostBasis>(input.choice("cost_basis", {"unit", "trip"}));
  sites::Tariff& tariff = instance.tariff;
  for (const auto& [name, field] : kTariffParameters) tariff.*field = input.amount(name);
  input.amount("truck_capacity", kStock);
  input.amount("unit_price", kUnitPrice);
  if (tariff.truck_capacity == 0)
    input.parameter("truck_capacity")->fail("'truck_capacity' must be above 0");
  if (tariff.unit_price.has_value() != tariff.penalty_factor.has_value()) {
    input.parameter(tariff.unit_price ? "unit_price" : "penalty_factor")
        ->fail("a penalty needs both 'unit_price' and 'penalty_factor'");
  }
  return read_site_tables(input, std::move(instance));
}

Instance read_inventory_tables(TableInput& input) {
  Instance instance;
  input.reader().units.settle(Dimension::kTime, *find_unit("day"), "inventory");
  instance.service = {read_quantile(input, "service_level", "z_service"),
                      read_quantile(input, "capacity_level", "z_capacity")};
  const bool is_former = input.has_former_defaults() && input.parameter("stock_model") == nullptr;
  instance.stock_model =
      is_former ? sites::StockModel::kPaper
                : static_cast<sites::StockModel>(input.choice("stock_model", kStockModelNames));
  return read_site_tables(input, std::move(instance));
}

std::string site_file(const Instance& instance) {
  return instance.service ? "warehouses" : "facilities";
}

std::string site_noun(const Instance& instance) {
  return instance.service ? "warehouse" : "facility";
}

Attributes site_parameters(const Instance& instance) {
  Attributes values{{"cost_per_distance", instance.tariff.cost_per_distance}};
  for (const auto& [name, field] : kTariffParameters) {
    if (instance.tariff.*field) values.emplace_back(name, *(instance.tariff.*field));
  }
  if (instance.service)
    values.insert(values.end(), {{"z_service", instance.service->z_service},
                                 {"z_capacity", instance.service->z_capacity}});
  // Checkpoints of formats 1 to 3 have a fingerprint without it.
  if (instance.service &&
      !(instance.former_rules && instance.stock_model == sites::StockModel::kPaper))
    values.emplace_back("stock_model", kStockModelNames[static_cast<int>(instance.stock_model)]);
  add_counts(values, instance.rules);
  if (instance.sourcing == sites::Sourcing::kSplit) values.emplace_back("sourcing", "split");
  if (instance.cost_basis == sites::CostBasis::kTrip) values.emplace_back("cost_basis", "trip");
  return values;
}

std::vector<DataTable> site_places(const Instance& instance) {
  if (!instance.geometry) return {};
  return {placed_sites(instance), placed_customers(instance)};
}

std::vector<DataTable> site_tables(const Instance& instance) {
  DataTable sites = placed_sites(instance);
  DataTable customers = placed_customers(instance);
  sites.add("capacity", instance.sites, [](const Site& site) { return or_missing(site.capacity); })
      .add("fixed_cost", instance.sites, &Site::fixed_cost);
  add_rule_columns(sites, instance.rules, 0, true);
  customers.add("demand", instance.customers, &Load::demand);
  if (instance.service) {
    for (const auto& column : kStockingColumns)
      sites.add(column.first, instance.sites,
                [&](const Site& site) { return or_missing(site.stocking.*column.second); });
    customers.add("demand_sd", instance.customers,
                  [](const Load& load) { return std::sqrt(load.variance); });
  }
  std::vector<DataTable> tables{std::move(sites), std::move(customers)};
  if (!instance.matrix.empty()) {
    tables.push_back({"matrix", {{"cost", instance.matrix, instance.customers.size()}}});
  } else if (instance.listed) {
    const std::vector<Lane>& listed = *instance.listed;
    DataTable& lanes = tables.emplace_back(DataTable{"lanes"});
    lanes
        .add(site_noun(instance), listed,
             [&](const Lane& lane) { return instance.site_names[lane.site]; })
        .add("customer", listed,
             [&](const Lane& lane) { return instance.customer_names[lane.customer]; });
    for (const auto& column : kLaneColumns) {
      const auto given = [&](const Lane& lane) { return (lane.*column.second).has_value(); };
      if (listed.empty() ? column.second == &Lane::truck_cost : std::ranges::none_of(listed, given))
        continue;
      lanes.add(column.first, listed,
                [&](const Lane& lane) { return (lane.*column.second).value_or(kMissing); });
    }
    const auto pays_both = [&](const Lane& lane) {
      return lane.has_price() && instance.tariff.charges(lane);
    };
    if (std::ranges::any_of(listed, pays_both)) lanes.add("pays_for_both", listed, pays_both);
  }
  return tables;
}

}  // namespace atta::io
