#include "io/tour/tour_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include <utility>

#include "io/tables/coordinates.hpp"
#include "io/tables/lane_source.hpp"
#include "io/tables/name_index.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

tour::CostModel read_cost_model(TableInput& input) {
  tour::CostModel model;
  const auto read = [&](const char* key, double least, double& target) {
    const TomlValue* value = input.parameter(key);
    if (value == nullptr) return;
    target = value->number();
    if (target < least || target > tour::kMaxArcCost) {
      value->fail(fmt::format("'{}' must be from {:g} to {:g}", key, least, tour::kMaxArcCost));
    }
  };
  read("weight_distance", -tour::kMaxArcCost, model.weights.distance);
  read("weight_structure", -tour::kMaxArcCost, model.weights.structure);
  read("weight_culture", -tour::kMaxArcCost, model.weights.culture);
  read("weight_unmet", -tour::kMaxArcCost, model.weights.unmet);
  read("noise_sd", 0, model.noise_sd);
  if (const TomlValue* seed = input.parameter("noise_seed")) {
    model.noise_seed = parse_whole(seed->place() + ": 'noise_seed'", seed->scalar(), 0, INT64_MAX);
  }
  return model;
}

double within_limit(const Table& table, int row, const char* column, double value) {
  if (std::abs(value) <= tour::kMaxArcCost) return value;
  table.fail(row, column,
             fmt::format("{:g} is outside ±{:g}; to forbid an arc, leave it out", value,
                         tour::kMaxArcCost));
}

tour::Traits read_traits(const Table& nodes, int row) {
  // A blank score is not a score of 0, whereas blank unmet demand is none.
  const auto score = [&](const char* column) {
    return nodes.has(column) ? within_limit(nodes, row, column, nodes.number(row, column)) : 0;
  };
  return {score("structure"),
          {score("individualism"), score("uncertainty_avoidance"), score("long_term")},
          within_limit(nodes, row, "unmet", nodes.optional_number(row, "unmet").value_or(0))};
}

bool is_switched_on(const TableInput& input, const char* key) {
  return input.parameter(key) != nullptr && input.parameter(key)->is_on();
}

std::vector<tour::Arc> read_arcs(TableInput& input, const Table& table, const NameIndex& index,
                                 const std::vector<tour::Traits>& traits) {
  std::vector<tour::Arc> arcs;
  const auto add = [&](int row, int from, int to) {
    const auto distance = table.optional_number(row, "distance");
    if (distance.value_or(kForbiddenMarker) == kForbiddenMarker) return;
    const tour::Terms derived = tour::terms_between(traits[from], traits[to]);
    const auto term = [&](const char* column, double otherwise) {
      const auto given = table.optional_number(row, column);
      return given ? within_limit(table, row, column, *given) : otherwise;
    };
    arcs.push_back({from,
                    to,
                    {term("distance", 0), term("structure", derived.structure),
                     term("culture", derived.culture), term("unmet", derived.unmet)}});
  };

  PairIndex pairs;
  std::vector<std::array<int, 3>> listed;
  for (int row = 0; row < table.rows(); ++row) {
    const int from = index.find(table, row, "from");
    const int to = index.find(table, row, "to");
    if (from == to) continue;
    pairs.add(table, row, "to", from, to);
    listed.push_back({row, from, to});
    add(row, from, to);
  }
  note_gaps(table, static_cast<int>(listed.size() - arcs.size()), "arc", input.remarks());
  if (!is_switched_on(input, "two_way")) return arcs;
  for (const auto [row, from, to] : listed) {
    if (!pairs.has(to, from)) add(row, to, from);
  }
  return arcs;
}

/// n × n, and infinite for a gap.
std::vector<double> read_distances(const Matrix& matrix, int n, bool two_way) {
  const auto read = [&](int from, int to) {
    const auto distance = matrix.number(from, to);
    if (distance && std::abs(*distance) > tour::kMaxArcCost)
      matrix.fail(from, to,
                  fmt::format("{:g} is outside ±{:g}; to forbid an arc, leave it blank", *distance,
                              tour::kMaxArcCost));
    return distance;
  };
  std::vector<double> distances;
  distances.reserve(static_cast<std::size_t>(n) * n);
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to) {
      auto distance = from == to ? 0 : read(from, to);
      if (!distance && two_way) distance = read(to, from);
      distances.push_back(distance.value_or(kForbiddenMarker) == kForbiddenMarker ? kInfinity
                                                                                  : *distance);
    }
  }
  return distances;
}

/// A plain matrix takes a fifth of the memory, so arcs are made only if they have other terms.
tour::Instance from_distances(tour::Nodes nodes, std::vector<double> distances,
                              const tour::CostModel& model) {
  const int n = static_cast<int>(nodes.names.size());
  if (std::ranges::count(nodes.traits, tour::Traits()) == n && model.weights.distance == 1 &&
      model.noise_sd == 0)
    return {std::move(nodes), std::move(distances)};
  std::vector<tour::Arc> arcs;
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to) {
      tour::Terms terms = tour::terms_between(nodes.traits[from], nodes.traits[to]);
      terms.distance = distances[static_cast<std::size_t>(from) * n + to];
      if (from != to && terms.distance < kInfinity) arcs.push_back({from, to, terms});
    }
  }
  return {std::move(nodes), std::move(arcs), model};
}

tour::Instance read_tour_instance(TableInput& input, const Table& table, const NameIndex& index) {
  const tour::CostModel model = read_cost_model(input);
  tour::Nodes nodes{index.names(), {}};
  for (int row = 0; row < table.rows(); ++row) nodes.traits.push_back(read_traits(table, row));

  const std::string name = input.has("arcs") ? "arcs" : "distances";
  auto grid = input.has(name) ? std::optional(input.grid(name)) : std::nullopt;
  const bool is_matrix = grid && !input.is_list(*grid, input.spec("arcs")) &&
                         Matrix::looks_like_one(*grid, index, index);
  if (grid && name != "arcs" && !is_matrix) {
    input.warn(fmt::format("{}: not read, since it is no matrix of the nodes; a list belongs in {}",
                           grid->origin().path, input.title("arcs")));
    grid.reset();
  }
  const int most = grid ? tour::kMaxMatrixNodes : tour::kMaxNodes;
  if (table.rows() > most) {
    table.fail(most, "name",
               fmt::format("there may be at most {} nodes{}", most,
                           grid ? " with " + grid->origin().title : ""));
  }

  if (is_matrix) {
    auto distances = read_distances(input.matrix(name, *grid, index, index), table.rows(),
                                    is_switched_on(input, "two_way"));
    return from_distances(std::move(nodes), std::move(distances), model);
  }
  if (grid) {
    auto arcs = read_arcs(input, input.table(*grid, input.spec("arcs")), index, nodes.traits);
    return {std::move(nodes), std::move(arcs), model};
  }
  const std::string alternative = (input.shelf().is_folder() ? "an " : "a ") + input.title("arcs");
  return {std::move(nodes), *read_coordinates({&table}, alternative, input.remarks().warnings),
          model};
}

void warn_of_nodes_without_arcs(const tour::Instance& instance, const Table& table,
                                Warnings& warnings) {
  if (!instance.has_forbidden_arcs()) return;
  std::vector<bool> is_used(instance.size());
  for (int from = 0; from < instance.size(); ++from) {
    for (int to = 0; to < instance.size(); ++to) {
      if (from != to && instance.link_cost(from, to) < kInfinity)
        is_used[from] = is_used[to] = true;
    }
  }
  warn_of_near_names(table, "name", names_in_use(instance.nodes().names, is_used), "no arc touches",
                     warnings);
}

}  // namespace

TourInput read_tour_tables(TableInput& input) {
  const Table table = input.table("nodes");
  const NameIndex index = NameIndex::of(table);
  const auto node_named_by = [&](const char* key) -> std::optional<int> {
    const TomlValue* value = input.parameter(key);
    if (value == nullptr) return std::nullopt;
    if (!index.find(value->scalar())) value->fail(index.describe_unknown(value->scalar()));
    return index.find(value->scalar());
  };
  tour::Rules rules{node_named_by("start"), node_named_by("end"), is_switched_on(input, "revisit")};
  tour::Instance instance = read_tour_instance(input, table, index);
  warn_of_nodes_without_arcs(instance, table, input.remarks().warnings);
  // Beside arcs, coordinates cannot change the result, so a fault in them is only a note.
  auto places =
      instance.geometry() ? std::nullopt : read_coordinates({&table}, "", input.remarks().notes);
  return {std::move(instance), std::move(rules), std::move(places)};
}

}  // namespace atta::io
