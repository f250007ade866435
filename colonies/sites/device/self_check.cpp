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

bool check_regions() {
  return back_ends_agree(location::generate(location::Recipe::kPlane, 8, 10, 1)) &&
         back_ends_agree(inventory::generate({}, 10, 8, 1));
}

}  // namespace atta::sites
