#include <cmath>

#include "colonies/sites/batch/assignment_batch.hpp"
#include "colonies/sites/model/inventory_generator.hpp"
#include "colonies/sites/model/location_generator.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/wide/region_search.hpp"

namespace atta::sites {
namespace {

bool back_ends_agree(const Instance& instance) {
  const auto preprocessing =
      Preprocessing::of(std::make_shared<Network>(instance.network()), 1, Deadline({}, 0));
  const Parameters parameters{.scouts = 2, .local_search = true};
  RegionSearch search(preprocessing, parameters);
  Random random({1});
  const std::vector<Assignment> plans{
      ShiftPlan::at_random(*preprocessing.network, random).value().plan().choices};
  const std::vector<double> weights(instance.sites.size(), 1);
  search.send(plans, weights, {});
  const auto expected = search.run_on_host(plans, weights, *parameters.scouts, {}, {});
  return search.collect({}) == expected && !expected.empty();
}

}  // namespace

bool check_assignment_batch() {
  const Network network = location::generate(location::Recipe::kPlane, 4, 10, 1).network();
  const auto cost_of = [&](const OpenFlags& /*open*/, const Draft& draft, auto&&... /*others*/) {
    return Costing{{draft.places.empty() ? kInfinity : network.cost(draft.places)}};
  };
  const std::vector<SitingBatch::Job> jobs{{0, OpenFlags(4, 1)}};
  const BatchAscent::Table multipliers{{network.lanes(0), network.lanes(1)}};
  std::vector<double> values;
  for (const bool on_device : {false, true}) {
    const auto batch = make_assignment_batch({{&network, cost_of}}, on_device, 1);
    batch->ascent()->begin(multipliers, multipliers);
    values.push_back(batch->ascent()->step({}).front().cut.at(jobs[0].open));
    values.push_back(batch->cost(jobs, Siting::kEstimate, 1, {}).front().bound);
    if (on_device && batch->cost(jobs, 0, 1, {}).front().best.cost == kInfinity) return false;
  }
  return std::abs(values[2] - values[0]) + std::abs(values[3] - values[1]) < 1e-3 * values[1];
}

bool check_regions() {
  return back_ends_agree(location::generate(location::Recipe::kPlane, 8, 10, 1)) &&
         back_ends_agree(inventory::generate({}, 10, 8, 1));
}

}  // namespace atta::sites
