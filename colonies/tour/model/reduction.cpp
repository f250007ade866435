#include "colonies/tour/model/reduction.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "colonies/core/error.hpp"
#include "colonies/maths/disjoint_sets.hpp"

namespace atta::tour {
namespace {

/// With each fixed edge once, and an edge of either direction from its lower node.
Rules tidied(Rules rules, int n) {
  const auto is_node = [&](int node) { return node >= 0 && node < n; };
  if (!is_node(rules.start.value_or(0)) || !is_node(rules.end.value_or(0)))
    throw InputError("the start and the end must be nodes");
  for (auto& [from, to] : rules.fixed_edges) {
    if (!is_node(from) || !is_node(to) || from == to)
      throw InputError("a fixed edge must join two different nodes");
    if (!rules.fixed_one_way && from > to) std::swap(from, to);
  }
  auto& edges = rules.fixed_edges;
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return rules;
}

}  // namespace

Reduction::Reduction(std::shared_ptr<const Instance> instance, Rules rules)
    : instance_(std::move(instance)),
      rules_(tidied(std::move(rules), instance_->size())),
      legs_(instance_, rules_.revisit),
      searched_(legs_.links()) {
  if (rules_.is_path() || !rules_.fixed_edges.empty()) add_helpers();
  if (searched_ == instance_ || searched_->size() == 1) return;
  // A matrix has no costs of arriving. The head takes back that of a path's first node.
  for (int node = 0; node < instance_->size(); ++node) offset_ += instance_->arrival_cost(node);
}

void Reduction::add_helpers() {
  const Instance& links = *legs_.links();
  const int n = links.size();
  const std::size_t size = helper_of(static_cast<int>(rules_.fixed_edges.size()));
  if (size > kMaxMatrixNodes) {
    throw InputError(fmt::format(
        "a path or fixed edges take at most {} nodes, less 2 for a path and 1 for each edge",
        kMaxMatrixNodes));
  }
  const bool symmetric = links.symmetric() && (!rules_.fixed_one_way || rules_.fixed_edges.empty());
  std::vector<double> costs(size * size, kInfinity);
  const auto link = [&](int from, int to, double cost) {
    costs[from * size + to] = cost;
    if (symmetric) costs[to * size + from] = cost;
  };
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to)
      costs[from * size + to] = from == to ? 0 : links.link_cost(from, to);
  }

  Nodes nodes{instance_->nodes().names};
  if (rules_.is_path()) {
    nodes.names.insert(nodes.names.end(), {"(head of the path)", "(tail of the path)"});
    link(tail(), head(), 0);
    for (int node = 0; node < n; ++node) {
      if (rules_.start.value_or(node) == node)
        link(head(), node, 0 - instance_->arrival_cost(node));
      if (rules_.end.value_or(node) == node) link(node, tail(), 0);
    }
  }
  for (const auto& [a, b] : rules_.fixed_edges) {
    const int helper = static_cast<int>(nodes.names.size());
    nodes.names.push_back(
        fmt::format("(fixed edge from {} to {})", nodes.names[a], nodes.names[b]));
    // At no cost, the relaxations take both halves from the start.
    const double paid = symmetric && links.link_cost(a, b) < kInfinity ? links.link_cost(a, b) : 0;
    offset_ += paid;
    link(a, helper, links.link_cost(a, b) - paid);
    link(helper, b, 0);
    if (symmetric || rules_.fixed_one_way) continue;
    link(b, helper, links.link_cost(b, a));
    link(helper, a, 0);
  }
  searched_ = std::make_shared<const Instance>(std::move(nodes), std::move(costs));
}

std::string Reduction::find_conflict() const {
  const auto& names = instance_->nodes().names;
  const int n = instance_->size();
  std::vector<int> ends(n);
  DisjointSets parts(n);
  int joined = 0;
  for (const auto& [a, b] : rules_.fixed_edges) {
    for (const int node : {a, b}) {
      if (++ends[node] > 2) return fmt::format("'{}' has more than two fixed edges", names[node]);
    }
    if (parts.unite(a, b)) {
      ++joined;
    } else if (joined < n - 1 || rules_.is_path()) {
      return fmt::format("the fixed edges close a loop at '{}'", names[a]);
    }
  }
  return {};
}

std::string Reduction::explain(const std::string& infeasibility) const {
  const auto& names = searched_->nodes().names;
  const auto helpers = std::span(names).subspan(instance_->size());
  if (helpers.empty()) return infeasibility;
  const bool names_a_helper = std::ranges::any_of(helpers, [&](const std::string& name) {
    return infeasibility.find(name) != std::string::npos;
  });
  return fmt::format("no {}{}{} visits every node{}{}", rules_.is_path() ? "path" : "tour",
                     rules_.start ? " from '" + names[*rules_.start] + "'" : "",
                     rules_.end && rules_.is_path() ? " to '" + names[*rules_.end] + "'" : "",
                     rules_.fixed_edges.empty() ? "" : " and keeps the fixed edges",
                     names_a_helper ? "" : ": " + infeasibility);
}

std::vector<std::pair<int, int>> Reduction::legs_of(std::span<const int> stops) const {
  std::vector<std::pair<int, int>> pairs;
  for (std::size_t place = 0; place + (rules_.is_path() ? 1 : 0) < stops.size(); ++place)
    pairs.emplace_back(stops[place], stops[(place + 1) % stops.size()]);
  return pairs;
}

std::vector<int> Reduction::route(std::span<const int> stops) const {
  std::vector<int> nodes{stops.front()};
  for (const auto& [from, to] : legs_of(stops)) legs_.append_route(from, to, nodes);
  return nodes;
}

double Reduction::cost(std::span<const int> stops) const {
  long double sum = 0;
  for (const auto& [from, to] : legs_of(stops)) sum += legs_.cost(from, to);
  return static_cast<double>(sum);
}

Solution Reduction::project(std::span<const int> tour) const {
  std::vector<int> stops(tour.begin(), tour.end());
  const int first = rules_.is_path() ? head() : rules_.start.value_or(0);
  std::rotate(stops.begin(), std::ranges::find(stops, first), stops.end());
  if (rules_.is_path() && stops[1] == tail()) std::ranges::reverse(stops);
  std::erase_if(stops, [&](int node) { return node >= instance_->size(); });
  return {cost(stops), stops};
}

std::vector<int> Reduction::lift(std::span<const int> stops) const {
  std::vector<bool> placed(instance_->size());
  std::vector<int> order;
  const auto place = [&](int node) {
    if (node < 0 || node >= instance_->size() || placed[node]) return;
    placed[node] = true;
    order.push_back(node);
  };
  const int last = rules_.is_path() ? rules_.end.value_or(-1) : -1;
  if (rules_.is_path()) place(rules_.start.value_or(-1));
  for (const int node : stops) place(node == last ? -1 : node);
  place(last);

  std::map<std::pair<int, int>, int> helpers;
  for (const auto& edge : rules_.fixed_edges)
    helpers.emplace(edge, helper_of(static_cast<int>(helpers.size())));
  std::vector<int> tour;
  for (std::size_t at = 0; at < order.size(); ++at) {
    tour.push_back(order[at]);
    if (rules_.is_path() && at + 1 == order.size()) break;
    std::pair leg(order[at], order[(at + 1) % order.size()]);
    if (!rules_.fixed_one_way && leg.first > leg.second) std::swap(leg.first, leg.second);
    if (const auto helper = helpers.extract(leg)) tour.push_back(helper.mapped());
  }
  if (rules_.is_path()) tour.insert(tour.end(), {tail(), head()});
  return tour;
}

}  // namespace atta::tour
