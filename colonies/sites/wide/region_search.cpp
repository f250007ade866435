#include "colonies/sites/wide/region_search.hpp"

#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/core/warp.hpp"

namespace atta::sites {

RegionSearch::RegionSearch(const Preprocessing& preprocessing, const Parameters& resolved)
    : preprocessing_(&preprocessing), parameters_(&resolved), desks_(resolved.threads) {
  if (resolved.scouts)
    device_ = std::make_unique<DeviceRegions>(arrays(), resolved.population.value_or(0) + 1,
                                              *resolved.scouts);
}

const NetworkArrays& RegionSearch::arrays() {
  return arrays_ ? *arrays_ : arrays_.emplace(*preprocessing_, parameters_->threads);
}

std::vector<Reassignment> RegionSearch::run_on_host(std::span<const Assignment> plans,
                                                    std::span<const double> site_weights, int ants,
                                                    const StreamKey& first_stream,
                                                    const Deadline& deadline,
                                                    const OtherTasks& others) {
  if (ants == 0) {
    parallel_for(parameters_->threads, others.count, others.work);
    return {};
  }
  const PlanArrays own(*preprocessing_->network, plans, site_weights);
  const AnnealingAnts wave{
      arrays().view(),    static_cast<int>(plans.size()), own.heads.data(), own.sites.data(),
      own.members.data(), *parameters_->local_search,     first_stream};
  std::vector<RegionResult> results(ants);
  parallel_for(parameters_->threads, others.count + ants, [&](int task, int thread) {
    if (task < others.count) return others.work(task, thread);
    const int ant = task - others.count;
    if (deadline.expired()) return;
    if (!desks_[thread]) desks_[thread] = std::make_unique<RegionDesk>();
    wave.walk<HostWarp>(ant, *desks_[thread], results[ant], [] { return false; });
  });
  return compatible(plans, results);
}

void RegionSearch::send(std::vector<Assignment> plans, std::span<const double> site_weights,
                        const StreamKey& first_stream) {
  sent_ = std::move(plans);
  device_->send({*preprocessing_->network, sent_, site_weights}, *parameters_->local_search,
                first_stream);
}

std::vector<Reassignment> RegionSearch::collect(const Deadline& deadline) {
  return compatible(std::exchange(sent_, {}), device_->collect(deadline));
}

/// A plan's changes come as one, unless counts or groups could make their sum break a rule.
std::vector<Reassignment> RegionSearch::compatible(std::span<const Assignment> plans,
                                                   std::span<const RegionResult> results) const {
  const Network& network = *preprocessing_->network;
  std::vector<Reassignment> kept;
  for (int index = 0; index < std::ssize(plans); ++index) {
    const Assignment& plan = plans[index];
    std::vector<const RegionResult*> savers;
    for (std::size_t ant = index; ant < results.size(); ant += plans.size()) {
      if (results[ant].saving > 0) savers.push_back(&results[ant]);
    }
    std::ranges::stable_sort(savers, std::greater(), &RegionResult::saving);
    std::vector<bool> touched(network.sites.size());
    std::vector<bool> moved(plan.size());
    for (const RegionResult* saver : savers) {
      const auto is_free = [&](int site) { return site == network.nowhere || !touched[site]; };
      std::vector<int> changed;
      bool fits = true;
      for (int entry = 0; entry < saver->count && fits; ++entry) {
        const int customer = saver->customers[entry];
        if (saver->sites[entry] == plan[customer]) continue;
        changed.push_back(entry);
        fits = !moved[customer] && is_free(plan[customer]) && is_free(saver->sites[entry]);
      }
      if (!fits || changed.empty()) continue;
      if (kept.empty() || kept.back().plan != index || network.tier.is_coupled())
        kept.push_back({index});
      kept.back().saving += saver->saving;
      for (const int entry : changed) {
        const int customer = kept.back().customers.emplace_back(saver->customers[entry]);
        touched[kept.back().sites.emplace_back(saver->sites[entry])] = true;
        touched[plan[customer]] = true;
        moved[customer] = true;
      }
    }
  }
  return kept;
}

}  // namespace atta::sites
