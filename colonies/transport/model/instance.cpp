#include "colonies/transport/model/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "colonies/core/error.hpp"
#include "colonies/siting/idle_sites.hpp"

namespace atta::transport {

void Instance::draw_lanes() {
  const std::int64_t retailers = size() - senders();
  const std::int64_t count =
      distributors > 0 ? distributors * (plants + retailers) : plants * retailers;
  if (count > kMaxLanes) {
    throw InputError(
        fmt::format("the coordinates give {} lanes; there may be at most {}", count, kMaxLanes));
  }
  lanes.clear();
  lanes.reserve(count);
  for (int from = 0; from < senders(); ++from) {
    const bool inbound = from < plants && distributors > 0;
    const double rate = inbound ? map->inbound_cost_per_distance.value_or(map->cost_per_distance)
                                : map->cost_per_distance;
    for (int to = inbound ? plants : senders(); to < (inbound ? senders() : size()); ++to)
      lanes.push_back({from, to, rate * map->geometry.distance(from, to), 0});
  }
}

std::vector<Tier> Instance::tiers() const {
  std::vector<double> costs;
  for (const Place& place : std::span(places).first(senders())) costs.push_back(place.fixed_cost);
  std::vector result{Tier::of(rules, 0, std::span(costs).first(plants), distributors == 0)};
  if (distributors > 0)
    result.push_back(Tier::of(rules, plants, std::span(costs).subspan(plants), true));
  return result;
}

std::vector<std::int32_t> encode(std::vector<Shipment> shipments) {
  std::sort(shipments.begin(), shipments.end(),
            [](const Shipment& a, const Shipment& b) { return a.lane < b.lane; });
  std::vector<std::int32_t> choices;
  for (const auto& [lane, quantity] : shipments) {
    const auto halves = std::bit_cast<std::array<std::int32_t, 2>>(quantity);
    if (quantity != 0) choices.insert(choices.end(), {lane, halves[0], halves[1]});
  }
  return choices;
}

std::vector<Shipment> decode(std::span<const std::int32_t> choices) {
  std::vector<Shipment> shipments;
  for (choices = StatedChoices(choices).decisions; choices.size() >= 3;
       choices = choices.subspan(3)) {
    shipments.push_back({choices[0], std::bit_cast<double>(std::array{choices[1], choices[2]})});
  }
  return shipments;
}

}  // namespace atta::transport
