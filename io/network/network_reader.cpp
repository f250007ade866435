#include <fmt/format.h>

#include <cmath>
#include <map>

#include "io/lanes/lane_source.hpp"
#include "io/lanes/matrix_input.hpp"
#include "io/network/network_names.hpp"
#include "io/network/periods.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"
#include "io/units/vocabulary.hpp"

namespace atta::io {
namespace {

using network::kAny;

/// With the cells of one row.
struct RowCells {
  const Table& table;
  int row;

  double cost(const char* column) const { return table.optional_amount(row, column).value_or(0); }
  double limit(const char* column) const {
    return table.optional_amount(row, column).value_or(kInfinity);
  }
  std::optional<double> given(const char* column) const {
    return table.optional_amount(row, column);
  }

  std::optional<int> whole(const char* column) const {
    const auto value = given(column);
    if (value && *value != std::floor(*value))
      table.fault(row, column, "this must be a whole number");
    return value ? std::optional(static_cast<int>(std::min(*value, 1e9))) : std::nullopt;
  }
  std::optional<double> share(const char* column) const {
    const auto value = given(column);
    if (value > 1) table.fault(row, column, "a share is from 0 to 1");
    return value;
  }
};

/// A second row for the same thing is a fault.
class DistinctRows {
 public:
  void add(const RowCells& cells, const char* column, std::array<int, 3> key) {
    if (const auto [entry, is_new] = rows_.try_emplace(key, cells.row); !is_new)
      cells.table.fault(
          cells.row, column,
          fmt::format(
              "{} is for the same thing; join the two, or tell them apart by a product or period",
              cells.table.line(entry->second)));
  }

 private:
  std::map<std::array<int, 3>, int> rows_;
};

class NetworkReader {
 public:
  explicit NetworkReader(TableInput& input)
      : input_(input),
        sites_(input.table("sites")),
        customers_(input.table("customers")),
        products_(optional_table("products")),
        demand_(of_units("demand")),
        supply_(of_units("supply")),
        lanes_(input.table("lanes")),
        recipes_(optional_table("recipes")),
        handling_(input.has("handling") ? &of_units("handling") : nullptr),
        limits_(optional_table("limits")),
        names_{NameIndex::of(sites_),
               NameIndex::of(customers_),
               product_names(),
               period_names(),
               {names_in_columns({{&sites_, "kind"}}), "the sites' kinds"},
               {names_in_columns({{&lanes_, "mode"}}), "the lanes' modes"}} {}

  network::Instance read() {
    if (demand_.rows() == 0) demand_.fail_whole("there are no rows below the header");
    read_places();
    read_products();
    read_demand();
    read_supply();
    read_recipes();
    read_handling();
    read_lanes();
    read_rules();
    read_distances();
    if (const UnitWord* time = input_.reader().units.base(Dimension::kTime);
        time != nullptr && instance_.periods.size() > 1 &&
        input_.parameter("period_length") == nullptr)
      input_.reader().faults.doubt(fmt::format(
          "some numbers are by the {}, but nothing says how long a period is; add such as {}",
          time->name, key_advice("period_length", toml_string(time->name))));
    input_.finish();
    return std::move(instance_);
  }

 private:
  const Table* optional_table(const char* name) {
    return input_.has(name) ? &input_.table(name) : nullptr;
  }

  /// Where products have weights, their units need not be those of the weights, and are not
  /// converted.
  const Table& of_units(const char* name) {
    TableSpec spec = input_.spec(name);
    for (ColumnSpec& column : spec.columns)
      column.measure.counts_products = products_ != nullptr && products_->has("weight");
    return input_.table(input_.grid(name), spec);
  }

  template <class Visit>
  static void for_each_row(const Table* table, const Visit& visit) {
    for (int row = 0; table != nullptr && row < table->rows(); ++row) visit(RowCells{*table, row});
  }

  NameIndex product_names() const {
    if (products_ != nullptr) return NameIndex::of(*products_);
    const std::vector<std::string> wanted =
        names_in_columns({{&demand_, "product"}, {recipes_, "component"}});
    if (supply_.has("product"))
      doubt_near_names(supply_, "product", wanted, "no demand or recipe asks for");
    return {names_in_columns({{&demand_, "product"},
                              {recipes_, "component"},
                              {recipes_, "product"},
                              {&supply_, "product"}}),
            "the products of the demand, recipes and supply"};
  }

  NameIndex period_names() {
    if (input_.has("periods")) return NameIndex::of(input_.table("periods"));
    const bool has_own = !names_in_columns({{&demand_, "period"}}).empty();
    std::vector<std::string> names = periods_named_in({&demand_, &supply_, &lanes_});
    if (has_own) {
      for (const Table* other : {&supply_, &lanes_}) {
        // Numbers and dates are meant to be near each other.
        if (other->has("period") && std::isalpha(static_cast<unsigned char>(names[0][0])) != 0)
          doubt_near_names(*other, "period", names_in_columns({{&demand_, "period"}}),
                           "no demand is in");
      }
    }
    return {std::move(names), "the periods of the demand, supply and lanes"};
  }

  void read_places() {
    instance_.kinds = names_.kinds.names();
    names_.lone_sites.assign(instance_.kinds.size(), -2);
    read_counts(input_, instance_.rules);
    const std::vector<SiteTerms> terms = read_sites(sites_, "capacity", instance_.rules);
    for_each_row(&sites_, [&](const RowCells& cells) {
      const int kind = NetworkNames::any_of(names_.kinds, sites_, cells.row, "kind");
      if (kind != kAny) names_.lone_sites[kind] = names_.lone_sites[kind] == -2 ? cells.row : -1;
      if (lower_case(sites_.cell(cells.row, "kind")) == kAllCustomers)
        sites_.fault(cells.row, "kind", "customers belong in their own table");
      instance_.sites.push_back({names_.sites.names()[cells.row], kind, terms[cells.row].capacity,
                                 terms[cells.row].fixed_cost, cells.limit("make_capacity"),
                                 cells.limit("storage"), cells.given("holding_cost")});
    });
    for_each_row(&customers_, [&](const RowCells& cells) {
      const std::string word = lower_case(customers_.cell(cells.row, "sourcing"));
      const auto found =
          word.empty() ? kNetworkSourcings.begin() : std::ranges::find(kNetworkSourcings, word);
      if (found == kNetworkSourcings.end())
        customers_.fault(
            cells.row, "sourcing",
            quote(word) + " is no sourcing" + suggest_or_list(word, kNetworkSourcings));
      instance_.customers.push_back(
          {names_.customers.names()[cells.row],
           static_cast<network::Sourcing>((found - kNetworkSourcings.begin()) % 3)});
    });
  }

  void read_products() {
    if (!names_.periods.names().empty()) instance_.periods = names_.periods.names();
    if (!names_.products.names().empty()) instance_.products.clear();
    for (const std::string& name : names_.products.names()) instance_.products.push_back({name});
    for_each_row(products_, [&](const RowCells& cells) {
      instance_.products[cells.row].weight = cells.given("weight").value_or(1);
      if (instance_.products[cells.row].weight == 0)
        products_->fault(cells.row, "weight", "a weight must be above 0, though it may be tiny");
    });
  }

  void read_demand() {
    const bool has_several = instance_.products.size() > 1;
    if (has_several && !demand_.has("product"))
      demand_.fail_whole("other tables name several products, so this needs a column 'product'");
    DistinctRows distinct;
    for_each_row(&demand_, [&](const RowCells& cells) {
      const int product = has_several
                              ? NetworkNames::one_of(names_.products, demand_, cells.row, "product")
                              : std::max(0, names_.product(demand_, cells.row));
      const auto& own = instance_.demands.emplace_back(
          network::Demand{NetworkNames::one_of(names_.customers, demand_, cells.row, "customer"),
                          product, names_.period(demand_, cells.row),
                          demand_.amount(cells.row, "quantity"), cells.limit("unmet_cost")});
      if (!demand_.reading().faults.has_errors())
        distinct.add(cells, "customer", {own.customer, own.product, own.period});
    });
  }

  void read_supply() {
    DistinctRows distinct;
    for_each_row(&supply_, [&](const RowCells& cells) {
      const auto& own = instance_.supplies.emplace_back(network::Supply{
          NetworkNames::one_of(names_.sites, supply_, cells.row, "site"),
          names_.product(supply_, cells.row), names_.period(supply_, cells.row),
          cells.cost("unit_cost"), cells.limit("capacity"), cells.cost("setup_cost"),
          cells.given("usage"), cells.cost("setup_usage"), cells.cost("emissions")});
      if (!supply_.reading().faults.has_errors())
        distinct.add(cells, "site", {own.site, own.product, own.period});
    });
  }

  void read_recipes() {
    DistinctRows distinct;
    for_each_row(recipes_, [&](const RowCells& cells) {
      const auto product = [&](const char* column) {
        return NetworkNames::one_of(names_.products, cells.table, cells.row, column);
      };
      const auto& own = instance_.recipes.emplace_back(network::Recipe{
          product("product"), product("component"), cells.table.amount(cells.row, "quantity"),
          NetworkNames::any_of(names_.sites, cells.table, cells.row, "site")});
      if (!cells.table.reading().faults.has_errors())
        distinct.add(cells, "component", {own.product, own.component, own.site});
    });
  }

  void read_handling() {
    DistinctRows distinct;
    for_each_row(handling_, [&](const RowCells& cells) {
      const auto& own = instance_.handlings.emplace_back(network::Handling{
          NetworkNames::one_of(names_.sites, cells.table, cells.row, "site"),
          names_.product(cells.table, cells.row), cells.limit("capacity"), cells.cost("unit_cost"),
          cells.given("holding_cost"), cells.cost("initial_stock"), cells.cost("min_stock")});
      if (!cells.table.reading().faults.has_errors())
        distinct.add(cells, "site", {own.site, own.product});
      if (own.min_stock > 0 && !own.holding_cost && !instance_.sites[own.site].holding_cost)
        cells.table.fault(cells.row, "min_stock",
                          "stock is kept only where there is a holding_cost; give one, if only 0");
    });
  }

  void read_lanes() {
    instance_.modes.insert(instance_.modes.end(), names_.modes.names().begin(),
                           names_.modes.names().end());
    instance_.lanes.reserve(lanes_.rows());
    for_each_row(&lanes_, [&](const RowCells& cells) {
      const int row = cells.row;
      lanes_.text(row, "from");
      lanes_.text(row, "to");
      const bool is_none = lanes_.says_none(row, "unit_cost") || lanes_.says_none(row, "distance");
      const auto& own = instance_.lanes.emplace_back(network::LaneRule{
          names_.end(lanes_, row, "from"), names_.end(lanes_, row, "to"),
          names_.product(lanes_, row), 1 + NetworkNames::any_of(names_.modes, lanes_, row, "mode"),
          names_.period(lanes_, row), cells.cost("unit_cost"), cells.given("distance"),
          cells.cost("cost_per_distance"), cells.limit("max_distance"), cells.cost("fixed_cost"),
          is_none ? 0 : cells.limit("capacity"), cells.cost("min_flow"), cells.cost("load_size"),
          cells.given("cost_per_load"), cells.whole("lead_time").value_or(0),
          cells.cost("emissions")});
      if (own.cost_per_load > 0 && own.load_size == 0)
        lanes_.fault(row, "cost_per_load", "this needs a load_size");
      if (own.min_flow > own.capacity && own.capacity > 0)
        lanes_.fault(row, "min_flow", "this is above the lane's capacity");
    });
  }

  int read_keys(const RowCells& cells) const {
    int keys = 0;
    for (const std::string& word : words_of(cells.table.cell(cells.row, "each"))) {
      const auto found = std::ranges::find(kLimitKeys, word);
      if (found == kLimitKeys.end())
        cells.table.fault(cells.row, "each",
                          quote(word) + " is no key" + suggest_or_list(word, kLimitKeys));
      keys |= found != kLimitKeys.end() ? 1 << (found - kLimitKeys.begin()) : 0;
    }
    return keys;
  }

  void read_rules() {
    for_each_row(optional_table("service"), [&](const RowCells& cells) {
      cells.table.amount(cells.row, "share");
      instance_.services.push_back({cells.table.amount(cells.row, "distance"),
                                    cells.share("share").value_or(0),
                                    names_.product(cells.table, cells.row)});
    });
    for_each_row(optional_table("counts"), [&](const RowCells& cells) {
      instance_.counts.push_back(
          {NetworkNames::one_of(names_.kinds, cells.table, cells.row, "kind"),
           cells.whole("min_open"), cells.whole("max_open")});
    });
    for_each_row(limits_, [&](const RowCells& cells) {
      const auto& [table, row] = cells;
      const int mode = NetworkNames::any_of(names_.modes, table, row, "mode");
      instance_.limits.push_back({names_.end(table, row, "from"), names_.end(table, row, "to"),
                                  names_.product(table, row), mode == kAny ? kAny : mode + 1,
                                  names_.period(table, row), cells.cost("min"), cells.limit("max"),
                                  cells.share("min_share").value_or(0),
                                  cells.share("max_share").value_or(kInfinity), read_keys(cells)});
    });
    instance_.circuity = input_.amount("circuity").value_or(1);
    instance_.emission_price = input_.amount("emission_price").value_or(0);
    instance_.max_emissions = input_.amount("max_emissions").value_or(kInfinity);
  }

  void read_distances() {
    const auto lacks_one = [&](const network::LaneRule& rule) {
      const bool is_delivery =
          rule.to.type == network::End::kCustomers ||
          (rule.to.type == network::End::kPlace && instance_.is_customer(rule.to.index));
      return !rule.distance && rule.capacity > 0 &&
             (rule.needs_distance() || (is_delivery && !instance_.services.empty()));
    };
    const bool has_matrix = input_.has("distances");
    instance_.geometry =
        !has_matrix && std::ranges::any_of(instance_.lanes, lacks_one)
            ? read_coordinates({&sites_, &customers_},
                               "a column 'distance' in the lanes, or a matrix 'distances'")
            : coordinates_for_map({&sites_, &customers_});
    if (!has_matrix) return;
    if (static_cast<double>(instance_.site_count()) * instance_.place_count() >
        5.0 * network::kMaxLanes)
      input_.fail(
          "the matrix of distances would be too large; give each lane its distance instead");
    const NameIndex places = NameIndex::joined({&names_.sites, &names_.customers});
    const Ends ends(names_.sites, places);
    const Matrix matrix = read_matrix(input_, "distances", ends);
    std::vector<int> receivers;
    for (int place = 0; place < instance_.place_count(); ++place)
      receivers.push_back(places.find(instance_.name_of(place)).value_or(0));
    for (int site = 0; site < instance_.site_count(); ++site) {
      for (const int receiver : receivers)
        instance_.distances.push_back(matrix.amount(site, receiver).value_or(kMissing));
    }
  }

  TableInput& input_;
  const Table& sites_;
  const Table& customers_;
  const Table* products_;
  const Table& demand_;
  const Table& supply_;
  const Table& lanes_;
  const Table* recipes_;
  const Table* handling_;
  const Table* limits_;
  NetworkNames names_;
  network::Instance instance_;
};

}  // namespace

network::Instance read_network_tables(TableInput& input) {
  if (const TomlValue* length = input.parameter("period_length")) {
    const UnitWord* word = find_unit(lower_case(trim(length->text())));
    if (word == nullptr || word->dimension != Dimension::kTime)
      length->fail("'period_length' must be a day, week, month, quarter or year");
    input.reader().units.settle(Dimension::kTime, *word, "the parameter 'period_length'");
  }
  return NetworkReader(input).read();
}

}  // namespace atta::io
