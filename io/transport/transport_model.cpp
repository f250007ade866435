#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "colonies/siting/idle_sites.hpp"
#include "colonies/transport/model/formulation.hpp"
#include "io/site_rules_model.hpp"
#include "io/transport/flow_results.hpp"
#include "io/transport/transport_io.hpp"
#include "io/transport/transport_variations.hpp"

namespace atta::io {
namespace {

class TransportModel final : public Model {
 public:
  explicit TransportModel(transport::Instance instance)
      : problem_(std::move(instance), AlreadyChecked()) {}

  const Problem& problem() const override { return problem_; }

  std::string description() const override {
    return fmt::format("{} × {} × {} plants, distributors and retailers", instance().plants,
                       instance().distributors, instance().size() - instance().senders());
  }

  Attributes parameters() const override { return transport_parameters(instance()); }
  std::vector<DataTable> instance_tables() const override { return transport_tables(instance()); }
  std::vector<DataTable> place_tables() const override { return transport_places(instance()); }
  std::unique_ptr<Variations> variations() const override {
    return std::make_unique<TransportVariations>(problem_);
  }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const FlowResults results(instance(), solution);
    std::vector<DataTable> tables{{"flows"}, {"open_sites"}};
    tables[0]
        .add("stage", results.flows, &NamedFlow::stage)
        .add("from", results.flows, &NamedFlow::from)
        .add("to", results.flows, &NamedFlow::to)
        .add("quantity", results.flows, &NamedFlow::quantity)
        .add("cost", results.flows, &NamedFlow::cost);
    if (!instance().lane_distances.empty() || instance().points() != nullptr)
      tables[0].add("distance", results.flows,
                    [&](const NamedFlow& own) { return distance(own.lane); });
    const std::vector<int> open = open_among(results, first_site(instance()), instance().senders());
    const auto& loads = results.balance.sent;
    tables[1]
        .add("name", open, [&](int site) { return site_name(instance(), site); })
        .add("tier", open, [&](int site) { return tier_name(site); })
        .add("load", open, [&](int site) { return loads[site]; })
        .add("capacity", open, [&](int site) { return or_missing(place(site).amount); })
        .add("fixed_cost", open, [&](int site) { return place(site).fixed_cost; })
        .add("handling_cost", open,
             [&](int site) { return instance().rules.of(site).unit_cost * loads[site]; });
    if (!instance().unmet_costs.empty()) tables.push_back(results.unmet_table("retailer"));
    return tables;
  }

  Json solution_json(const Solution& solution) const override {
    const FlowResults results(instance(), solution);
    Json json{{"flows", Json::array()}, {"plants", Json::array()}, {"distributors", Json::array()}};
    for (const NamedFlow& flow : results.flows) {
      json["flows"].push_back({{"stage", flow.stage},
                               {"from", flow.from},
                               {"to", flow.to},
                               {"quantity", json_number(flow.quantity)}});
    }
    for (const int site : open_among(results, 0, instance().senders())) {
      json[tier_name(site) + 's'].push_back(
          {{"name", place(site).name}, {"load", json_number(results.balance.sent[site])}});
    }
    if (!instance().unmet_costs.empty()) json["unmet"] = results.unmet_json("retailer");
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    const FlowResults results(instance(), solution);
    std::vector<std::string> lines;
    for (const int site : open_among(results, first_site(instance()), instance().senders())) {
      const double capacity = place(site).amount;
      lines.push_back(fmt::format("{} {}: load {:.8g}{}", tier_name(site), place(site).name,
                                  results.balance.sent[site],
                                  capacity < kInfinity ? fmt::format(" of {:.8g}", capacity) : ""));
    }
    Attributes digest = listed_lines("open", lines);
    lines.clear();
    for (const NamedFlow& flow : results.flows) {
      lines.push_back(
          fmt::format("stage {}: {} → {}, {:.10g}", flow.stage, flow.from, flow.to, flow.quantity));
    }
    for (const Attributes& more : {results.unmet_digest("retailer"), listed_lines("flows", lines)})
      digest.insert(digest.end(), more.begin(), more.end());
    return digest;
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    Solution solution = flows_from_json(instance(), json, {"from", "to", "stage"}, violations);
    std::vector<int> listed;
    const auto add_listed = [&](const char* key, int first, int last) {
      std::vector<std::string> names;
      for (int site = first; site < last; ++site) names.push_back(place(site).name);
      for (const int site : listed_sites(json, key, {names, "the instance"}, violations))
        listed.push_back(first + site);
    };
    if (instance().rules.min_open.value_or(0) == 0) return solution;
    add_listed("plants", 0, instance().plants);
    add_listed("distributors", instance().plants, instance().senders());
    state_idle_sites(solution.choices, listed);
    return solution;
  }

  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& violations) const override {
    return flows_in_tables(instance(), tables, violations);
  }

  lp::LinearModel linear_model(const ExportOptions& /*options*/) const override {
    return transport::formulate(problem_.network());
  }

 private:
  const transport::Instance& instance() const { return problem_.instance(); }
  const transport::Place& place(int index) const { return instance().places[index]; }
  std::string tier_name(int site) const {
    return site < instance().plants ? "plant" : "distributor";
  }

  double distance(int lane) const {
    return instance().lane_distances.empty()
               ? instance().points()->distance(instance().lanes[lane].from,
                                               instance().lanes[lane].to)
               : instance().lane_distances[lane];
  }

  static std::vector<int> open_among(const FlowResults& results, int first, int last) {
    std::vector<int> open;
    for (int site = first; site < last; ++site) {
      if (results.balance.open[site] != 0) open.push_back(site);
    }
    return open;
  }

  transport::TransportProblem problem_;
};

}  // namespace

std::unique_ptr<Model> make_transport_model(transport::Instance instance) {
  return std::make_unique<TransportModel>(std::move(instance));
}

int first_site(const transport::Instance& instance) {
  bool plants_count =
      instance.is_location || (instance.distributors == 0 && !instance.rules.in_use().empty());
  for (int plant = 0; plant < instance.plants; ++plant) {
    plants_count = plants_count || instance.places[plant].fixed_cost > 0 ||
                   instance.rules.of(plant) != SiteRule();
  }
  return plants_count ? 0 : instance.plants;
}

std::string site_name(const transport::Instance& instance, int place) {
  const std::string& name = instance.places[place].name;
  const auto middle = std::span(instance.places).subspan(instance.plants, instance.distributors);
  const bool shared =
      place < instance.plants && std::ranges::count(middle, name, &transport::Place::name) > 0;
  return shared ? "plant " + name : name;
}

}  // namespace atta::io
