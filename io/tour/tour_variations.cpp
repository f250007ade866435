#include "io/tour/tour_variations.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/error.hpp"
#include "io/tables/name_index.hpp"
#include "io/tour/tour_model.hpp"

namespace atta::io {
namespace {

/// For changes that single arcs undergo. `cost(from, to)` must be finite where the arc exists.
template <class Cost>
tour::Instance tabulated(const tour::Instance& instance, const Cost& cost,
                         bool keeps_symmetry = true) {
  const int n = instance.size();
  if (n > tour::kMaxMatrixNodes)
    throw InputError(
        fmt::format("tours with drifting distances or switching costs take at most {} nodes",
                    tour::kMaxMatrixNodes));
  std::vector<double> costs(static_cast<std::size_t>(n) * n);
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to) {
      if (from == to) continue;
      double& entry = costs[static_cast<std::size_t>(from) * n + to];
      entry = to < from && keeps_symmetry && instance.symmetric()
                  ? costs[static_cast<std::size_t>(to) * n + from]
              : instance.link_cost(from, to) == kInfinity ? kInfinity
                                                          : cost(from, to);
    }
  }
  return {instance.nodes(), std::move(costs)};
}

/// Both ways between two nodes drift alike.
tour::Instance drifted(const tour::Instance& instance, const Scenario& scenario) {
  std::vector<std::uint64_t> keys;
  for (const std::string& name : instance.nodes().names) keys.push_back(row_key(name));
  const std::string quantity = "distance";
  const auto drift = [&](int from, int to) {
    return scenario.drift(quantity, keys[from] + keys[to]);
  };
  const bool only_distance =
      instance.arcs().empty() && instance.nodes().traits.empty() && instance.model().noise_sd == 0;
  if (only_distance || instance.size() > tour::kMaxMatrixNodes) {
    return tabulated(
        instance, [&](int from, int to) { return instance.link_cost(from, to) * drift(from, to); });
  }
  std::vector<tour::Arc> arcs = instance.arcs();
  for (int from = 0; instance.geometry() && from < instance.size(); ++from) {
    for (int to = 0; to < instance.size(); ++to) {
      if (from != to) arcs.push_back({from, to, instance.terms(from, to)});
    }
  }
  for (tour::Arc& arc : arcs) arc.terms.distance *= drift(arc.from, arc.to);
  return {instance.nodes(), std::move(arcs), instance.model()};
}

tour::Instance rescaled(const tour::Instance& instance, Scenario& scenario) {
  const double factor = scenario.scale("distance") * scenario.factor("transport_cost");
  if (!instance.geometry() && instance.arcs().empty()) {
    return tabulated(instance,
                     [&](int from, int to) { return instance.link_cost(from, to) * factor; });
  }
  tour::CostModel model = instance.model();
  const Range either_sign{-tour::kMaxArcCost};
  scenario.adjust("weight_distance", model.weights.distance, either_sign);
  scenario.adjust("weight_structure", model.weights.structure, either_sign);
  scenario.adjust("weight_culture", model.weights.culture, either_sign);
  scenario.adjust("weight_unmet", model.weights.unmet, either_sign);
  scenario.adjust("noise_sd", model.noise_sd);
  model.weights.distance *= factor;
  if (instance.geometry()) return {instance.nodes(), *instance.geometry(), model};
  return {instance.nodes(), instance.arcs(), model};
}

class TourVariations final : public Variations {
 public:
  TourVariations(const tour::TourProblem& problem, const std::optional<Geometry>& places)
      : problem_(problem),
        places_(places),
        instance_(problem.instance()),
        names_(instance_.nodes().names) {}

  std::unique_ptr<Model> changed(Scenario& scenario) const override {
    scenario.name_main_quantity("distance");
    tour::Instance other = rescaled(instance_, scenario);
    return make_tour_model({scenario.has(ScenarioChange::kDrift, "distance")
                                ? drifted(other, scenario)
                                : std::move(other),
                            problem_.rules(), places_});
  }

  std::unique_ptr<Model> with_switching(const Switching& switching) const override {
    // Only a path that may start anywhere has a say in which costs of arriving it pays.
    tour::Rules rules = problem_.rules();
    const bool with_arrivals = rules.is_path() && !rules.start && !instance_.nodes().traits.empty();
    const tour::Instance& legs = *problem_.reduction().legs().links();
    rules.revisit = false;
    const auto cost = [&](int from, int to) {
      const bool is_new =
          switching.is_reassignment(names_[from], names_[to], instance_.symmetric());
      return legs.link_cost(from, to) + (with_arrivals ? instance_.arrival_cost(to) : 0) +
             (is_new ? switching.prices().reassign : 0);
    };
    return make_tour_model(
        {tabulated(legs, cost, instance_.symmetric() && !with_arrivals), std::move(rules)});
  }

  Layout layout(const Solution& solution) const override {
    Layout result{.undirected = instance_.symmetric()};
    for (const auto& [from, to] : problem_.reduction().legs_of(solution.choices))
      result.links.push_back({names_[from], names_[to]});
    if (result.links.empty()) result.links.push_back({names_[0], names_[0]});
    return result;
  }

  Solution draft(const Layout& layout) const override {
    std::vector<std::string> order;
    for (const Layout::Link& link : layout.links) order.push_back(link.subject);
    if (!order.empty() && layout.links.back().target != order[0])
      order.push_back(layout.links.back().target);
    return through(order);
  }

  TrailNames trail_names() const override {
    const auto& names = problem_.reduction().searched()->nodes().names;
    return {names, names};
  }

  bool has_designs() const override { return true; }
  std::vector<std::string> design(const Solution& solution) const override {
    std::vector<std::string> order;
    for (const int node : solution.choices) order.push_back(names_[node]);
    return order;
  }
  Finding design_cost(const std::vector<std::string>& design,
                      const Deadline& deadline) const override {
    return {problem_.repair(through(design), deadline).cost};
  }

 private:
  Solution through(const std::vector<std::string>& order) const {
    const NameIndex index(names_, "");
    Solution solution;
    for (const std::string& name : order) {
      if (const auto node = index.find(name)) solution.choices.push_back(*node);
    }
    return solution;
  }

  const tour::TourProblem& problem_;
  const std::optional<Geometry>& places_;
  const tour::Instance& instance_;
  const std::vector<std::string>& names_;
};

}  // namespace

std::unique_ptr<Variations> tour_variations(const tour::TourProblem& problem,
                                            const std::optional<Geometry>& places) {
  return std::make_unique<TourVariations>(problem, places);
}

}  // namespace atta::io
