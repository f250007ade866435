#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "colonies/network/model/generator.hpp"
#include "colonies/network/model/linear_model.hpp"
#include "io/network/network_results.hpp"
#include "io/network/network_solutions.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

class NetworkModel final : public Model {
 public:
  explicit NetworkModel(network::Instance instance)
      : problem_(std::move(instance), AlreadyChecked()) {}

  const Problem& problem() const override { return problem_; }
  std::string description() const override {
    const auto counted = [](std::size_t count, const char* noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    return fmt::format("{}, {}, {} and {}", counted(instance().sites.size(), "site"),
                       counted(instance().customers.size(), "customer"),
                       counted(instance().products.size(), "product"),
                       counted(instance().periods.size(), "period"));
  }
  Attributes parameters() const override { return network_parameters(instance()); }
  std::vector<DataTable> instance_tables() const override { return network_tables(instance()); }
  std::vector<DataTable> place_tables() const override { return network_places(instance()); }
  std::unique_ptr<Variations> variations() const override {
    return make_network_variations(problem_);
  }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    return NetworkResults(problem_.network(), solution).tables();
  }
  Json solution_json(const Solution& solution) const override {
    return NetworkResults(problem_.network(), solution).json();
  }
  Attributes solution_digest(const Solution& solution) const override {
    return NetworkResults(problem_.network(), solution).digest();
  }
  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    return network_solution_from_json(problem_.network(), json, violations);
  }
  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& /*violations*/) const override {
    return network_solution_in_tables(tables);
  }

  lp::LinearModel linear_model(const ExportOptions& /*options*/) const override {
    network::ProgramSize(problem_.network()).check();
    return linear_model_of(problem_.network(), formulate(problem_.network()));
  }

 private:
  const network::Instance& instance() const { return problem_.instance(); }

  network::NetworkProblem problem_;
};

std::unique_ptr<Model> generate_network(const Recipe& recipe, std::uint64_t seed) {
  const auto count = [&](const std::string& name, int most) {
    return static_cast<int>(parse_whole("--" + name, recipe.at(name), 1, most));
  };
  const auto is_on = [&](const std::string& name) {
    return parse_switch("--" + name, recipe.at(name));
  };
  return make_network_model(network::generate(
      {count("depots", 1000), count("customers", 5000), count("products", 50), count("periods", 52),
       static_cast<network::Sourcing>(
           parse_choice("--sourcing", recipe.at("sourcing"), kNetworkSourcings)),
       is_on("service"), is_on("trucks"), is_on("recipes")},
      seed));
}

}  // namespace

std::unique_ptr<Model> make_network_model(network::Instance instance) {
  return std::make_unique<NetworkModel>(std::move(instance));
}

ProblemKind network_kind() {
  return {.name = "network",
          .schema = network_schema(),
          .read_tables =
              [](TableInput& input) { return make_network_model(read_network_tables(input)); },
          .solution_tables = {"flows", "open_sites", "made", "stock", "unmet", "loads",
                              "cost_to_serve", "service"},
          .recipe = {{"depots", "10", "How many depots may open"},
                     {"customers", "100", "How many customers"},
                     {"products", "4", "How many products"},
                     {"periods", "4", "How many periods"},
                     {"sourcing", "split", "split, single or product"},
                     {"service", "off", "on: 70% of the demand is served from nearby"},
                     {"trucks", "off", "on: depots are supplied by whole trucks"},
                     {"recipes", "off", "on: plants have set-ups, and buy parts from vendors"}},
          .generate = generate_network};
}

}  // namespace atta::io
