#include "io/sites/site_model.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numeric>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/sites/problem.hpp"
#include "io/sites/site_tables.hpp"
#include "io/sites/site_variations.hpp"
#include "io/tables/name_index.hpp"

namespace atta::io {
namespace {

struct OpenSite {
  std::string name;
  sites::Site site;
  int customers;
  sites::Load load;
  sites::Policy policy;
  double transport_cost = 0;

  /// Equation 7.
  double reorder_point() const {
    const sites::Stocking& stocking = site.stocking;
    return load.demand * (stocking.lead_time + stocking.review_period) +
           stocking.service_factor * std::sqrt(load.variance);
  }
  double order_up_to() const { return reorder_point() + policy.order_size; }
};

class SiteModel final : public Model {
 public:
  explicit SiteModel(sites::Instance instance) : problem_(std::move(instance)) {}

  const Problem& problem() const override { return problem_; }
  std::string description() const override {
    return fmt::format("{} × {} sites and customers", site_count(), instance().customers.size());
  }
  Attributes parameters() const override { return site_parameters(instance()); }
  std::vector<DataTable> instance_tables() const override { return site_tables(instance()); }

  std::unique_ptr<Variations> variations() const override { return site_variations(problem_); }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const std::vector<OpenSite> open = open_sites(solution);
    DataTable sites{"open_sites"};
    sites.add("name", open, &OpenSite::name)
        .add("customers", open, &OpenSite::customers)
        .add("load", open, [](const OpenSite& own) { return own.load.demand; })
        .add("capacity", open, [](const OpenSite& own) { return own.site.capacity; })
        .add("fixed_cost", open, [](const OpenSite& own) { return own.site.fixed_cost; })
        .add("transport_cost", open, &OpenSite::transport_cost);
    if (network().stocked) {
      sites.add("inventory_cost", open, [](const OpenSite& own) { return own.policy.cycle_cost; })
          .add("safety_stock_cost", open,
               [](const OpenSite& own) { return own.policy.safety_cost; })
          .add("reorder_point", open, &OpenSite::reorder_point)
          .add("order_up_to", open, &OpenSite::order_up_to)
          .add("order_size", open, [](const OpenSite& own) { return own.policy.order_size; })
          .add("safety_stock", open, [](const OpenSite& own) { return own.policy.safety_stock; });
    }
    std::vector<int> customers(solution.choices.size());
    std::iota(customers.begin(), customers.end(), 0);
    DataTable assignment{"assignment", {{"customer", instance().customer_names}}};
    assignment
        .add(site_noun(instance()), solution.choices,
             [&](int site) { return site < site_count() ? instance().site_names[site] : ""; })
        .add("demand", instance().customers, &sites::Load::demand)
        .add("cost", customers,
             [&](int customer) { return network().lane(solution.choices[customer], customer); });
    return {std::move(assignment), std::move(sites)};
  }

  Json solution_json(const Solution& solution) const override {
    Json json;
    for (const int site : solution.choices)
      json["assignment"].push_back(site < site_count() ? Json(instance().site_names[site])
                                                       : Json());
    Json& list = json[network().stocked ? "warehouses" : "facilities"] = Json::array();
    for (const OpenSite& own : open_sites(solution)) {
      list.push_back({{"name", own.name}, {"load", own.load.demand}});
      if (!network().stocked) continue;
      list.back().update({{"reorder_point", own.reorder_point()},
                          {"order_up_to", own.order_up_to()},
                          {"order_size", own.policy.order_size},
                          {"safety_stock", own.policy.safety_stock}});
    }
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    std::vector<std::string> lines;
    for (const OpenSite& own : open_sites(solution)) {
      lines.push_back(fmt::format("{}: {} customer{}, load {:.8g}", own.name, own.customers,
                                  own.customers == 1 ? "" : "s", own.load.demand) +
                      (network().stocked ? fmt::format(", s {:.1f}, S {:.1f}", own.reorder_point(),
                                                       own.order_up_to())
                                         : fmt::format(" of {:.8g}", own.site.capacity)));
    }
    Attributes digest = listed_lines("open", lines);
    if (const auto unserved =
            std::count(solution.choices.begin(), solution.choices.end(), site_count());
        unserved > 0) {
      digest.emplace_back("unserved",
                          fmt::format("{} of {} customers", unserved, solution.choices.size()));
    }
    return digest;
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    if (!json.contains("assignment") || !json["assignment"].is_array()) {
      throw InputError(
          R"(the solution needs "assignment", a site's name or null for each customer)");
    }
    const NameIndex index(instance().site_names, "the instance");
    Solution solution;
    for (const Json& site : json["assignment"]) {
      solution.choices.push_back(
          site.is_null() ? site_count() : index.find(name_in(site), violations).value_or(-1));
    }
    return solution;
  }

  LinearModel linear_model(const ExportOptions& options) const override {
    if (network().stocked) return Model::linear_model(options);
    LinearModel model;
    model.comment("y_i opens facility i, and x_i_j has it serve customer j; u_j leaves j unserved");
    std::vector<LinearModel::Sum> choices(network().customers.size());
    for (int site = 0; site < site_count(); ++site) add_site(site, model, choices);
    for (int customer = 0; customer < network().customer_count(); ++customer) {
      model.comment(
          fmt::format("customer {}: {}", customer + 1, instance().customer_names[customer]));
      if (network().nowhere >= 0) {
        choices[customer].push_back({1, fmt::format("u_{}", customer + 1)});
        model.minimise(network().lane(network().nowhere, customer),
                       choices[customer].back().variable);
      }
      model.require(fmt::format("serve_{}", customer + 1), choices[customer], "=", 1);
    }
    return model;
  }

 private:
  const sites::Instance& instance() const { return problem_.instance(); }
  const sites::Network& network() const { return problem_.network(); }
  int site_count() const { return static_cast<int>(instance().sites.size()); }

  std::vector<OpenSite> open_sites(const Solution& solution) const {
    const auto loads = network().loads(solution.choices);
    const auto served = network().head_counts(solution.choices);
    std::vector<double> transport(network().sites.size());
    for (int customer = 0; customer < network().customer_count(); ++customer) {
      transport[solution.choices[customer]] += network().lane(solution.choices[customer], customer);
    }
    std::vector<OpenSite> open;
    for (int index = 0; index < site_count(); ++index) {
      const sites::Site& site = network().sites[index];
      if (served[index] == 0 && site.status != sites::Status::kOpen) continue;
      open.push_back({instance().site_names[index], site, served[index], loads[index],
                      site.policy(loads[index]), transport[index]});
    }
    return open;
  }

  void add_site(int index, LinearModel& model, std::vector<LinearModel::Sum>& choices) const {
    const sites::Site& site = network().sites[index];
    model.comment(fmt::format("facility {}: {}", index + 1, instance().site_names[index]));
    if (site.status == sites::Status::kClosed) return;
    const std::string open = fmt::format("y_{}", index + 1);
    model.binary(open);
    model.minimise(site.fixed_cost, open);
    if (site.status == sites::Status::kOpen) model.require("keep_" + open, {{1, open}}, "=", 1);
    LinearModel::Sum load{{-site.capacity, open}};
    for (int customer = 0; customer < network().customer_count(); ++customer) {
      if (network().lane(index, customer) == kInfinity) continue;
      const std::string serves = fmt::format("x_{}_{}", index + 1, customer + 1);
      model.binary(serves);
      model.minimise(network().lane(index, customer), serves);
      model.require("link_" + serves, {{1, serves}, {-1, open}}, "<=", 0);
      load.push_back({network().customers[customer].demand, serves});
      choices[customer].push_back({1, serves});
    }
    model.require(fmt::format("capacity_{}", index + 1), load, "<=", 0);
  }

  sites::SiteProblem problem_;
};

}  // namespace

std::unique_ptr<Model> make_site_model(sites::Instance instance) {
  return std::make_unique<SiteModel>(std::move(instance));
}

}  // namespace atta::io
