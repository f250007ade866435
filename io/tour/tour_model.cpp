#include "io/tour/tour_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/tour/problem.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/name_index.hpp"
#include "io/tour/tour_variations.hpp"
#include "io/tour/tsplib.hpp"

namespace atta::io {
namespace {

using tour::Arc;
using tour::Traits;

DataTable node_table(const tour::Instance& instance) {
  DataTable table{"nodes", {{"name", instance.nodes().names}}};
  if (instance.geometry()) add_coordinates(table, *instance.geometry(), 0);
  if (const auto& traits = instance.nodes().traits; !traits.empty()) {
    table.add("structure", traits, &Traits::structure)
        .add("individualism", traits, [](const Traits& node) { return node.culture[0]; })
        .add("uncertainty_avoidance", traits, [](const Traits& node) { return node.culture[1]; })
        .add("long_term", traits, [](const Traits& node) { return node.culture[2]; })
        .add("unmet", traits, &Traits::unmet);
  }
  return table;
}

DataTable arc_table(std::string name, const tour::Instance& instance,
                    const std::vector<Arc>& arcs) {
  const auto& names = instance.nodes().names;
  DataTable table{std::move(name), {}};
  table.add("from", arcs, [&](const Arc& arc) { return names[arc.from]; })
      .add("to", arcs, [&](const Arc& arc) { return names[arc.to]; })
      .add("distance", arcs, [](const Arc& arc) { return arc.terms.distance; })
      .add("structure", arcs, [](const Arc& arc) { return arc.terms.structure; })
      .add("culture", arcs, [](const Arc& arc) { return arc.terms.culture; })
      .add("unmet", arcs, [](const Arc& arc) { return arc.terms.unmet; });
  return table;
}

class TourModel final : public Model {
 public:
  explicit TourModel(tour::Instance instance) : problem_(std::move(instance)) {}

  const Problem& problem() const override { return problem_; }

  std::string description() const override {
    return fmt::format("{} node{}, {}{}", instance().size(), instance().size() == 1 ? "" : "s",
                       instance().symmetric() ? "symmetric" : "asymmetric",
                       instance().has_forbidden_arcs() ? ", some arcs forbidden" : "");
  }

  Attributes parameters() const override {
    const tour::CostModel& model = instance().model();
    Attributes values{{"weight_distance", model.weights.distance},
                      {"weight_structure", model.weights.structure},
                      {"weight_culture", model.weights.culture},
                      {"weight_unmet", model.weights.unmet},
                      {"noise_sd", model.noise_sd},
                      {"noise_seed", static_cast<std::int64_t>(model.noise_seed)}};
    if (const auto& geometry = instance().geometry()) {
      const std::string type = tsplib_weight_type(geometry->rule(), geometry->axes() == 3);
      if (!type.empty()) values.emplace_back("edge_weight_type", type);
    }
    return values;
  }

  std::vector<DataTable> instance_tables() const override {
    std::vector<DataTable> tables{node_table(instance())};
    if (!instance().arcs().empty()) {
      tables.push_back(arc_table("arcs", instance(), instance().arcs()));
    } else if (!instance().geometry()) {
      tables.push_back({"matrix", {}});
      tables.back().columns.push_back(
          {"cost", instance().matrix(), instance().nodes().names.size()});
    }
    return tables;
  }

  std::unique_ptr<Variations> variations() const override { return tour_variations(problem_); }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const auto& order = solution.choices;
    std::vector<Arc> legs;
    for (std::size_t place = 0; place < order.size(); ++place) {
      const int from = order[place];
      const int to = order[(place + 1) % order.size()];
      legs.push_back({from, to, from == to ? tour::Terms{} : instance().terms(from, to)});
    }
    DataTable table = arc_table("tour", instance(), legs);
    table.add("cost", legs, [&](const Arc& leg) {
      return leg.from == leg.to ? 0 : instance().cost(leg.from, leg.to);
    });
    return {std::move(table)};
  }

  Json solution_json(const Solution& solution) const override {
    return {{"tour", names_in(solution)}};
  }

  Attributes solution_digest(const Solution& solution) const override {
    constexpr std::size_t kShown = 40;
    std::vector<std::string> names = names_in(solution);
    if (names.size() > kShown) {
      names.resize(kShown / 2);
      names.emplace_back("… (--json, --out and --tables give all)");
    }
    return {{"tour", fmt::format("{}", fmt::join(names, " → "))}};
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    if (!json.contains("tour") || !json["tour"].is_array()) {
      throw InputError(R"(the solution needs "tour", a list of node names)");
    }
    std::vector<std::string> names;
    for (const Json& node : json["tour"]) names.push_back(name_in(node));
    return solution_through(names, violations);
  }

  Solution solution_from_text(const std::string& text,
                              std::vector<std::string>& violations) const override {
    return solution_through(read_tsplib_tour(text), violations);
  }

 private:
  const tour::Instance& instance() const { return problem_.instance(); }

  std::vector<std::string> names_in(const Solution& solution) const {
    std::vector<std::string> names;
    for (const int node : solution.choices) names.push_back(instance().nodes().names[node]);
    return names;
  }

  Solution solution_through(const std::vector<std::string>& names,
                            std::vector<std::string>& violations) const {
    const NameIndex index(instance().nodes().names, "the instance");
    Solution solution;
    for (const std::string& name : names) {
      if (const auto node = index.find(name, violations)) solution.choices.push_back(*node);
    }
    return solution;
  }

  tour::TourProblem problem_;
};

}  // namespace

std::unique_ptr<Model> make_tour_model(tour::Instance instance) {
  return std::make_unique<TourModel>(std::move(instance));
}

}  // namespace atta::io
