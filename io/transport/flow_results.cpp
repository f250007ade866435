#include "io/transport/flow_results.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "io/text/text_file.hpp"

namespace atta::io {

FlowResults::FlowResults(const transport::Instance& instance, const Solution& solution)
    : balance(transport::Balance::of(instance, solution.choices)) {
  for (const auto& [index, quantity] : transport::decode(solution.choices)) {
    const transport::Lane& lane = instance.lanes[index];
    flows.push_back({index, instance.stage(lane), instance.places[lane.from].name,
                     instance.places[lane.to].name, quantity,
                     lane.fixed_cost + lane.unit_cost * quantity});
  }
  for (int place = instance.senders(); place < instance.size(); ++place) {
    if (const double unmet = balance.unmet[place]; unmet > 0)
      shortages.push_back({instance.places[place].name, unmet, unmet * instance.unmet_cost(place)});
  }
}

DataTable FlowResults::unmet_table(const char* noun) const {
  DataTable table{"unmet"};
  table.add(noun, shortages, &NamedShortage::name)
      .add("quantity", shortages, &NamedShortage::quantity)
      .add("cost", shortages, &NamedShortage::cost);
  return table;
}

Json FlowResults::unmet_json(const char* noun) const {
  Json list = Json::array();
  for (const NamedShortage& own : shortages)
    list.push_back({{noun, own.name}, {"quantity", json_number(own.quantity)}});
  return list;
}

Attributes FlowResults::unmet_digest(const char* noun) const {
  if (shortages.empty()) return {};
  double total = 0;
  for (const NamedShortage& own : shortages) total += own.quantity;
  return {{"unmet", fmt::format("{:.10g}, at {} {}{}", total, shortages.size(), noun,
                                shortages.size() == 1 ? "" : "s")}};
}

Solution flows_from_json(const transport::Instance& instance, const Json& json, FlowKeys keys,
                         std::vector<std::string>& violations) {
  struct Stated {
    double quantity = 0;
    bool has_lane = false;
  };
  std::vector<std::string> fields{keys.from, keys.to, "quantity"};
  if (keys.stage != nullptr) fields.insert(fields.begin(), keys.stage);
  std::map<std::tuple<int, std::string, std::string>, Stated> stated;
  for (const Json& flow : records_in(json, "flows", fields)) {
    const int stage = keys.stage != nullptr ? flow[keys.stage].get<int>() : 1;
    stated[{stage, composed(name_in(flow[keys.from])), composed(name_in(flow[keys.to]))}]
        .quantity += flow["quantity"].get<double>();
  }
  std::vector<std::string> names;
  for (const transport::Place& place : instance.places) names.push_back(composed(place.name));
  std::vector<transport::Shipment> shipments;
  for (int index = 0; index < std::ssize(instance.lanes); ++index) {
    const transport::Lane& lane = instance.lanes[index];
    const auto found = stated.find({instance.stage(lane), names[lane.from], names[lane.to]});
    if (found == stated.end()) continue;
    found->second.has_lane = true;
    shipments.push_back({index, found->second.quantity});
  }
  for (const auto& [ends, own] : stated) {
    if (own.has_lane || own.quantity == 0) continue;
    const auto& [stage, from, to] = ends;
    violations.push_back(
        fmt::format("{} no lane from {} to {}",
                    keys.stage != nullptr ? fmt::format("stage {} has", stage) : "there is",
                    quote(from), quote(to)));
  }
  return {kInfinity, transport::encode(std::move(shipments))};
}

}  // namespace atta::io
