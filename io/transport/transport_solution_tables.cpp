#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "io/lanes/lane_source.hpp"
#include "io/tables/solution_tables.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

struct StatedFlow {
  const transport::Lane* lane;
  std::optional<double> quantity;
};

std::vector<StatedFlow> read_stated_flows(const transport::Instance& instance, const Table& table,
                                          std::vector<std::string>& violations) {
  using Ends = std::pair<std::string, std::string>;
  const auto ends_in = [&](int row) {
    return Ends(composed(name_at(table, row, "from")), composed(name_at(table, row, "to")));
  };
  std::map<Ends, std::vector<const transport::Lane*>> lanes;
  for (int row = 0; row < table.rows(); ++row) lanes[ends_in(row)];
  for (const transport::Lane& lane : instance.lanes) {
    const auto found = lanes.find(
        {composed(instance.places[lane.from].name), composed(instance.places[lane.to].name)});
    if (found != lanes.end()) found->second.push_back(&lane);
  }

  std::vector<StatedFlow> flows;
  for (int row = 0; row < table.rows(); ++row) {
    const Ends ends = ends_in(row);
    const auto quantity = table.optional_amount(row, "quantity");
    auto fitting = lanes[ends];
    if (const auto stage = table.optional_number(row, "stage"); stage && instance.distributors > 0)
      std::erase_if(fitting, [&](const auto* lane) { return instance.stage(*lane) != *stage; });
    if (fitting.size() > 1)
      table.fault(row, "from", "these names fit several stages; add a column 'stage'");
    if (!fitting.empty()) {
      flows.push_back({fitting[0], quantity});
    } else if (quantity != 0) {
      violations.push_back(
          fmt::format("there is no lane from {} to {}", quote(ends.first), quote(ends.second)));
    }
  }
  return flows;
}

}  // namespace

Json flows_in_tables(const transport::Instance& instance, SolutionTables& tables,
                     std::vector<std::string>& violations) {
  const std::vector<ColumnSpec> columns{
      sender_column("from", ""),
      receiver_column("to", ""),
      ColumnSpec{"quantity", ColumnSpec::kNumber, "", {"qty", "flow", "volume"}}.optional(),
      ColumnSpec{"stage"}.optional(),
      output_column("distance"),
      output_column("cost")};
  const Table table = tables.main({{"flows", "", columns}, {"assignment", "", columns}});
  std::vector<StatedFlow> flows = read_stated_flows(instance, table, violations);

  // A row without a quantity carries all that its receiver needs, so the last stage comes first.
  std::stable_partition(flows.begin(), flows.end(), [&](const StatedFlow& flow) {
    return flow.lane->to >= instance.senders();
  });
  std::vector<double> sent(instance.senders());
  Json json{{"flows", Json::array()}};
  for (const auto& [lane, given] : flows) {
    const double quantity = given.value_or(
        lane->to < instance.senders() ? sent[lane->to] : instance.places[lane->to].amount);
    sent[lane->from] += quantity;
    json["flows"].push_back({{"stage", instance.stage(*lane)},
                             {"from", instance.places[lane->from].name},
                             {"to", instance.places[lane->to].name},
                             {"quantity", quantity}});
  }
  for (const auto& [name, tier] : tables.open_sites()) {
    const bool is_plant = instance.distributors == 0 || tier == "plant";
    // A plant's name has a prefix there if a distributor shares it.
    for (int plant = 0; is_plant && plant < instance.plants; ++plant) {
      if (site_name(instance, plant) == name)
        json["plants"].push_back({{"name", instance.places[plant].name}});
    }
    if (!is_plant) json["distributors"].push_back({{"name", name}});
  }
  return json;
}

}  // namespace atta::io
