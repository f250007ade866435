#include "io/sites/site_tables.hpp"

#include <fmt/format.h>

#include <boost/math/special_functions/erf.hpp>
#include <numbers>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/problem_kind.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/lane_source.hpp"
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

Table read_site_table(TableInput& input, Instance& instance) {
  const auto stocking_columns =
      std::span(kStockingColumns).first(instance.service ? kStockingColumns.size() : 0);
  Table table = input.table(site_file(instance));
  for (const SiteTerms& terms : read_sites(table, "capacity", instance.rules)) {
    const int row = static_cast<int>(instance.sites.size());
    Site& site = instance.sites.emplace_back(Site{terms.fixed_cost, terms.capacity});
    for (const auto& [name, field] : stocking_columns)
      site.stocking.*field = table.amount(row, name);
    if (instance.service && site.stocking.review_period == 0)
      table.fail(row, "review_period", "it must be above 0");
  }
  return table;
}

Table read_customers(TableInput& input, Instance& instance) {
  Table table = input.table("customers");
  for (int row = 0; row < table.rows(); ++row) {
    const double deviation = instance.service ? table.amount(row, "demand_sd") : 0;
    instance.customers.push_back({table.amount(row, "demand"), deviation * deviation});
  }
  return table;
}

/// For max_distance, a lane without a distance takes that of its ends. False if there is none.
bool find_distance(const Instance& instance, Lane& lane) {
  if (!instance.tariff.max_distance || lane.distance) return true;
  if (!instance.geometry) return false;
  lane.distance = instance.geometry->distance(
      lane.site, static_cast<int>(instance.sites.size()) + lane.customer);
  lane.distance_is_given = false;
  return true;
}

constexpr const char* kNoDistance = "max_distance needs the lane's distance, or coordinates";

std::vector<Lane> read_lanes(const Table& table, const Instance& instance, const NameIndex& sites,
                             const NameIndex& customers, const TableInput& input) {
  if (!table.has("cost") && !table.has("unit_cost") && !table.has("distance")) {
    table.fail_missing(instance.service ? "cost" : "distance",
                       ", nor another of cost, unit_cost and distance");
  }
  std::vector<Lane> lanes;
  PairIndex pairs;
  std::optional<int> unpriced;
  for (int row = 0; row < table.rows(); ++row) {
    Lane lane{sites.find(table, row, site_noun(instance)), customers.find(table, row, "customer")};
    pairs.add(table, row, "customer", lane.site, lane.customer);
    for (const auto& [name, field] : kLaneColumns) lane.*field = table.optional_amount(row, name);
    if (lane.cost && lane.unit_cost)
      table.fail(row, "unit_cost", "the lane has a cost too; give one of them");
    if (!lane.has_price() &&
        (!lane.distance || table.says_none(row, "cost") || table.says_none(row, "unit_cost")))
      continue;
    if (!find_distance(instance, lane)) table.fail(row, "distance", kNoDistance);
    if (!lane.has_price() && !unpriced) unpriced = row;
    lanes.push_back(lane);
  }
  if (unpriced && input.parameter("cost_per_distance") == nullptr &&
      std::ranges::any_of(lanes, &Lane::has_price)) {
    table.fail(
        *unpriced, table.has("cost") ? "cost" : "unit_cost",
        "the cell is empty, though other lanes have a price; write it, or NA for no lane, or "
        "state cost_per_distance to charge the distances of all lanes");
  }
  note_gaps(table, table.rows() - static_cast<int>(lanes.size()), "lane", input.remarks());
  return lanes;
}

/// A gap in any of the matrices is no lane.
std::vector<Lane> read_lanes(const LaneSource& source, const Instance& instance) {
  const Matrix& any = source.matrices.begin()->second;
  if (source.matrix("costs") != nullptr && source.matrix("unit_costs") != nullptr)
    throw InputError(any.origin().path + ": there are unit_costs too; give one of them");
  std::vector<std::pair<const Matrix*, std::optional<double> Lane::*>> parts;
  for (const auto& [name, field] : kLaneColumns) {
    if (const Matrix* matrix = source.matrix(name + std::string("s")))
      parts.emplace_back(matrix, field);
  }
  std::vector<Lane> lanes;
  for (int site = 0; site < std::ssize(instance.sites); ++site) {
    for (int customer = 0; customer < std::ssize(instance.customers); ++customer) {
      Lane lane{site, customer};
      bool exists = true;
      for (const auto& [matrix, field] : parts)
        exists &= (lane.*field = matrix->amount(site, customer)).has_value();
      if (!exists) continue;
      if (!find_distance(instance, lane)) any.fail(site, customer, kNoDistance);
      lanes.push_back(lane);
    }
  }
  return lanes;
}

/// A rate of 1 is the default, which generated inputs state whatever their lanes.
void refuse_idle_tariff(const TableInput& input, const sites::Tariff& tariff) {
  if (tariff.cost_per_distance != 1) {
    input.parameter("cost_per_distance")
        ->fail(
            "'cost_per_distance' would not be charged, since no lane has a distance; add those, or "
            "leave it out");
  }
  if (tariff.truck_capacity) {
    input.parameter("truck_capacity")
        ->fail(
            "'truck_capacity' would not count, since no lane pays for a distance; give the lanes' "
            "distances and 'cost_per_distance', or leave it out");
  }
}

Instance read_site_tables(TableInput& input, Instance instance) {
  Warnings& warnings = input.remarks().warnings;
  read_counts(input, instance.rules);
  instance.tariff.cost_per_distance = input.amount("cost_per_distance").value_or(1);
  instance.former_rules = input.has_former_defaults();
  instance.tariff.adds_to_prices =
      input.parameter("cost_per_distance") != nullptr && !instance.former_rules;
  const Table site_table = read_site_table(input, instance);
  const Table customer_table = read_customers(input, instance);
  const NameIndex sites = NameIndex::of(site_table);
  const NameIndex customers = NameIndex::of(customer_table);
  instance.site_names = sites.names();
  instance.customer_names = customers.names();
  if (std::int64_t{site_table.rows()} * customer_table.rows() > sites::kMaxLanes)
    customer_table.fail_whole(fmt::format("sites × customers may be at most {}", sites::kMaxLanes));

  const LaneSource source(input, {"distances", "unit_costs", "costs"}, sites, customers);
  instance.geometry = read_coordinates(
      {&site_table, &customer_table}, source.exists() ? "" : "a " + input.title("lanes"), warnings);
  if (!source.exists()) {
    refuse_missing_fixed_cost(site_table, std::vector<bool>(site_table.rows(), true));
    return instance;
  }
  instance.listed = source.list ? read_lanes(*source.list, instance, sites, customers, input)
                                : read_lanes(source, instance);
  if (!instance.charges_distances() && !instance.former_rules)
    refuse_idle_tariff(input, instance.tariff);
  std::vector<bool> sends(site_table.rows());
  std::vector<bool> receives(customer_table.rows());
  for (const Lane& lane : *instance.listed) sends[lane.site] = receives[lane.customer] = true;
  refuse_missing_fixed_cost(site_table, sends);
  warn_of_places_without_lanes(site_table, sites, sends, true, warnings);
  warn_of_places_without_lanes(customer_table, customers, receives, false, warnings);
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
                [&](const Site& site) { return site.stocking.*column.second; });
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
      if (!listed.empty() && std::none_of(listed.begin(), listed.end(), given)) continue;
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
