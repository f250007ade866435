#include "io/sites/split_model.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "colonies/transport/model/formulation.hpp"
#include "io/site_rules_model.hpp"
#include "io/sites/site_results.hpp"
#include "io/sites/site_solution_tables.hpp"
#include "io/sites/site_tables.hpp"
#include "io/sites/site_variations.hpp"
#include "io/transport/flow_results.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

class SplitModel final : public Model {
 public:
  explicit SplitModel(sites::Instance instance) : problem_(std::move(instance), AlreadyChecked()) {}

  const Problem& problem() const override { return problem_; }

  std::string description() const override {
    return fmt::format("{} × {} sites and customers, with split sourcing", instance().sites.size(),
                       instance().customers.size());
  }

  Attributes parameters() const override { return site_parameters(instance()); }
  std::vector<DataTable> instance_tables() const override { return site_tables(instance()); }
  std::vector<DataTable> place_tables() const override { return site_places(instance()); }
  std::unique_ptr<Variations> variations() const override { return site_variations(problem_); }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const FlowResults results(flows(), solution);
    std::vector<DataTable> tables{{"flows"}, open_site_table(instance(), open_sites(solution))};
    tables[0]
        .add("facility", results.flows, &NamedFlow::from)
        .add("customer", results.flows, &NamedFlow::to)
        .add("quantity", results.flows, &NamedFlow::quantity)
        .add("cost", results.flows, &NamedFlow::cost);
    std::vector<std::pair<int, int>> pairs;
    for (const NamedFlow& flow : results.flows) {
      const transport::Lane& lane = flows().lanes[flow.lane];
      pairs.emplace_back(lane.from, lane.to - flows().plants);
    }
    add_distances(tables[0], instance(), pairs);
    if (!flows().unmet_costs.empty()) tables.push_back(results.unmet_table("customer"));
    return tables;
  }

  Json solution_json(const Solution& solution) const override {
    const FlowResults results(flows(), solution);
    Json json{{"flows", Json::array()},
              {"facilities", open_site_json(instance(), open_sites(solution))}};
    for (const NamedFlow& flow : results.flows) {
      json["flows"].push_back({{"facility", flow.from},
                               {"customer", flow.to},
                               {"quantity", json_number(flow.quantity)}});
    }
    if (!flows().unmet_costs.empty()) json["unmet"] = results.unmet_json("customer");
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    Attributes digest = open_site_digest(instance(), open_sites(solution));
    for (auto& line : FlowResults(flows(), solution).unmet_digest("customer"))
      digest.push_back(std::move(line));
    return digest;
  }

  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& violations) const override {
    return flows_in_tables(instance(), tables, violations);
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    Solution solution =
        flows_from_json(flows(), json.contains("assignment") ? as_flows(json, violations) : json,
                        {"facility", "customer"}, violations);
    read_idle_sites(json, "facilities", instance().rules, {instance().site_names, "the instance"},
                    solution, violations);
    return solution;
  }

  lp::LinearModel linear_model(const ExportOptions& /*options*/) const override {
    return transport::formulate(problem_.split()->network());
  }

 private:
  const sites::Instance& instance() const { return problem_.instance(); }
  const transport::Instance& flows() const { return problem_.split()->instance(); }

  /// A plan with single sourcing is one with split sourcing too.
  Json as_flows(const Json& json, std::vector<std::string>& violations) const {
    const Json assignment = assignment_in_json(instance(), json, violations);
    Json list = Json::array();
    if (!assignment.is_array() || assignment.size() != instance().customers.size()) {
      violations.emplace_back("the assignment must have a site or null for each customer");
      return {{"flows", list}};
    }
    for (std::size_t customer = 0; customer < assignment.size(); ++customer) {
      if (assignment[customer].is_null()) continue;
      list.push_back({{"facility", assignment[customer]},
                      {"customer", instance().customer_names[customer]},
                      {"quantity", instance().customers[customer].demand}});
    }
    return {{"flows", list}};
  }

  std::vector<OpenSite> open_sites(const Solution& solution) const {
    std::vector<OpenSite> all(instance().sites.size());
    for (const auto& [index, quantity] : transport::decode(solution.choices)) {
      const transport::Lane& lane = flows().lanes[index];
      ++all[lane.from].customers;
      all[lane.from].load.demand += quantity;
      all[lane.from].transport_cost += lane.fixed_cost + lane.unit_cost * quantity;
    }
    return only_open(problem_, std::move(all),
                     transport::Balance::of(flows(), solution.choices).open);
  }

  sites::SiteProblem problem_;
};

}  // namespace

std::unique_ptr<Model> make_split_model(sites::Instance instance) {
  return std::make_unique<SplitModel>(std::move(instance));
}

}  // namespace atta::io
