#include "io/sites/site_model.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/sites/model/audit.hpp"
#include "colonies/sites/model/formulation.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/siting/idle_sites.hpp"
#include "io/site_rules_model.hpp"
#include "io/sites/site_results.hpp"
#include "io/sites/site_solution_tables.hpp"
#include "io/sites/site_tables.hpp"
#include "io/sites/site_variations.hpp"
#include "io/sites/split_model.hpp"
#include "io/tables/name_index.hpp"

namespace atta::io {
namespace {

class SiteModel final : public Model {
 public:
  explicit SiteModel(sites::Instance instance) : problem_(std::move(instance), AlreadyChecked()) {}

  const Problem& problem() const override { return problem_; }
  std::string description() const override {
    return fmt::format("{} × {} sites and customers", site_count(), instance().customers.size());
  }
  Attributes parameters() const override { return site_parameters(instance()); }
  std::vector<DataTable> instance_tables() const override { return site_tables(instance()); }
  std::vector<DataTable> place_tables() const override { return site_places(instance()); }

  std::unique_ptr<Variations> variations() const override { return site_variations(problem_); }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const std::vector<int> choices = serving_sites(solution);
    std::vector<int> customers(choices.size());
    std::iota(customers.begin(), customers.end(), 0);
    DataTable assignment{"assignment", {{"customer", instance().customer_names}}};
    assignment
        .add(site_noun(instance()), choices,
             [&](int site) { return site < site_count() ? instance().site_names[site] : ""; })
        .add("demand", instance().customers, &sites::Load::demand)
        .add("cost", customers,
             [&](int customer) { return lane_cost(solution.choices[customer], customer); });
    std::vector<std::pair<int, int>> pairs;
    for (const int customer : customers) pairs.emplace_back(choices[customer], customer);
    add_distances(assignment, instance(), pairs);
    return {std::move(assignment), open_site_table(instance(), open_sites(solution))};
  }

  Json solution_json(const Solution& solution) const override {
    Json json;
    for (const int site : serving_sites(solution))
      json["assignment"].push_back(site < site_count() ? Json(instance().site_names[site])
                                                       : Json());
    json["customers"] = instance().customer_names;
    const std::vector<OpenSite> open = open_sites(solution);
    json[list_key()] = open_site_json(instance(), open);
    if (instance().service) json["real_cost"] = real_cost(open);
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    Attributes digest = open_site_digest(instance(), open_sites(solution));
    int unserved = 0;
    for (int customer = 0; customer < network().customer_count(); ++customer)
      unserved +=
          solution.choices[customer] == site_count() && instance().needs_service(customer) ? 1 : 0;
    if (unserved > 0)
      digest.emplace_back("unserved",
                          fmt::format("{} of {} customers", unserved, network().customer_count()));
    return digest;
  }

  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& violations) const override {
    return assignment_in_tables(instance(), list_key(), tables, violations);
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    if (!json.contains("assignment") || !json["assignment"].is_array()) {
      throw InputError(
          R"(the solution needs "assignment", a site's name or null for each customer)");
    }
    const NameIndex index(instance().site_names, "the instance");
    Solution solution;
    for (const Json& site : assignment_in_json(instance(), json, violations)) {
      solution.choices.push_back(
          site.is_null() ? site_count() : index.find(name_in(site), violations).value_or(-1));
    }
    park_idle_customers(instance(), network(), solution.choices);
    read_idle_sites(json, list_key(), instance().rules, index, solution, violations);
    return solution;
  }

  lp::LinearModel linear_model(const ExportOptions& options) const override {
    return network().stocked ? Model::linear_model(options)
                             : sites::formulate(instance(), network());
  }

 private:
  const sites::Instance& instance() const { return problem_.instance(); }
  const sites::Network& network() const { return problem_.network(); }
  int site_count() const { return static_cast<int>(instance().sites.size()); }

  const char* list_key() const { return network().stocked ? "warehouses" : "facilities"; }

  /// For each customer; `site_count()` for one that is unserved or needs no service.
  std::vector<int> serving_sites(const Solution& solution) const {
    std::vector<int> serving(instance().customers.size(), site_count());
    for (int customer = 0; customer < std::ssize(serving); ++customer) {
      if (instance().needs_service(customer)) serving[customer] = solution.choices[customer];
    }
    return serving;
  }

  /// Without handling. For `nowhere` it is the penalty.
  double lane_cost(int site, int customer) const {
    const double handling = site < site_count() ? instance().rules.of(site).unit_cost : 0;
    return network().lane(site, customer) - handling * instance().customers[customer].demand;
  }

  std::vector<OpenSite> open_sites(const Solution& solution) const {
    std::vector<OpenSite> all(network().sites.size());
    for (int customer = 0; customer < network().customer_count(); ++customer) {
      OpenSite& own = all[solution.choices[customer]];
      own.customers += instance().needs_service(customer) ? 1 : 0;
      own.load = own.load + network().customers[customer];
      own.transport_cost += lane_cost(solution.choices[customer], customer);
    }
    return only_open(problem_, std::move(all),
                     sites::open_sites(instance(), network(), solution.choices));
  }

  sites::SiteProblem problem_;
};

}  // namespace

std::unique_ptr<Model> with_sourcing(std::unique_ptr<Model> model, sites::Sourcing sourcing) {
  const auto* problem = dynamic_cast<const sites::SiteProblem*>(&model->problem());
  if (problem == nullptr) throw InputError("--sourcing is for location");
  if (problem->instance().sourcing == sourcing) return model;
  sites::Instance instance = problem->instance();
  InputColumns columns = std::move(model->columns);
  model.reset();
  instance.sourcing = sourcing;
  model = make_site_model(std::move(instance));
  model->columns = std::move(columns);
  return model;
}

std::unique_ptr<Model> make_site_model(sites::Instance instance) {
  if (instance.sourcing == sites::Sourcing::kSplit) return make_split_model(std::move(instance));
  return std::make_unique<SiteModel>(std::move(instance));
}

}  // namespace atta::io
