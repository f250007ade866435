#include "colonies/network/model/profiles.hpp"
#include <algorithm>

namespace atta::network {

std::vector<std::vector<double>> profiles_of(const Network& network) {
  const Lanes& lanes = network.lanes();
  std::vector<std::vector<double>> profiles(network.sites());
  const auto add_some = [&](int first, int end, int most) {
    for (int place = first; place < end; place += (end - first - 1) / most + 1) {
      for (std::vector<double>& profile : profiles) profile.push_back(kInfinity);
      for (const int lane : lanes.into(place)) {
        if (!lanes.exists(lane)) continue;
        const double load_size = lanes.rule(lane).load_size;
        double& least = profiles[lanes[lane].from].back();
        least = std::min(least, lanes.unit_cost(lane) +
                                    (load_size > 0 ? lanes.cost_per_load(lane) / load_size : 0));
      }
    }
  };
  add_some(0, network.sites(), 33);
  add_some(network.sites(), network.instance().place_count(), 66);
  return profiles;
}

}  // namespace atta::network
