#include "colonies/sites/device/device_regions.hpp"

namespace atta::sites {

DeviceRegions::DeviceRegions(const NetworkArrays& network, int most_plans, int scouts)
    : network_(network.view()),
      sites_(network.sites),
      customers_(network.customers),
      lane_costs_(network.lane_costs),
      heads_(most_plans),
      sites_in_plans_(most_plans * sites_.size()),
      members_(most_plans * customers_.size()),
      desks_(gpu::Ants<WalkRegions>::width(scouts)),
      results_(desks_.size()) {
  network_.sites = sites_.data();
  network_.customers = customers_.data();
  network_.lane_costs = lane_costs_.data();
}

std::size_t DeviceRegions::bytes_for(const Network& network, int plans, int scouts) {
  const std::size_t places = network.sites.size() + network.customers.size();
  return sizeof(float) * network.lane_costs.size() +
         places * (sizeof(LightSite) + sizeof(PlanHead) * plans) +
         gpu::Ants<WalkRegions>::width(scouts) * (sizeof(RegionDesk) + sizeof(RegionResult)) + 1024;
}

void DeviceRegions::send(const PlanArrays& plans, bool local_search,
                         const StreamKey& first_stream) {
  heads_.upload(plans.heads);
  sites_in_plans_.upload(plans.sites);
  members_.upload(plans.members);
  const AnnealingAnts ants{network_,        static_cast<int>(plans.heads.size()),
                           heads_.data(),   sites_in_plans_.data(),
                           members_.data(), local_search,
                           first_stream};
  wave_.send(WalkRegions{ants, warps(), rounds_, desks_.data(), results_.data()}, warps());
}

void DeviceRegions::fit_rounds(bool was_in_time) {
  const int most = std::max(1, WideTuning::kMostAntsInAWave / warps());
  rounds_ = std::clamp(was_in_time ? rounds_ + rounds_ / 8 + 1 : rounds_ * 3 / 4, 1, most);
}

std::vector<RegionResult> DeviceRegions::collect(const Deadline& deadline) {
  return wave_.collect(results_, results_.size(), deadline);
}

}  // namespace atta::sites
