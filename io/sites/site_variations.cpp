#include "io/sites/site_variations.hpp"

#include <numbers>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/sites/model/audit.hpp"
#include "colonies/sites/search/repair.hpp"
#include "colonies/sites/siting.hpp"
#include "colonies/siting/idle_sites.hpp"
#include "io/sites/site_model.hpp"
#include "io/sites/site_tables.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_variations.hpp"

namespace atta::io {
namespace {

auto keys_of(const std::vector<std::string>& names) {
  return [&names](std::size_t row) { return row_key(names[row]); };
}

void change_stocking(sites::Instance& instance, Scenario& scenario) {
  for (const auto& column : kStockingColumns) {
    scenario.adjust_all(
        {"warehouses", column.first}, instance.sites,
        [&](sites::Site& site) -> double& { return site.stocking.*column.second; },
        keys_of(instance.site_names));
  }
  if (const Quantity quantity("customers", "demand_sd"); scenario.touches(quantity)) {
    for (sites::Load& load : instance.customers) load.variance = std::sqrt(load.variance);
    scenario.adjust_all(quantity, instance.customers, &sites::Load::variance,
                        keys_of(instance.customer_names));
    for (sites::Load& load : instance.customers) load.variance *= load.variance;
  }
  const auto change_level = [&](const char* level_key, const char* z_key, double& z) {
    scenario.adjust(z_key, z);
    if (!scenario.touches(level_key)) return;
    double share = std::erfc(-z / std::numbers::sqrt2) / 2;
    scenario.adjust(level_key, share, {0.5, 1 - 1e-12});
    z = normal_quantile(share);
  };
  change_level("service_level", "z_service", instance.service->z_service);
  change_level("capacity_level", "z_capacity", instance.service->z_capacity);
}

void scale_lanes(sites::Instance& instance, double factor) {
  instance.tariff.cost_per_distance *= factor;
  for (double& cost : instance.matrix) cost = cost == kInfinity ? cost : cost * factor;
  if (!instance.listed) return;
  for (sites::Lane& lane : *instance.listed) {
    if (lane.cost) *lane.cost *= factor;
    if (lane.unit_cost) *lane.unit_cost *= factor;
    if (lane.truck_cost) *lane.truck_cost *= factor;
  }
}

void change_lanes(sites::Instance& instance, Scenario& scenario) {
  const auto key_of = [&](std::size_t row) {
    const sites::Lane& lane = (*instance.listed)[row];
    return row_key(instance.customer_names[lane.customer], instance.site_names[lane.site]);
  };
  for (const auto& column : kLaneColumns) {
    const auto has_it = [&](const sites::Lane& lane) { return (lane.*column.second).has_value(); };
    if (instance.listed && std::ranges::any_of(*instance.listed, has_it))
      scenario.adjust_all({"lanes", column.first}, *instance.listed, column.second, key_of);
  }
  if (instance.listed && std::ranges::any_of(*instance.listed, [](const sites::Lane& lane) {
        return lane.cost && lane.unit_cost;
      }))
    throw InputError("a scenario gives a lane both a cost and a unit_cost");
  instance.tariff.adds_to_prices |=
      !instance.former_rules && scenario.has(ScenarioChange::kSet, "cost_per_distance");
  if (instance.charges_distances())
    scenario.adjust("cost_per_distance", instance.tariff.cost_per_distance);
  scale_lanes(instance, scenario.factor("transport_cost"));
}

void change_tariff(sites::Instance& instance, Scenario& scenario) {
  sites::Tariff& tariff = instance.tariff;
  const auto has_distance = [](const sites::Lane& lane) { return lane.distance.has_value(); };
  if (instance.pays_for_trips()) scenario.adjust("truck_capacity", tariff.truck_capacity, {1e-9});
  if (instance.matrix.empty() &&
      (!instance.listed || std::ranges::all_of(*instance.listed, has_distance)))
    scenario.adjust("max_distance", tariff.max_distance);
  scenario.adjust("unit_price", tariff.unit_price);
  scenario.adjust("penalty_factor", tariff.penalty_factor);
  if (tariff.unit_price.has_value() != tariff.penalty_factor.has_value())
    throw InputError("a penalty needs both 'set.unit_price' and 'set.penalty_factor'");
}

std::unique_ptr<Model> changed_sites(sites::Instance other, Scenario& scenario) {
  scenario.name_main_quantity("demand");
  const auto site_keys = keys_of(other.site_names);
  const std::string table = site_file(other);
  scenario.adjust_all({"customers", "demand"}, other.customers, &sites::Load::demand,
                      keys_of(other.customer_names));
  scenario.adjust_all({table, "capacity"}, other.sites, &sites::Site::capacity, site_keys);
  scenario.adjust_all({table, "fixed_cost"}, other.sites, &sites::Site::fixed_cost, site_keys);
  change_rules(scenario, table, other.rules.sites, site_keys);
  change_counts(scenario, other.rules);
  change_lanes(other, scenario);
  (other.service ? change_stocking : change_tariff)(other, scenario);
  return make_site_model(std::move(other));
}

std::unique_ptr<Model> unconstrained_sites(sites::Instance other) {
  other.tariff.max_distance.reset();
  free_sites(other.rules);
  for (sites::Site& site : other.sites) site.status = Status::kFree;
  return make_site_model(std::move(other));
}

/// Scenarios change the location tables, and all else is as in distribution.
class SplitVariations final : public TransportVariations {
 public:
  explicit SplitVariations(const sites::SiteProblem& problem)
      : TransportVariations(*problem.split()), sites_(problem.instance()) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    return changed_sites(sites_, scenario);
  }
  std::unique_ptr<Model> unconstrained() const override { return unconstrained_sites(sites_); }

 private:
  const sites::Instance& sites_;
};

class SiteVariations final : public Variations {
 public:
  explicit SiteVariations(const sites::SiteProblem& problem)
      : problem_(problem), instance_(problem.instance()), network_(problem.network()) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    return changed_sites(instance_, scenario);
  }
  std::unique_ptr<Model> unconstrained() const override { return unconstrained_sites(instance_); }

  std::unique_ptr<Model> with_switching(const Switching& switching) const override {
    sites::Instance other = instance_;
    other.listed.reset();
    for (SiteRule& rule : other.rules.sites) rule.unit_cost = 0;  // the network's lanes have it
    other.matrix.assign(network_.lanes(0),
                        network_.lanes(0) + other.sites.size() * other.customers.size());
    const NameIndex index(other.site_names, "");
    for (int customer = 0; customer < network_.customer_count(); ++customer) {
      const auto& former = switching.targets_of(other.customer_names[customer]);
      if (former.empty()) continue;
      const int kept = index.find(former.front()).value_or(-1);
      for (int site = 0; site < site_count(); ++site)
        other.matrix[site * other.customers.size() + customer] +=
            site == kept ? 0 : switching.prices().reassign;
    }
    for (int site = 0; site < site_count(); ++site)
      other.sites[site].fixed_cost =
          switching.cost_of_using(other.site_names[site], other.sites[site].fixed_cost);
    return make_site_model(std::move(other));
  }

  Layout layout(const Solution& solution) const override {
    Layout result;
    for (int customer = 0; customer < network_.customer_count(); ++customer) {
      const int site = solution.choices[customer];
      if (site < site_count() && instance_.needs_service(customer))
        result.links.push_back({instance_.customer_names[customer], instance_.site_names[site]});
    }
    const OpenFlags open = sites::open_sites(instance_, network_, solution.choices);
    for (int index = 0; index < site_count(); ++index) {
      const sites::Site& site = instance_.sites[index];
      if (site.status == sites::Status::kClosed) continue;
      result.sites.push_back({instance_.site_names[index], site.fixed_cost, open[index] != 0});
    }
    return result;
  }

  Solution draft(const Layout& layout) const override {
    const NameIndex customers(instance_.customer_names, "");
    const NameIndex sites(instance_.site_names, "");
    Solution solution{kInfinity, sites::Assignment(instance_.customers.size(), network_.nowhere)};
    for (const Layout::Link& link : layout.links) {
      if (const auto customer = customers.find(link.subject))
        solution.choices[*customer] = sites.find(link.target).value_or(-1);
    }
    park_idle_customers(instance_, network_, solution.choices);
    if (instance_.rules.min_open) state_idle_sites(solution.choices, open_in(layout, sites));
    return solution;
  }

  TrailNames trail_names() const override {
    TrailNames names{instance_.customer_names, instance_.site_names};
    names.targets.resize(network_.sites.size());
    return names;
  }

  bool allows(const Layout& layout) const override {
    const NameIndex sites(instance_.site_names, "");
    Solution solution = draft(layout);
    solution.choices.resize(instance_.customers.size());
    state_idle_sites(solution.choices, open_in(layout, sites));
    return sites::audit(instance_, network_, solution.choices).violations.empty();
  }

  bool has_sites() const override { return true; }
  std::unique_ptr<Siting> siting() const override { return sites::make_siting(problem_); }
  std::vector<std::string> site_names() const override { return instance_.site_names; }
  bool has_designs() const override { return true; }
  std::vector<std::string> design(const Solution& solution) const override {
    return layout(solution).open_names();
  }
  Finding design_cost(const std::vector<std::string>& design,
                      const Deadline& deadline) const override {
    const NameIndex open(design, "");
    std::vector<bool> chosen;
    for (const std::string& name : instance_.site_names)
      chosen.push_back(open.find(name).has_value());
    return sites::cost_with_sites(instance_, network_, chosen, deadline);
  }

 private:
  static std::vector<int> open_in(const Layout& layout, const NameIndex& sites) {
    std::vector<int> open;
    for (const std::string& name : layout.open_names()) {
      if (const auto site = sites.find(name)) open.push_back(*site);
    }
    return open;
  }

  int site_count() const { return static_cast<int>(instance_.sites.size()); }

  const sites::SiteProblem& problem_;
  const sites::Instance& instance_;
  const sites::Network& network_;
};

}  // namespace

std::unique_ptr<Variations> site_variations(const sites::SiteProblem& problem) {
  if (problem.split() != nullptr) return std::make_unique<SplitVariations>(problem);
  return std::make_unique<SiteVariations>(problem);
}

}  // namespace atta::io
