#include <utility>

#include "colonies/core/validation.hpp"
#include "colonies/transport/model/instance.hpp"

namespace atta::transport {

Instance checked(Instance instance) {
  const std::size_t places = instance.places.size();
  RecordCheck("instance")
      .index("plants", instance.plants, 1, places)
      .index("distributors", instance.distributors, 0, places - instance.plants);
  const std::size_t senders = instance.senders();
  for (std::size_t index = 0; index < places; ++index) {
    const Place& place = instance.places[index];
    const RecordCheck check("places", index, &place.name);
    check.limit("amount", place.amount).amount("fixed_cost", place.fixed_cost);
    if (index >= senders) check.amount("amount, its demand,", place.amount);
  }
  std::vector<std::pair<int, int>> ends;
  for (const Lane& lane : instance.lanes) {
    RecordCheck("lanes", ends.size())
        .index("from", lane.from, 0, senders)
        .index("to", lane.to, lane.from < instance.plants ? instance.plants : senders, places)
        .amount("unit_cost", lane.unit_cost)
        .amount("fixed_cost", lane.fixed_cost);
    ends.emplace_back(lane.from, lane.to);
  }
  check_distinct_lanes("lanes", std::move(ends));
  const auto check_limits = [](const char* list, const std::vector<double>& values,
                               std::size_t wanted, const char* for_each) {
    if (!values.empty()) check_size(list, values.size(), wanted, for_each);
    for (std::size_t index = 0; index < values.size(); ++index)
      RecordCheck(list, index).limit("the value", values[index]);
  };
  check_limits("lane_capacities", instance.lane_capacities, instance.lanes.size(), "lane");
  check_limits("unmet_costs", instance.unmet_costs, places - senders, "retailer");
  check_rules(instance.rules, senders);
  return instance;
}

}  // namespace atta::transport
