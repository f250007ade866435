#include "io/sites/site_kinds.hpp"

#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "io/sites/site_benchmarks.hpp"
#include "io/sites/site_model.hpp"
#include "io/sites/site_tables.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

/// The numbers of sites and of customers.
std::pair<int, int> site_sizes(const Recipe& recipe, const std::string& sites) {
  const auto m = parse_whole("--" + sites, recipe.at(sites), 1, 1'000'000);
  const auto n = parse_whole("--customers", recipe.at("customers"), 1,
                             std::min<std::int64_t>(1'000'000, sites::kMaxLanes / m));
  return {m, n};
}

std::unique_ptr<Model> generate_location(const Recipe& recipe, std::uint64_t seed) {
  const auto [m, n] = site_sizes(recipe, "facilities");
  const int kind = parse_choice("--recipe", recipe.at("recipe"), {"table1", "table3", "plane"});
  return make_site_model(location::generate(static_cast<location::Recipe>(kind), m, n, seed));
}

std::unique_ptr<Model> generate_inventory(const Recipe& recipe, std::uint64_t seed) {
  const auto [m, n] = site_sizes(recipe, "warehouses");
  const auto factor = [&](const std::string& name) {
    return parse_real("--" + name, recipe.at(name), 1e-3, 1e3);
  };
  const inventory::Scenario scenario{
      parse_choice("--layout", recipe.at("layout"), {"uniform", "clustered"}) == 1,
      factor("fixed-cost"),
      factor("transport-cost"),
      factor("holding-cost"),
      factor("order-cost"),
      factor("review-period"),
      static_cast<sites::StockModel>(
          parse_choice("--stock-model", recipe.at("stock-model"), kStockModelNames))};
  return make_site_model(inventory::generate(scenario, m, n, seed));
}

BenchmarkFormat site_format(const char* name, sites::Instance (*read)(const BenchmarkFile&)) {
  return {name, {}, [read](const BenchmarkFile& file) {
            sites::Instance instance = read(file);
            instance.former_rules = file.options.former_defaults;
            return make_site_model(std::move(instance));
          }};
}

}  // namespace

ProblemKind location_kind() {
  return {
      .name = "location",
      .schema = location_schema(),
      .read_tables = [](TableInput& input) { return make_site_model(read_location_tables(input)); },
      .solution_tables = {"assignment", "flows", "open_sites", "unmet"},
      .formats = {site_format("holmberg", read_holmberg), site_format("orlib", read_orlib),
                  site_format("diaz", read_diaz), site_format("tbed", read_tbed)},
      .formats_take_capacity = true,
      .recipe = {{"facilities", "10", "How many facilities"},
                 {"customers", "20", "How many customers"},
                 {"recipe", "table1", "The paper's table1 or table3, or plane for coordinates"}},
      .generate = generate_location};
}

ProblemKind inventory_kind() {
  return {.name = "inventory",
          .schema = inventory_schema(),
          .read_tables =
              [](TableInput& input) { return make_site_model(read_inventory_tables(input)); },
          .solution_tables = {"assignment", "open_sites"},
          .recipe = {{"warehouses", "50", "How many warehouses"},
                     {"customers", "100", "How many customers"},
                     {"layout", "uniform", "Of the customers: uniform or clustered"},
                     {"fixed-cost", "1", "Multiplies fixed costs"},
                     {"transport-cost", "1", "Multiplies transport costs"},
                     {"holding-cost", "1", "Multiplies holding costs"},
                     {"order-cost", "1", "Multiplies order costs"},
                     {"review-period", "1", "Days between reviews"},
                     {"stock-model", "real", "The cost of stock: real, or paper for its formula"}},
          .generate = generate_inventory};
}

}  // namespace atta::io
