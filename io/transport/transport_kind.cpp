#include <fmt/format.h>

#include "colonies/core/names.hpp"
#include "colonies/transport/model/generator.hpp"
#include "io/text/number_stream.hpp"
#include "io/text/values.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

/// `fctp` has two tiers and starts with the amounts; `fctp2` has three and ends with them.
std::unique_ptr<Model> read_fctp(const BenchmarkFile& file, bool two_stages) {
  NumberStream numbers(file.text, file.name);
  transport::Instance instance;
  instance.plants = numbers.take_count("the number of plants");
  instance.distributors = two_stages ? numbers.take_count("the number of distributors") : 0;
  const int retailers = numbers.take_count("the number of retailers");
  std::vector<double> supplies;
  std::vector<double> demands;
  const auto take_amounts = [&] {
    supplies = numbers.take_amounts(instance.plants, "a supply");
    demands = numbers.take_amounts(retailers, "a demand");
  };
  const auto take_lanes = [&](int first_sender, int senders, int receivers) {
    const std::size_t count = static_cast<std::size_t>(senders) * receivers;
    const std::vector<double> unit_costs = numbers.take_amounts(count, "a unit cost");
    for (std::size_t lane = 0; lane < count; ++lane) {
      instance.lanes.push_back({first_sender + static_cast<int>(lane / receivers),
                                first_sender + senders + static_cast<int>(lane % receivers),
                                unit_costs[lane], numbers.take_amount("a fixed charge")});
    }
  };
  if (two_stages) {
    take_lanes(0, instance.plants, instance.distributors);
    take_lanes(instance.plants, instance.distributors, retailers);
    take_amounts();
  } else {
    take_amounts();
    take_lanes(0, instance.plants, retailers);
  }
  numbers.finish(file.notes);
  for (const auto& amounts : {supplies, std::vector(instance.distributors, kInfinity), demands}) {
    for (std::size_t index = 0; index < amounts.size(); ++index)
      instance.places.push_back({std::to_string(index + 1), amounts[index]});
  }
  return make_transport_model(std::move(instance));
}

std::unique_ptr<Model> generate_transport(const Recipe& recipe, std::uint64_t seed) {
  const auto count = [&](const std::string& name, int least, int most) {
    return static_cast<int>(parse_whole("--" + name, recipe.at(name), least, most));
  };
  const int plants = count("plants", 1, 1000);
  const int distributors = count("distributors", 0, 1000);
  const int retailers = count(
      "retailers", 1,
      (transport::kMaxLanes - plants * distributors) / (distributors > 0 ? distributors : plants));
  return make_transport_model(transport::generate(
      plants, distributors, retailers, parse_switch("--limited", recipe.at("limited")), seed));
}

}  // namespace

ProblemKind transport_kind() {
  return {
      .name = "transport",
      .schema = transport_schema(),
      .read_tables =
          [](TableInput& input) { return make_transport_model(read_transport_tables(input)); },
      .solution_tables = {"flows", "open_sites", "unmet"},
      .formats = {{"fctp", {}, [](const BenchmarkFile& file) { return read_fctp(file, false); }},
                  {"fctp2", {}, [](const BenchmarkFile& file) { return read_fctp(file, true); }}},
      .recipe = {{"plants", "5", "How many plants"},
                 {"distributors", "10", "How many distributors; 0 for one stage"},
                 {"retailers", "50", "How many retailers"},
                 {"limited", "off", "on: distributors have capacities and opening costs"}},
      .generate = generate_transport};
}

}  // namespace atta::io
