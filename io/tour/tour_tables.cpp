#include "io/tour/tour_tables.hpp"

#include <fmt/core.h>

#include <cmath>

#include <utility>

#include "io/tables/coordinates.hpp"
#include "io/tables/name_index.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

ColumnSpec optional_number(const char* name) {
  return {name, ColumnSpec::kNumber, ColumnSpec::kOptional};
}

tour::CostModel read_cost_model(const TableFolder& folder) {
  folder.allow_parameters({"weight_distance", "weight_structure", "weight_culture", "weight_unmet",
                           "noise_sd", "noise_seed"});
  tour::CostModel model;
  const auto read = [&](const char* key, double least, double& target) {
    const TomlValue* value = folder.parameter(key);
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
  if (const TomlValue* seed = folder.parameter("noise_seed")) {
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

std::vector<tour::Arc> read_arcs(const Table& table, const NameIndex& index,
                                 const std::vector<tour::Traits>& traits) {
  std::vector<tour::Arc> arcs;
  PairIndex pairs;
  for (int row = 0; row < table.rows(); ++row) {
    const int from = index.find(table, row, "from");
    const int to = index.find(table, row, "to");
    if (from == to) continue;
    pairs.add(table, row, "to", from, to);
    const double distance = table.number(row, "distance");
    if (distance == kForbiddenMarker) continue;
    const tour::Terms derived = tour::terms_between(traits[from], traits[to]);
    const auto term = [&](const char* column, double otherwise) {
      const auto given = table.optional_number(row, column);
      return given ? within_limit(table, row, column, *given) : otherwise;
    };
    arcs.push_back(
        {from,
         to,
         {within_limit(table, row, "distance", distance), term("structure", derived.structure),
          term("culture", derived.culture), term("unmet", derived.unmet)}});
  }
  return arcs;
}

}  // namespace

tour::Instance read_tour_tables(const TableFolder& folder) {
  const tour::CostModel model = read_cost_model(folder);
  const Table table =
      folder.table("nodes.csv", with_coordinates({{"name", ColumnSpec::kText},
                                                  optional_number("structure"),
                                                  optional_number("individualism"),
                                                  optional_number("uncertainty_avoidance"),
                                                  optional_number("long_term"),
                                                  optional_number("unmet")}));
  const NameIndex index = NameIndex::of(table);
  tour::Nodes nodes{index.names(), {}};
  for (int row = 0; row < table.rows(); ++row) nodes.traits.push_back(read_traits(table, row));

  const auto arc_table = folder.optional_table("arcs.csv", {{"from", ColumnSpec::kText},
                                                            {"to", ColumnSpec::kText},
                                                            {"distance"},
                                                            optional_number("structure"),
                                                            optional_number("culture"),
                                                            optional_number("unmet")});
  const int most = arc_table ? tour::kMaxMatrixNodes : tour::kMaxNodes;
  if (table.rows() > most) {
    table.fail(
        most, "name",
        fmt::format("there may be at most {} nodes{}", most, arc_table ? " with an arcs.csv" : ""));
  }
  if (arc_table) {
    auto arcs = read_arcs(*arc_table, index, nodes.traits);
    return {std::move(nodes), std::move(arcs), model};
  }
  return {std::move(nodes), *read_coordinates({&table}, "an arcs.csv"), model};
}

}  // namespace atta::io
