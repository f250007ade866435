#include "io/tour/tour_kind.hpp"

#include "colonies/tour/model/generator.hpp"
#include "io/text/values.hpp"
#include "io/tour/tour_model.hpp"
#include "io/tour/tour_tables.hpp"
#include "io/tour/tsplib.hpp"

namespace atta::io {
namespace {

std::unique_ptr<Model> generate(const Recipe& recipe, std::uint64_t seed) {
  const auto nodes = parse_whole("--nodes", recipe.at("nodes"), 1, tour::kMaxNodes);
  const auto heterogeneity = static_cast<tour::Heterogeneity>(
      parse_choice("--heterogeneity", recipe.at("heterogeneity"), {"low", "high"}));
  return make_tour_model({tour::generate(static_cast<int>(nodes), heterogeneity, seed)});
}

}  // namespace

ProblemKind tour_kind() {
  return {.name = "tour",
          .schema = tour_schema(),
          .read_tables = [](TableInput& input) { return make_tour_model(read_tour_tables(input)); },
          .solution_tables = {"tour"},
          .formats = {{"tsplib", is_tsplib,
                       [](const BenchmarkFile& file) {
                         return make_tour_model(read_tsplib(file.text, file.name, file.notes));
                       }}},
          .recipe = {{"nodes", "100", "How many nodes"},
                     {"heterogeneity", "low", "low: normal traits; high: random walks"}},
          .generate = generate};
}

}  // namespace atta::io
