#include <map>
#include <utility>

#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

class TransportVariations final : public Variations {
 public:
  explicit TransportVariations(const transport::Instance& instance) : instance_(instance) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    using transport::Lane;
    using transport::Place;
    scenario.name_main_quantity("demand");
    transport::Instance other = instance_;
    const auto adjust_tier = [&](const char* column, int first, int last, double Place::*field) {
      if (first == last) return;
      scenario.adjust_all(column, std::span(other.places).subspan(first, last - first), field,
                          [&](std::size_t row) { return row_key(other.places[first + row].name); });
    };
    adjust_tier("supply", 0, other.plants, &Place::amount);
    adjust_tier("capacity", other.plants, other.senders(), &Place::amount);
    adjust_tier("opening_cost", other.plants, other.senders(), &Place::fixed_cost);
    adjust_tier("demand", other.senders(), other.size(), &Place::amount);
    const auto lane_key = [&](std::size_t row) {
      return row_key(title(other.lanes[row].to), name(other.lanes[row].from));
    };
    scenario.adjust_all("unit_cost", other.lanes, &Lane::unit_cost, lane_key);
    scenario.adjust_all("fixed_cost", other.lanes, &Lane::fixed_cost, lane_key);
    const double factor = scenario.factor("transport_cost");
    for (Lane& lane : other.lanes) lane.unit_cost *= factor;
    return make_transport_model(std::move(other));
  }

  std::unique_ptr<Model> with_switching(const Switching& switching) const override {
    transport::Instance other = instance_;
    for (transport::Lane& lane : other.lanes) {
      if (switching.is_reassignment(title(lane.to), name(lane.from), false))
        lane.fixed_cost += switching.prices().reassign;
    }
    for (transport::Place& place :
         std::span(other.places).subspan(other.plants, other.distributors))
      place.fixed_cost = switching.cost_of_using(place.name, place.fixed_cost);
    return make_transport_model(std::move(other));
  }

  Layout layout(const Solution& solution) const override {
    Layout result;
    for (int place = instance_.plants; place < instance_.senders(); ++place)
      result.sites.push_back({name(place), instance_.places[place].fixed_cost});
    for (const auto& [index, quantity] : transport::decode(solution.choices)) {
      const transport::Lane& lane = instance_.lanes[index];
      result.links.push_back({title(lane.to), name(lane.from), quantity});
      if (instance_.is_distributor(lane.from))
        result.sites[lane.from - instance_.plants].open = true;
    }
    return result;
  }

  Solution draft(const Layout& layout) const override {
    std::map<std::pair<std::string, std::string>, double> quantities;
    for (const Layout::Link& link : layout.links)
      quantities[{link.subject, link.target}] = link.quantity;
    std::vector<transport::Shipment> shipments;
    for (int index = 0; index < std::ssize(instance_.lanes); ++index) {
      const auto found =
          quantities.find({title(instance_.lanes[index].to), name(instance_.lanes[index].from)});
      if (found != quantities.end()) shipments.push_back({index, found->second});
    }
    return {kInfinity, transport::encode(std::move(shipments))};
  }

  TrailNames trail_names() const override {
    TrailNames names;
    for (int place = instance_.plants; place < instance_.size(); ++place)
      names.rows.push_back(title(place));
    for (int place = 0; place < instance_.senders(); ++place) names.targets.push_back(title(place));
    return names;
  }

  bool has_sites() const override { return instance_.distributors > 0; }

 private:
  const std::string& name(int place) const { return instance_.places[place].name; }
  /// Places of different tiers may have one name.
  std::string title(int place) const {
    return (place < instance_.plants      ? "plant "
            : place < instance_.senders() ? "distributor "
                                          : "retailer ") +
           name(place);
  }

  const transport::Instance& instance_;
};

}  // namespace

std::unique_ptr<Variations> transport_variations(const transport::Instance& instance) {
  return std::make_unique<TransportVariations>(instance);
}

}  // namespace atta::io
