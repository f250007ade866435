#include <map>
#include <set>

#include "colonies/core/error.hpp"
#include "colonies/network/model/ledger.hpp"
#include "colonies/network/planning/site_levels.hpp"
#include "colonies/network/siting.hpp"
#include "io/network/network_io.hpp"
#include "io/tables/site_rule_columns.hpp"

namespace atta::io {
namespace {

/// Shows a scenario the columns of one table.
template <class Row>
class TableChanges {
 public:
  TableChanges(Scenario& scenario, const char* table, std::vector<Row>& rows,
               std::function<std::uint64_t(const Row&)> key_of)
      : scenario_(scenario), table_(table), rows_(rows), key_of_(std::move(key_of)) {}

  /// `names` also mean it, where no table has such a column.
  template <class Field>
  const TableChanges& show(const char* column, Field Row::*field,
                           std::vector<std::string> names = {}, Range range = {}) const {
    if (names.empty()) names.emplace_back(column);
    if (!rows_.empty())
      scenario_.adjust_all(
          {table_, column, std::move(names)}, rows_, field,
          [&](std::size_t row) { return key_of_(rows_[row]); }, range);
    return *this;
  }

  template <class Field>
  const TableChanges& show_whole(const char* column, Field Row::*field) const {
    const Quantity quantity(table_, column);
    if (rows_.empty() || !scenario_.touches(quantity)) return *this;
    std::vector<std::optional<double>> values;
    for (const Row& row : rows_) values.push_back(std::optional<int>(row.*field));
    scenario_.adjust_all(quantity, values, std::identity(),
                         [&](std::size_t row) { return key_of_(rows_[row]); }, {0, 1e9});
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (values[row] && *values[row] != std::round(*values[row]))
        throw InputError(std::string("a scenario makes '") + column +
                         "' a number that is not whole");
      if (values[row]) rows_[row].*field = static_cast<int>(*values[row]);
    }
    return *this;
  }

 private:
  Scenario& scenario_;
  const char* table_;
  std::vector<Row>& rows_;
  std::function<std::uint64_t(const Row&)> key_of_;
};

void change_sites(Scenario& scenario, network::Instance& all) {
  using network::Site;
  TableChanges<Site>(scenario, "sites", all.sites,
                     [](const Site& own) { return row_key(own.name); })
      .show("capacity", &Site::capacity)
      .show("fixed_cost", &Site::fixed_cost, {"fixed_cost", "opening_cost"})
      .show("make_capacity", &Site::make_capacity)
      .show("storage", &Site::storage)
      .show("holding_cost", &Site::holding_cost);
  change_rules(scenario, "sites", all.rules.sites,
               [&](std::size_t row) { return row_key(all.sites[row].name); });
  change_counts(scenario, all.rules);
  TableChanges<network::Count>(
      scenario, "counts", all.counts,
      [&](const network::Count& own) { return network_row_key({all.kinds[own.kind]}); })
      .show_whole("min_open", &network::Count::min_open)
      .show_whole("max_open", &network::Count::max_open);
}

void change_goods(Scenario& scenario, network::Instance& all) {
  using network::Demand, network::Supply, network::Handling;
  const NetworkWords words{all};
  TableChanges<network::Product>(scenario, "products", all.products,
                                 [](const network::Product& own) { return row_key(own.name); })
      .show("weight", &network::Product::weight, {}, {1e-15, 1e15});
  const bool has_products = !scenario.columns().column("demand", "product").empty() ||
                            !scenario.columns().tables.contains("demand");
  TableChanges<Demand>(scenario, "demand", all.demands,
                       [&](const Demand& own) {
                         return network_row_key({all.customers[own.customer].name,
                                                 has_products ? words.product(own.product) : "",
                                                 words.period(own.period)});
                       })
      .show("quantity", &Demand::quantity, {"demand"})
      .show("unmet_cost", &Demand::unmet_cost);
  TableChanges<Supply>(scenario, "supply", all.supplies,
                       [&](const Supply& own) {
                         return network_row_key({words.place(own.site), words.product(own.product),
                                                 words.period(own.period)});
                       })
      .show("unit_cost", &Supply::unit_cost, {"supply_cost"})
      .show("capacity", &Supply::capacity, {"supply"})
      .show("setup_cost", &Supply::setup_cost)
      .show("usage", &Supply::usage)
      .show("setup_usage", &Supply::setup_usage)
      .show("emissions", &Supply::emissions, {"supply_emissions"});
  TableChanges<Handling>(
      scenario, "handling", all.handlings,
      [&](const Handling& own) {
        return network_row_key({words.place(own.site), words.product(own.product)});
      })
      .show("capacity", &Handling::capacity, {"handling_capacity"})
      .show("unit_cost", &Handling::unit_cost, {"handling_cost"})
      .show("holding_cost", &Handling::holding_cost, {"product_holding_cost"})
      .show("initial_stock", &Handling::initial_stock)
      .show("min_stock", &Handling::min_stock);
  TableChanges<network::Recipe>(scenario, "recipes", all.recipes, [&](const network::Recipe& own) {
    return network_row_key(
        {words.product(own.product), words.product(own.component), words.place(own.site)});
  }).show("quantity", &network::Recipe::quantity, {"recipe_quantity"});
}

void change_lanes(Scenario& scenario, network::Instance& all) {
  using network::LaneRule, network::Limit;
  const NetworkWords words{all};
  TableChanges<LaneRule>(
      scenario, "lanes", all.lanes,
      [&](const LaneRule& own) {
        return network_row_key({words.end(own.from), words.end(own.to), words.product(own.product),
                                words.mode(own.mode), words.period(own.period)});
      })
      .show("unit_cost", &LaneRule::unit_cost)
      .show("distance", &LaneRule::distance)
      .show("cost_per_distance", &LaneRule::cost_per_distance)
      .show("max_distance", &LaneRule::max_distance)
      .show("fixed_cost", &LaneRule::fixed_cost, {"lane_fixed_cost"})
      .show("capacity", &LaneRule::capacity, {"lane_capacity"})
      .show("min_flow", &LaneRule::min_flow)
      .show("load_size", &LaneRule::load_size)
      .show("cost_per_load", &LaneRule::cost_per_load)
      .show_whole("lead_time", &LaneRule::lead_time)
      .show("emissions", &LaneRule::emissions);
  const double factor = scenario.factor("transport_cost");
  for (LaneRule& lane : all.lanes) {
    lane.unit_cost *= factor;
    lane.cost_per_distance *= factor;
    if (lane.cost_per_load) *lane.cost_per_load *= factor;
  }
  TableChanges<network::Service>(
      scenario, "service", all.services,
      [&](const network::Service& own) { return network_row_key({words.product(own.product)}); })
      .show("distance", &network::Service::distance, {"service_distance"})
      .show("share", &network::Service::share, {"service_share"}, {0, 1});
  TableChanges<Limit>(
      scenario, "limits", all.limits,
      [&](const Limit& own) {
        return network_row_key({words.end(own.from), words.end(own.to), words.product(own.product),
                                words.mode(own.mode), words.period(own.period)});
      })
      .show("min", &Limit::min)
      .show("max", &Limit::max)
      .show("min_share", &Limit::min_share, {}, {0, 1})
      .show("max_share", &Limit::max_share, {}, {0, 1});
}

class NetworkVariations final : public Variations {
 public:
  explicit NetworkVariations(const network::NetworkProblem& problem)
      : problem_(problem), network_(problem.network()), instance_(problem.instance()) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    scenario.name_main_quantity("demand");
    network::Instance other = copy();
    change_sites(scenario, other);
    change_goods(scenario, other);
    change_lanes(scenario, other);
    scenario.adjust("circuity", other.circuity);
    scenario.adjust("emission_price", other.emission_price);
    scenario.adjust("max_emissions", other.max_emissions);
    return make_network_model(std::move(other));
  }

  std::unique_ptr<Model> with_switching(const Switching& switching) const override {
    if (switching.prices().reassign > 0)
      throw InputError(
          "a plan of a network takes no price for 'reassign'; price 'open' and 'close' instead");
    network::Instance other = copy();
    for (int site = 0; site < network_.sites(); ++site) {
      const Tier::Site& own = network_.tier().sites[site];
      other.rules.sites[site].status = own.status;
      other.sites[site].fixed_cost =
          switching.cost_of_using(other.sites[site].name, own.fixed_cost) / network_.periods();
    }
    return make_network_model(std::move(other));
  }

  std::unique_ptr<Model> unconstrained() const override {
    network::Instance other = copy();
    for (SiteRule& rule : other.rules.sites) rule.status = Status::kFree;
    for (network::LaneRule& lane : other.lanes) lane.max_distance = kInfinity;
    return make_network_model(std::move(other));
  }

  Layout layout(const Solution& solution) const override {
    const network::Plan plan = network::decode(solution.choices);
    const OpenFlags open = network::Ledger(network_, plan).open;
    Layout result;
    for (int site = 0; site < network_.sites(); ++site) {
      const Tier::Site& own = network_.tier().sites[site];
      if (own.status != Status::kClosed)
        result.sites.push_back({instance_.sites[site].name, own.fixed_cost, open[site] != 0});
    }
    std::map<std::pair<int, int>, double> weights;
    for (const network::Flow& flow : plan.flows)
      weights[{network_.lanes()[flow.lane].to, network_.lanes()[flow.lane].from}] +=
          flow.quantity * network_.weight(flow.product);
    for (const auto& [ends, weight] : weights)
      result.links.push_back({title(ends.first), instance_.name_of(ends.second), weight});
    return result;
  }

  /// Only its sites carry over.
  Solution draft(const Layout& layout) const override {
    return {kInfinity, network::encode({.open = sites_named(layout.open_names())})};
  }

  Solution restated(const Solution& found, const Layout& /*layout*/) const override {
    return found;
  }

  /// A site with a least load or stock cannot stand idle.
  bool allows(const Layout& layout) const override {
    const OpenFlags open = flags_of(layout.open_names());
    std::set<std::string> senders;
    for (const Layout::Link& link : layout.links) senders.insert(link.target);
    const auto is_idle = [&](int site) {
      return open[site] != 0 && !senders.contains(instance_.sites[site].name);
    };
    for (int site = 0; site < network_.sites(); ++site) {
      if (is_idle(site) && network_.tier().sites[site].min_load > 0) return false;
    }
    return network_.allows(open) &&
           std::ranges::none_of(instance_.handlings, [&](const network::Handling& own) {
             return is_idle(own.site) && own.min_stock + own.initial_stock > 0;
           });
  }

  bool has_sites() const override { return true; }
  std::unique_ptr<Siting> siting() const override { return network::make_siting(problem_); }
  std::vector<std::string> site_names() const override {
    std::vector<std::string> names;
    for (const int site : network::siting_order(network_))
      names.push_back(instance_.sites[site].name);
    return names;
  }

  TrailNames trail_names() const override {
    TrailNames names{.targets = names_of(instance_.sites)};
    for (int place = 0; place < instance_.place_count(); ++place)
      names.rows.push_back(title(place));
    return names;
  }

  bool has_designs() const override { return true; }
  std::vector<std::string> design(const Solution& solution) const override {
    return layout(solution).open_names();
  }

  Finding design_cost(const std::vector<std::string>& design,
                      const Deadline& deadline) const override {
    constexpr int kIterations = 3;
    return short_search(
        network::NetworkProblem(network::with_fixed_sites(network_, flags_of(design)),
                                AlreadyChecked()),
        kIterations, false, deadline);
  }

 private:
  network::Instance copy() const {
    network::Instance other = instance_;
    other.rules.sites.resize(other.sites.size());
    return other;
  }

  std::string title(int place) const {
    return NetworkWords{instance_}.role(place) + ' ' + instance_.name_of(place);
  }

  std::vector<int> sites_named(const std::vector<std::string>& names) const {
    const std::set<std::string> wanted(names.begin(), names.end());
    std::vector<int> sites;
    for (int site = 0; site < network_.sites(); ++site) {
      if (wanted.contains(instance_.sites[site].name)) sites.push_back(site);
    }
    return sites;
  }

  OpenFlags flags_of(const std::vector<std::string>& names) const {
    OpenFlags open(network_.sites());
    for (const int site : sites_named(names)) open[site] = 1;
    return open;
  }

  const network::NetworkProblem& problem_;
  const network::Network& network_;
  const network::Instance& instance_;
};

}  // namespace

std::unique_ptr<Variations> make_network_variations(const network::NetworkProblem& problem) {
  return std::make_unique<NetworkVariations>(problem);
}

}  // namespace atta::io
