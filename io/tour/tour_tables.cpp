#include "io/tour/tour_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include <utility>

#include "colonies/core/error.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/tables/coordinates.hpp"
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
  table.fault(row, column,
              fmt::format("{:g} is outside ±{:g}; to forbid an arc, leave it out", value,
                          tour::kMaxArcCost));
  return 0;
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

std::vector<tour::Arc> read_arcs(TableInput& input, const Ends& ends,
                                 const std::vector<tour::Traits>& traits) {
  const Table& table = input.table("arcs");
  const LaneList list(table, input.spec("arcs"), {"distance"}, ends);
  std::vector<tour::Arc> arcs;
  for (const Leg& leg : list.legs()) {
    const auto distance = table.optional_number(leg.row, "distance");
    if (distance.value_or(kForbiddenMarker) == kForbiddenMarker) continue;
    const tour::Terms derived = tour::terms_between(traits[leg.sender], traits[leg.receiver]);
    const auto term = [&](const char* column, double otherwise) {
      const auto given = table.optional_number(leg.row, column);
      return given ? within_limit(table, leg.row, column, *given) : otherwise;
    };
    arcs.push_back({leg.sender,
                    leg.receiver,
                    {term("distance", 0), term("structure", derived.structure),
                     term("culture", derived.culture), term("unmet", derived.unmet)}});
  }
  note_gaps(table, static_cast<int>(list.legs().size() - arcs.size()), "arc");
  return arcs;
}

/// n × n, and infinite for a gap.
std::vector<double> read_distances(const Matrix& matrix, int n) {
  std::vector<double> distances(static_cast<std::size_t>(n) * n, kInfinity);
  for (std::size_t at = 0; at < distances.size(); at += n + 1) distances[at] = 0;
  matrix.for_each_pair([&](int from, int to) {
    const double distance = from == to ? 0 : matrix.number(from, to).value_or(kForbiddenMarker);
    if (std::abs(distance) > tour::kMaxArcCost) {
      matrix.fault(from, to,
                   fmt::format("{:g} is outside ±{:g}; to forbid an arc, leave it blank", distance,
                               tour::kMaxArcCost));
    }
    if (distance != kForbiddenMarker) distances[static_cast<std::size_t>(from) * n + to] = distance;
  });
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

  const int most = input.has("arcs") ? tour::kMaxMatrixNodes : tour::kMaxNodes;
  if (table.rows() > most) {
    throw InputError(
        fmt::format("{}: there may be at most {} nodes{}", table.place(most, "name"), most,
                    input.has("arcs") ? " with " + input.grid("arcs").origin().title : ""));
  }
  if (!input.has("arcs")) {
    Geometry geometry = read_coordinates(
        {&table}, (input.shelf().is_folder() ? "an " : "a ") + input.title("arcs"));
    input.finish();
    return {std::move(nodes), std::move(geometry), model};
  }
  const Ends ends(index, index);
  if (is_matrix(input, "arcs", ends)) {
    auto distances = read_distances(read_matrix(input, "arcs", ends), table.rows());
    input.finish();
    return from_distances(std::move(nodes), std::move(distances), model);
  }
  auto arcs = read_arcs(input, ends, nodes.traits);
  input.finish();
  return {std::move(nodes), std::move(arcs), model};
}

}  // namespace

TourInput read_tour_tables(TableInput& input) {
  const Table& table = read_places(input, "nodes");
  const NameIndex index = NameIndex::of(table);
  const auto node_named_by = [&](const char* key) -> std::optional<int> {
    const TomlValue* value = input.parameter(key);
    if (value == nullptr) return std::nullopt;
    if (!index.find(value->scalar())) value->fail(index.describe_unknown(value->scalar()));
    return index.find(value->scalar());
  };
  tour::Rules rules{node_named_by("start"), node_named_by("end"), input.is_on("revisit")};
  tour::Instance instance = read_tour_instance(input, table, index);
  auto places = instance.geometry() ? std::nullopt : coordinates_for_map({&table});
  return {std::move(instance), std::move(rules), std::move(places)};
}

}  // namespace atta::io
