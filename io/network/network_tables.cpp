#include <fmt/format.h>

#include <cmath>

#include "io/network/network_io.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

/// Makes a table of some rows, with only the optional columns that say something.
template <class Row>
class SparseTable {
 public:
  SparseTable(const network::Instance& instance, std::string name, const std::vector<Row>& rows)
      : words_{instance}, table_{std::move(name)}, rows_(rows) {}

  template <class Get>
  SparseTable& always(const char* heading, const Get& get) {
    table_.add(heading, rows_, get);
    return *this;
  }
  template <class Get>
  SparseTable& text(const char* heading, const Get& get) {
    return std::ranges::all_of(rows_, [&](const Row& row) { return get(row).empty(); })
               ? *this
               : always(heading, get);
  }
  /// A name by one of NetworkWords' functions.
  template <class Index>
  SparseTable& word(const char* heading, std::string (NetworkWords::*name_of)(Index) const,
                    Index Row::*field) {
    return text(heading, [&](const Row& row) { return (words_.*name_of)(row.*field); });
  }
  template <class Field>
  SparseTable& number(const char* heading, Field Row::*field) {
    if (std::ranges::all_of(rows_, [&](const Row& row) { return row.*field == Row().*field; }))
      return *this;
    return always(heading, [&](const Row& row) {
      return or_missing(std::optional<double>(row.*field).value_or(kInfinity));
    });
  }
  SparseTable& product() { return word("product", &NetworkWords::product, &Row::product); }
  SparseTable& period() { return word("period", &NetworkWords::period, &Row::period); }
  SparseTable& site() { return word("site", &NetworkWords::place, &Row::site); }
  SparseTable& route(bool has_namesakes) {
    word("from", &NetworkWords::end, &Row::from).word("to", &NetworkWords::end, &Row::to);
    text("to_kind", [&](const Row& row) {
      return has_namesakes && row.to.type == network::End::kPlace ? words_.role(row.to.index) : "";
    });
    return product().word("mode", &NetworkWords::mode, &Row::mode).period();
  }

  DataTable& table() { return table_; }

 private:
  NetworkWords words_;
  DataTable table_;
  const std::vector<Row>& rows_;
};

DataTable sites_of(const network::Instance& instance) {
  using network::Site;
  SparseTable rows(instance, "sites", instance.sites);
  rows.always("name", &Site::name).word("kind", &NetworkWords::kind, &Site::kind);
  if (instance.geometry) add_coordinates(rows.table(), *instance.geometry, 0);
  rows.number("capacity", &Site::capacity).number("fixed_cost", &Site::fixed_cost);
  add_rule_columns(rows.table(), instance.rules, 0, false);
  return rows.number("make_capacity", &Site::make_capacity)
      .number("storage", &Site::storage)
      .number("holding_cost", &Site::holding_cost)
      .table();
}

DataTable customers_of(const network::Instance& instance) {
  SparseTable rows(instance, "customers", instance.customers);
  rows.always("name", &network::Customer::name);
  if (instance.geometry) add_coordinates(rows.table(), *instance.geometry, instance.sites.size());
  return rows
      .text("sourcing",
            [](const network::Customer& own) {
              return own.sourcing == network::Sourcing::kSplit
                         ? ""
                         : kNetworkSourcings[static_cast<int>(own.sourcing)];
            })
      .table();
}

DataTable lanes_of(const network::Instance& instance, bool has_namesakes) {
  using network::LaneRule;
  SparseTable rows(instance, "lanes", instance.lanes);
  rows.route(has_namesakes)
      .number("unit_cost", &LaneRule::unit_cost)
      .number("distance", &LaneRule::distance)
      .number("cost_per_distance", &LaneRule::cost_per_distance)
      .number("max_distance", &LaneRule::max_distance)
      .number("fixed_cost", &LaneRule::fixed_cost)
      .number("capacity", &LaneRule::capacity)
      .number("min_flow", &LaneRule::min_flow)
      .number("load_size", &LaneRule::load_size)
      .number("cost_per_load", &LaneRule::cost_per_load)
      .number("lead_time", &LaneRule::lead_time)
      .number("emissions", &LaneRule::emissions);
  return rows.table();
}

DataTable limits_of(const network::Instance& instance, bool has_namesakes) {
  using network::Limit;
  const auto keys_of = [](const Limit& limit) {
    std::vector<std::string> keys;
    for (std::size_t bit = 0; bit < kLimitKeys.size(); ++bit) {
      if ((limit.each >> bit & 1) != 0) keys.push_back(kLimitKeys[bit]);
    }
    return fmt::format("{}", fmt::join(keys, " "));
  };
  return SparseTable(instance, "limits", instance.limits)
      .route(has_namesakes)
      .always("min", &Limit::min)
      .number("max", &Limit::max)
      .number("min_share", &Limit::min_share)
      .number("max_share", &Limit::max_share)
      .text("each", keys_of)
      .table();
}

/// A customer with a site's name has its distances too.
DataTable distances_of(const network::Instance& instance, const std::set<std::string>& site_names) {
  std::vector<std::pair<int, int>> pairs;
  for (int site = 0; site < instance.site_count(); ++site) {
    for (int place = 0; place < instance.place_count(); ++place) {
      if (!std::isnan(instance.distance(site, place)) &&
          !(instance.is_customer(place) && site_names.contains(instance.name_of(place))))
        pairs.emplace_back(site, place);
    }
  }
  return DataTable{"distances"}
      .add("from", pairs, [&](const auto& own) { return instance.name_of(own.first); })
      .add("to", pairs, [&](const auto& own) { return instance.name_of(own.second); })
      .add("distance", pairs,
           [&](const auto& own) { return instance.distance(own.first, own.second); });
}

}  // namespace

Attributes network_parameters(const network::Instance& instance) {
  Attributes values;
  if (instance.circuity != 1) values.emplace_back("circuity", instance.circuity);
  if (instance.emission_price > 0) values.emplace_back("emission_price", instance.emission_price);
  if (instance.max_emissions < kInfinity)
    values.emplace_back("max_emissions", instance.max_emissions);
  if (!instance.distances.empty()) values.emplace_back("two_way", "false");
  add_counts(values, instance.rules);
  return values;
}

std::vector<DataTable> network_places(const network::Instance& instance) {
  if (!instance.geometry) return {};
  std::vector<DataTable> tables{{"sites"}, {"customers"}};
  add_coordinates(tables[0].add("name", instance.sites, &network::Site::name), *instance.geometry,
                  0);
  add_coordinates(tables[1].add("name", instance.customers, &network::Customer::name),
                  *instance.geometry, instance.sites.size());
  return tables;
}

std::vector<DataTable> network_tables(const network::Instance& instance) {
  using namespace network;  // NOLINT(google-build-using-namespace)
  std::set<std::string> site_names;
  for (const Site& site : instance.sites) site_names.insert(site.name);
  const bool has_namesakes = std::ranges::any_of(
      instance.customers, [&](const Customer& own) { return site_names.contains(own.name); });
  const NetworkWords words{instance};

  std::vector<DataTable> tables{sites_of(instance), customers_of(instance),
                                lanes_of(instance, has_namesakes)};
  tables.push_back(
      SparseTable(instance, "demand", instance.demands)
          .always("customer",
                  [&](const Demand& own) { return instance.customers[own.customer].name; })
          .product()
          .period()
          .always("quantity", &Demand::quantity)
          .number("unmet_cost", &Demand::unmet_cost)
          .table());
  tables.push_back(SparseTable(instance, "supply", instance.supplies)
                       .site()
                       .product()
                       .period()
                       .always("unit_cost", &Supply::unit_cost)
                       .number("capacity", &Supply::capacity)
                       .number("setup_cost", &Supply::setup_cost)
                       .number("usage", &Supply::usage)
                       .number("setup_usage", &Supply::setup_usage)
                       .number("emissions", &Supply::emissions)
                       .table());
  const auto add_if = [&](bool is_there, const DataTable& table) {
    if (is_there && table.rows() > 0) tables.push_back(table);
  };
  add_if(!words.product(0).empty(), DataTable{"products"}
                                        .add("name", instance.products, &Product::name)
                                        .add("weight", instance.products, &Product::weight));
  add_if(!words.period(0).empty(),
         DataTable{"periods"}.add("name", instance.periods, std::identity()));
  add_if(true, SparseTable(instance, "recipes", instance.recipes)
                   .product()
                   .word("component", &NetworkWords::product, &network::Recipe::component)
                   .always("quantity", &network::Recipe::quantity)
                   .site()
                   .table());
  add_if(true, SparseTable(instance, "handling", instance.handlings)
                   .site()
                   .product()
                   .number("capacity", &Handling::capacity)
                   .always("unit_cost", &Handling::unit_cost)
                   .number("holding_cost", &Handling::holding_cost)
                   .number("initial_stock", &Handling::initial_stock)
                   .number("min_stock", &Handling::min_stock)
                   .table());
  add_if(true, SparseTable(instance, "service", instance.services)
                   .always("distance", &Service::distance)
                   .always("share", &Service::share)
                   .product()
                   .table());
  add_if(true, SparseTable(instance, "counts", instance.counts)
                   .word("kind", &NetworkWords::kind, &Count::kind)
                   .number("min_open", &Count::min_open)
                   .number("max_open", &Count::max_open)
                   .table());
  add_if(true, limits_of(instance, has_namesakes));
  if (!instance.distances.empty()) tables.push_back(distances_of(instance, site_names));
  return tables;
}

}  // namespace atta::io
