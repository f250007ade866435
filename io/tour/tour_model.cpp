#include "io/tour/tour_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/tour/problem.hpp"
#include "io/tables/coordinates.hpp"
#include "io/tables/name_index.hpp"
#include "io/tour/tour_solution_tables.hpp"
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
  explicit TourModel(TourInput input)
      : problem_(std::move(input.instance), std::move(input.rules)),
        places_(std::move(input.places)) {}

  const Problem& problem() const override { return problem_; }

  std::string description() const override {
    return fmt::format("{} node{}, {}{}{}", instance().size(), instance().size() == 1 ? "" : "s",
                       instance().symmetric() ? "symmetric" : "asymmetric",
                       instance().has_forbidden_arcs() ? ", some arcs forbidden" : "",
                       rules().is_path() ? ", as a path" : "");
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
    if (rules().start) values.emplace_back("start", name(*rules().start));
    if (rules().end) values.emplace_back("end", name(*rules().end));
    if (rules().revisit) values.emplace_back("revisit", "true");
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
    if (const auto& fixed = rules().fixed_edges; !fixed.empty()) {
      tables.emplace_back(DataTable{rules().fixed_one_way ? "fixed_arcs" : "fixed_edges"})
          .add("from", fixed, [&](const auto& edge) { return name(edge.first); })
          .add("to", fixed, [&](const auto& edge) { return name(edge.second); });
    }
    return tables;
  }

  std::vector<DataTable> place_tables() const override {
    if (!places_) return {};
    DataTable table{"nodes", {{"name", instance().nodes().names}}};
    add_coordinates(table, *places_, 0);
    return {std::move(table)};
  }

  std::unique_ptr<Variations> variations() const override {
    return tour_variations(problem_, places_);
  }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    std::vector<int> route = problem_.reduction().route(solution.choices);
    if (route.size() == 1) route.push_back(route[0]);
    std::vector<Arc> legs;
    for (std::size_t place = 1; place < route.size(); ++place) {
      const int from = route[place - 1];
      const int to = route[place];
      legs.push_back({from, to, from == to ? tour::Terms{} : instance().terms(from, to)});
    }
    DataTable table = arc_table("tour", instance(), legs);
    table.add("cost", legs, [&](const Arc& leg) {
      return leg.from == leg.to ? 0 : instance().cost(leg.from, leg.to);
    });
    return {std::move(table)};
  }

  Json solution_json(const Solution& solution) const override {
    Json json{{"tour", names_in(solution.choices)}};
    if (rules().revisit) json["route"] = names_in(problem_.reduction().route(solution.choices));
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    constexpr std::size_t kShown = 40;
    std::vector<std::string> names =
        names_in(rules().revisit ? problem_.reduction().route(solution.choices) : solution.choices);
    if (names.size() > kShown) {
      names.resize(kShown / 2);
      names.emplace_back("… (--json, --out and --tables give all)");
    }
    return {{rules().is_path() ? "path" : "tour", fmt::format("{}", fmt::join(names, " → "))}};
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

  std::optional<Solution> solution_from_text(const std::string& text,
                                             std::vector<std::string>& violations) const override {
    if (lower_case(text).find("tour_section") == std::string::npos) return std::nullopt;
    return solution_through(read_tsplib_tour(text), violations);
  }

  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& /*violations*/) const override {
    return {{"tour", stops_in_tables(tables, rules().is_path())}};
  }

 private:
  const tour::Instance& instance() const { return problem_.instance(); }

  const tour::Rules& rules() const { return problem_.rules(); }
  const std::string& name(int node) const { return instance().nodes().names[node]; }

  std::vector<std::string> names_in(const std::vector<int>& nodes) const {
    std::vector<std::string> names;
    for (const int node : nodes) names.push_back(name(node));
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
  std::optional<Geometry> places_;
};

}  // namespace

std::unique_ptr<Model> make_tour_model(TourInput input) {
  return std::make_unique<TourModel>(std::move(input));
}

}  // namespace atta::io
