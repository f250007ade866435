#include "io/transport/transport_variations.hpp"

#include <map>
#include <set>

#include "colonies/core/diagnosis.hpp"
#include "colonies/siting/idle_sites.hpp"
#include "colonies/transport/model/audit.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {

// A plant with only a supply and a unit cost is there to be used, like a supplier.
std::vector<int> TransportVariations::chosen_sites(const transport::Instance& instance) {
  const bool counts_plants =
      instance.distributors == 0 && (instance.rules.min_open || instance.rules.max_open);
  std::vector<int> sites;
  for (int site = first_site(instance); site < instance.senders(); ++site) {
    const SiteRule& rule = instance.rules.of(site);
    const SiteRule plain{rule.status == Status::kOpen ? Status::kOpen : Status::kFree,
                         rule.unit_cost};
    if (site >= instance.plants || instance.is_location || instance.former_rules || counts_plants ||
        instance.places[site].fixed_cost > 0 || rule != plain)
      sites.push_back(site);
  }
  return sites;
}

std::unique_ptr<Model> TransportVariations::changed(Scenario& scenario) const {
  using transport::Place;
  scenario.name_main_quantity("demand");
  transport::Instance other = instance_;
  const auto keys_from = [&](int first) {
    return [&, first](std::size_t row) { return row_key(other.places[first + row].name); };
  };
  other.rules.sites.resize(other.senders());
  const auto change_sites = [&](const char* table, const char* capacity,
                                std::vector<std::string> fixed_cost_names, int first, int count) {
    if (count == 0) return;
    const auto places = std::span(other.places).subspan(first, count);
    if (first + count == other.senders()) fixed_cost_names.emplace_back("opening_cost");
    scenario.adjust_all({table, capacity}, places, &Place::amount, keys_from(first));
    scenario.adjust_all({table, "fixed_cost", fixed_cost_names}, places, &Place::fixed_cost,
                        keys_from(first));
    change_rules(scenario, table, std::span(other.rules.sites).subspan(first, count),
                 keys_from(first));
  };
  change_sites("plants", "supply", {"plant_opening_cost"}, 0, other.plants);
  change_sites("distributors", "capacity", {}, other.plants, other.distributors);
  change_counts(scenario, other.rules);
  const auto retailer_keys = keys_from(other.senders());
  scenario.adjust_all({"retailers", "demand"}, std::span(other.places).subspan(other.senders()),
                      &Place::amount, retailer_keys);
  if (const Quantity unmet("retailers", "unmet_cost"); scenario.touches(unmet)) {
    other.unmet_costs.resize(other.size() - other.senders(), kInfinity);
    scenario.adjust_all(unmet, other.unmet_costs, std::identity(), retailer_keys);
  }
  change_lanes(other, scenario);
  return make_transport_model(std::move(other));
}

void TransportVariations::change_lanes(transport::Instance& other, Scenario& scenario) const {
  using transport::Lane;
  if (other.map) {
    transport::LaneMap& map = *other.map;
    scenario.adjust("cost_per_distance", map.cost_per_distance);
    if (other.distributors > 0 && scenario.touches("inbound_cost_per_distance")) {
      map.inbound_cost_per_distance = map.inbound_cost_per_distance.value_or(map.cost_per_distance);
      scenario.adjust("inbound_cost_per_distance", *map.inbound_cost_per_distance);
    }
    other.draw_lanes();
    other.geometry = std::move(map.geometry);
    other.map.reset();  // the lanes may no longer be the map's
  }
  const auto lane_key = [&](std::size_t row) {
    return row_key(title(other.lanes[row].to), name(other.lanes[row].from));
  };
  scenario.adjust_all({"lanes", "unit_cost"}, other.lanes, &Lane::unit_cost, lane_key);
  scenario.adjust_all({"lanes", "fixed_cost"}, other.lanes, &Lane::fixed_cost, lane_key);
  if (const Quantity capacity("lanes", "capacity", {"lane_capacity"}); scenario.touches(capacity)) {
    other.lane_capacities.resize(other.lanes.size(), kInfinity);
    scenario.adjust_all(capacity, other.lane_capacities, std::identity(), lane_key);
  }
  const double factor = scenario.factor("transport_cost");
  for (Lane& lane : other.lanes) lane.unit_cost *= factor;
}

std::unique_ptr<Model> TransportVariations::with_switching(const Switching& switching) const {
  transport::Instance other = instance_;
  for (transport::Lane& lane : other.lanes) {
    if (switching.prices().reassign > 0 &&
        switching.is_reassignment(title(lane.to), sender_name(lane), false))
      lane.fixed_cost += switching.prices().reassign;
  }
  for (const int site : chosen_) {
    double& cost = other.places[site].fixed_cost;
    cost = switching.cost_of_using(site_name(instance_, site), cost);
  }
  return make_transport_model(std::move(other));
}

std::unique_ptr<Model> TransportVariations::unconstrained() const {
  if (chosen_.empty()) return nullptr;
  transport::Instance other = instance_;
  free_sites(other.rules);
  return make_transport_model(std::move(other));
}

Layout TransportVariations::layout(const Solution& solution) const {
  Layout result;
  const OpenFlags open = transport::Balance::of(instance_, solution.choices).open;
  for (const int site : chosen_) {
    if (instance_.rules.of(site).status == Status::kClosed) continue;
    result.sites.push_back(
        {site_name(instance_, site), instance_.places[site].fixed_cost, open[site] != 0});
  }
  for (const auto& [index, quantity] : transport::decode(solution.choices)) {
    const transport::Lane& lane = instance_.lanes[index];
    result.links.push_back({title(lane.to), sender_name(lane), quantity});
  }
  return result;
}

Solution TransportVariations::shipments_in(const Layout& layout) const {
  std::map<std::string, int> receivers;
  for (int place = instance_.plants; place < instance_.size(); ++place)
    receivers[title(place)] = place;
  std::vector<std::vector<const Layout::Link*>> into(instance_.size());
  for (const Layout::Link& link : layout.links) {
    if (const auto found = receivers.find(link.subject); found != receivers.end())
      into[found->second].push_back(&link);
  }
  std::vector<transport::Shipment> shipments;
  for (int index = 0; index < std::ssize(instance_.lanes); ++index) {
    const transport::Lane& lane = instance_.lanes[index];
    for (const Layout::Link* link : into[lane.to]) {
      if (link->target == sender_name(lane)) shipments.push_back({index, link->quantity});
    }
  }
  return {kInfinity, transport::encode(std::move(shipments))};
}

Solution TransportVariations::draft(const Layout& layout) const {
  Solution solution = shipments_in(layout);
  if (instance_.rules.min_open)
    state_idle_sites(solution.choices, sites_named(layout.open_names()));
  return solution;
}

bool TransportVariations::allows(const Layout& layout) const {
  Solution solution = shipments_in(layout);
  state_idle_sites(solution.choices, sites_named(layout.open_names()));
  return transport::audit(instance_, solution.choices).violations.empty();
}

TrailNames TransportVariations::trail_names() const {
  TrailNames names;
  for (int place = instance_.plants; place < instance_.size(); ++place)
    names.rows.push_back(title(place));
  for (int place = 0; place < instance_.senders(); ++place) names.targets.push_back(title(place));
  return names;
}

bool TransportVariations::has_sites() const { return !chosen_.empty(); }

std::vector<std::string> TransportVariations::site_names() const {
  std::vector<std::string> names(instance_.senders());
  for (const int site : chosen_) names[site] = site_name(instance_, site);
  return names;
}

std::vector<std::string> TransportVariations::fixture_names() const {
  std::vector<std::string> names;
  for (int plant = 0; plant < instance_.plants; ++plant) {
    if (!std::ranges::binary_search(chosen_, plant)) names.push_back(site_name(instance_, plant));
  }
  return names;
}

std::vector<std::string> TransportVariations::design(const Solution& solution) const {
  return layout(solution).open_names();
}

Finding TransportVariations::design_cost(const std::vector<std::string>& design,
                                         const Deadline& deadline) const {
  constexpr int kIterations = 10;
  transport::Instance fixed = instance_;
  fixed.rules.sites.resize(fixed.senders());
  const std::vector<int> chosen = sites_named(design);
  // A design from a scenario in which plants were no sites leaves them free.
  const bool has_plants = fixed.distributors == 0 || (!chosen.empty() && chosen[0] < fixed.plants);
  for (const int site : chosen_) {
    Status& status = fixed.rules.sites[site].status;
    if (status == Status::kFree && (has_plants || site >= fixed.plants))
      status = std::ranges::binary_search(chosen, site) ? Status::kOpen : Status::kClosed;
  }
  return short_search(transport::TransportProblem(std::move(fixed), AlreadyChecked()), kIterations,
                      false, deadline);
}

/// In rising order.
std::vector<int> TransportVariations::sites_named(const std::vector<std::string>& names) const {
  const std::set<std::string> wanted(names.begin(), names.end());
  std::vector<int> sites;
  for (const int site : chosen_) {
    if (wanted.contains(site_name(instance_, site))) sites.push_back(site);
  }
  return sites;
}

/// A retailer may get goods from both a plant and a distributor of one name.
std::string TransportVariations::sender_name(const transport::Lane& lane) const {
  return instance_.stage(lane) == 0 ? site_name(instance_, lane.from) : name(lane.from);
}

/// Places of different tiers may have one name.
std::string TransportVariations::title(int place) const {
  if (instance_.is_location) return name(place);
  return (place < instance_.plants      ? "plant "
          : place < instance_.senders() ? "distributor "
                                        : "retailer ") +
         name(place);
}

}  // namespace atta::io
