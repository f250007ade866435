#include "io/results/baseline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "colonies/core/error.hpp"
#include "io/results/solution_file.hpp"

namespace atta::io {
namespace {

void add_reassignments(const Layout& before, const Layout& after, std::vector<Switch>& changes) {
  std::map<std::string, std::array<std::set<std::string>, 2>> targets;
  for (const Layout* layout : {&before, &after}) {
    const int side = layout == &before ? 0 : 1;
    for (const Layout::Link& link : layout->links) {
      targets[link.subject][side].insert(link.target);
      if (layout->undirected) targets[link.target][side].insert(link.subject);
    }
  }
  for (const auto& [subject, sides] : targets) {
    if (sides[0] == sides[1]) continue;
    changes.push_back({"reassign", subject, fmt::format("{}", fmt::join(sides[0], ", ")),
                       fmt::format("{}", fmt::join(sides[1], ", "))});
  }
}

}  // namespace

Baseline Baseline::read(const Model& model, const std::string& path, Remarks& remarks) {
  const auto eased = model.variations()->unconstrained();
  const Model& costing = eased ? *eased : model;
  const CheckedSolution checked = check_solution_file(costing, path, remarks);
  if (!checked.evaluation.is_complete) {
    throw InputError(fmt::format("{}: --baseline needs a solution that can be costed, but {}", path,
                                 first_violation(checked.evaluation)));
  }
  Baseline baseline{path, checked.evaluation, costing.variations()->layout(checked.solution),
                    costing.solution_tables(checked.solution)};
  if (eased) {
    std::vector<std::string> faults;
    const Solution own = model.solution_from_json(costing.solution_json(checked.solution), faults);
    add_new(faults, model.problem().evaluate(own).violations);
    baseline.evaluation.violations = std::move(faults);
  }
  return baseline;
}

std::string Baseline::fault() const { return first_violation(evaluation); }

Comparison::Comparison(const Model& model, const Baseline& today, const Solution& solution)
    : baseline(today), evaluation(model.problem().evaluate(solution)) {
  const Layout layout = model.variations()->layout(solution);
  const std::vector<std::string> before = baseline.layout.open_names();
  std::set<std::string> were_open(before.begin(), before.end());
  for (const std::string& name : model.variations()->fixture_names()) were_open.erase(name);
  for (const std::string& name : layout.open_names()) {
    if (were_open.erase(name) == 0) changes.push_back({"open", name});
  }
  for (const std::string& name : were_open) changes.push_back({"close", name});
  add_reassignments(baseline.layout, layout, changes);
}

std::vector<std::string> Comparison::changed(const std::string& kind) const {
  return names_switched(changes, kind);
}

DataTable Comparison::change_table() const {
  return DataTable{"changes"}
      .add("kind", changes, &Switch::kind)
      .add("name", changes, &Switch::name)
      .add("from", changes, &Switch::from)
      .add("to", changes, &Switch::to);
}

DataTable Comparison::cost_table() const {
  return DataTable{"comparison"}
      .add("part", evaluation.parts, &CostPart::name)
      .add("baseline", baseline.evaluation.parts, &CostPart::cost)
      .add("plan", evaluation.parts, &CostPart::cost);
}

}  // namespace atta::io
