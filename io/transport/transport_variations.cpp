#include "io/transport/transport_variations.hpp"

#include <map>
#include <set>

#include "colonies/core/diagnosis.hpp"
#include "colonies/core/idle_sites.hpp"
#include "colonies/transport/model/audit.hpp"
#include "io/tables/site_rule_columns.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {

std::unique_ptr<Model> TransportVariations::changed(Scenario& scenario) const {
  using transport::Place;
  scenario.name_main_quantity("demand");
  transport::Instance other = instance_;
  const auto keys_from = [&](int first) {
    return [&, first](std::size_t row) { return row_key(other.places[first + row].name); };
  };
  const auto adjust_tier = [&](const char* column, int first, int last, double Place::*field) {
    if (first == last) return;
    scenario.adjust_all(column, std::span(other.places).subspan(first, last - first), field,
                        keys_from(first));
  };
  const int first_counted = other.distributors > 0 ? other.plants : 0;
  adjust_tier("supply", 0, other.plants, &Place::amount);
  adjust_tier("capacity", other.plants, other.senders(), &Place::amount);
  adjust_tier("plant_opening_cost", 0, other.plants, &Place::fixed_cost);
  adjust_tier("opening_cost", first_counted, other.senders(), &Place::fixed_cost);
  adjust_tier("demand", other.senders(), other.size(), &Place::amount);
  change_rules(scenario, other.rules, other.senders(), keys_from(0));
  if (scenario.touches("unmet_cost")) {
    other.unmet_costs.resize(other.size() - other.senders(), kInfinity);
    scenario.adjust_all("unmet_cost", other.unmet_costs, std::identity(),
                        keys_from(other.senders()));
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
  scenario.adjust_all("unit_cost", other.lanes, &Lane::unit_cost, lane_key);
  scenario.adjust_all("fixed_cost", other.lanes, &Lane::fixed_cost, lane_key);
  if (scenario.touches("lane_capacity")) {
    other.lane_capacities.resize(other.lanes.size(), kInfinity);
    scenario.adjust_all("lane_capacity", other.lane_capacities, std::identity(), lane_key);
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
  for (int site = first_site(instance_); site < other.senders(); ++site) {
    double& cost = other.places[site].fixed_cost;
    cost = switching.cost_of_using(site_name(instance_, site), cost);
  }
  return make_transport_model(std::move(other));
}

Layout TransportVariations::layout(const Solution& solution) const {
  Layout result;
  const OpenFlags open = transport::Balance::of(instance_, solution.choices).open;
  for (int site = first_site(instance_); site < instance_.senders(); ++site) {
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

bool TransportVariations::has_sites() const { return first_site(instance_) < instance_.senders(); }

std::vector<std::string> TransportVariations::site_names() const {
  std::vector<std::string> names(first_site(instance_));
  for (int site = first_site(instance_); site < instance_.senders(); ++site)
    names.push_back(site_name(instance_, site));
  return names;
}

std::vector<std::string> TransportVariations::design(const Solution& solution) const {
  return layout(solution).open_names();
}

double TransportVariations::design_cost(const std::vector<std::string>& design,
                                        const Deadline& deadline) const {
  constexpr int kIterations = 10;
  transport::Instance fixed = instance_;
  fixed.rules.sites.resize(fixed.senders());
  const std::vector<int> chosen = sites_named(design);
  // A design from a scenario in which plants were no sites leaves them free.
  const bool has_plants = fixed.distributors == 0 || (!chosen.empty() && chosen[0] < fixed.plants);
  for (int site = has_plants ? first_site(fixed) : fixed.plants; site < fixed.senders(); ++site) {
    Status& status = fixed.rules.sites[site].status;
    if (status == Status::kFree)
      status = std::ranges::binary_search(chosen, site) ? Status::kOpen : Status::kClosed;
  }
  return short_search(transport::TransportProblem(std::move(fixed), AlreadyChecked()), kIterations,
                      false, deadline);
}

/// In rising order.
std::vector<int> TransportVariations::sites_named(const std::vector<std::string>& names) const {
  const std::set<std::string> wanted(names.begin(), names.end());
  std::vector<int> sites;
  for (int site = first_site(instance_); site < instance_.senders(); ++site) {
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
