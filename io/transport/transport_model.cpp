#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/transport/problem.hpp"
#include "io/text/text_file.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

struct NamedFlow {
  int stage;
  std::string from;
  std::string to;
  double quantity;
  double cost;
};

class TransportModel final : public Model {
 public:
  explicit TransportModel(transport::Instance instance) : problem_(std::move(instance)) {}

  const Problem& problem() const override { return problem_; }
  std::string description() const override {
    return fmt::format("{} × {} × {} plants, distributors and retailers", instance().plants,
                       instance().distributors, instance().size() - instance().senders());
  }
  Attributes parameters() const override { return {}; }
  std::vector<DataTable> instance_tables() const override { return transport_tables(instance()); }

  std::unique_ptr<Variations> variations() const override {
    return transport_variations(instance());
  }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const auto flows = named_flows(solution);
    DataTable table{"flows"};
    table.add("stage", flows, &NamedFlow::stage)
        .add("from", flows, &NamedFlow::from)
        .add("to", flows, &NamedFlow::to)
        .add("quantity", flows, &NamedFlow::quantity)
        .add("cost", flows, &NamedFlow::cost);
    return {std::move(table)};
  }

  Json solution_json(const Solution& solution) const override {
    Json flows = Json::array();
    for (const NamedFlow& flow : named_flows(solution)) {
      flows.push_back({{"stage", flow.stage},
                       {"from", flow.from},
                       {"to", flow.to},
                       {"quantity", json_number(flow.quantity)}});
    }
    return {{"flows", std::move(flows)}};
  }

  Attributes solution_digest(const Solution& solution) const override {
    std::vector<std::string> lines;
    for (const NamedFlow& flow : named_flows(solution))
      lines.push_back(
          fmt::format("stage {}: {} → {}, {:.10g}", flow.stage, flow.from, flow.to, flow.quantity));
    return listed_lines("flows", lines);
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    std::map<std::tuple<int, std::string, std::string>, int> lanes;
    for (const transport::Lane& lane : instance().lanes) {
      lanes.emplace(
          std::tuple(instance().stage(lane), composed(name(lane.from)), composed(name(lane.to))),
          &lane - instance().lanes.data());
    }
    std::map<int, double> quantities;
    for (const Json& flow : records_in(json, "flows", {"stage", "from", "to", "quantity"})) {
      const auto [stage, from, to] =
          std::tuple(flow["stage"].get<int>(), name_in(flow["from"]), name_in(flow["to"]));
      if (const auto lane = lanes.find({stage, composed(from), composed(to)});
          lane != lanes.end()) {
        quantities[lane->second] += flow["quantity"].get<double>();
      } else if (flow["quantity"] != 0) {
        violations.push_back(
            fmt::format("stage {} has no lane from {} to {}", stage, quote(from), quote(to)));
      }
    }
    std::vector<transport::Shipment> shipments;
    for (const auto& [lane, quantity] : quantities) shipments.push_back({lane, quantity});
    return {kInfinity, transport::encode(std::move(shipments))};
  }

  LinearModel linear_model(const ExportOptions& /*options*/) const override {
    const transport::Network& network = problem_.network();
    LinearModel model;
    model.comment(
        "x_i_j is the quantity from place i to place j, and y_i_j pays that lane's charge; y_i "
        "opens a distributor");
    std::vector<LinearModel::Sum> sent(instance().places.size());
    std::vector<LinearModel::Sum> received(instance().places.size());
    for (int index = 0; index < network.lanes(); ++index) {
      const transport::Lane& lane = instance().lanes[index];
      const std::string ends = fmt::format("_{}_{}", lane.from + 1, lane.to + 1);
      model.minimise(lane.unit_cost, "x" + ends);
      model.minimise(lane.fixed_cost, "y" + ends);
      model.binary("y" + ends);
      model.require("charge" + ends,
                    {{1, "x" + ends}, {-network.quantity(network.arcs()[index].most), "y" + ends}},
                    "<=", 0);
      sent[lane.from].push_back({1, "x" + ends});
      received[lane.to].push_back({1, "x" + ends});
    }
    for (int place = 0; place < instance().size(); ++place)
      add_place(place, std::move(sent[place]), received[place], model);
    return model;
  }

 private:
  const transport::Instance& instance() const { return problem_.instance(); }
  const std::string& name(int place) const { return instance().places[place].name; }

  std::vector<NamedFlow> named_flows(const Solution& solution) const {
    std::vector<NamedFlow> flows;
    for (const auto& [index, quantity] : transport::decode(solution.choices)) {
      const transport::Lane& lane = instance().lanes[index];
      flows.push_back({instance().stage(lane), name(lane.from), name(lane.to), quantity,
                       lane.fixed_cost + lane.unit_cost * quantity});
    }
    return flows;
  }

  void add_place(int index, LinearModel::Sum sent, const LinearModel::Sum& received,
                 LinearModel& model) const {
    const transport::Network& network = problem_.network();
    const transport::Place& place = instance().places[index];
    const std::string number = fmt::format("_{}", index + 1);
    model.comment(fmt::format("place {}: {}", index + 1, place.name));
    if (index < instance().plants)
      return model.require("supply" + number, sent, "<=", place.amount);
    if (index >= instance().senders())
      return model.require("demand" + number, received, "=", place.amount);
    LinearModel::Sum balance = sent;
    for (const auto& term : received) balance.push_back({-1, term.variable});
    model.require("balance" + number, balance, "=", 0);
    model.binary("y" + number);
    model.minimise(place.fixed_cost, "y" + number);
    sent.push_back({-network.quantity(network.arcs()[network.lanes() + index].most), "y" + number});
    model.require("capacity" + number, sent, "<=", 0);
  }

  transport::TransportProblem problem_;
};

}  // namespace

std::unique_ptr<Model> make_transport_model(transport::Instance instance) {
  return std::make_unique<TransportModel>(std::move(instance));
}

}  // namespace atta::io
