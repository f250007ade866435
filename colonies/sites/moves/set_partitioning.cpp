#include "colonies/sites/moves/set_partitioning.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

/// Takes each site's least cost off its packings. Returns their sum, or infinity if fewer than
/// `sites` have any.
double reduce_costs(std::span<Packing> packings, int sites) {
  std::array<double, SetPartitioning::kMostSites> least{};
  least.fill(kInfinity);
  for (const Packing& packing : packings)
    least[packing.site] = std::min(least[packing.site], packing.cost);
  for (Packing& packing : packings) packing.cost -= least[packing.site];
  double sum = 0;
  for (const double cost : least) {
    if (cost == kInfinity) continue;
    sum += cost;
    --sites;
  }
  return sites > 0 ? kInfinity : sum;
}

}  // namespace

SetPartitioning::SetPartitioning(int sites, int customers, double cutoff)
    : sites_(sites), cutoff_(cutoff), levels_(sites + 1), path_(customers, -1) {}

void SetPartitioning::search(std::vector<Packing> packings, std::int64_t& work,
                             const Deadline& deadline) {
  deadline_ = &deadline;
  work_left_ = work;
  levels_[0] = std::move(packings);
  descend(0, 0, 0);
  work = work_left_;
}

SetPartitioning::Row SetPartitioning::tightest_row(std::span<const Packing> packings) const {
  std::array<int, CustomerSet::kMost> by_customer{};
  std::array<int, kMostSites> by_site{};
  for (const Packing& packing : packings) {
    ++by_site[packing.site];
    packing.customers.for_each([&](int customer) { ++by_customer[customer]; });
  }
  Row row;
  auto fewest = std::ssize(packings) + 1;
  for (int site = 0; site < sites_; ++site) {
    if (by_site[site] == 0 || by_site[site] >= fewest) continue;
    fewest = by_site[site];
    row = {.site = site};
  }
  for (int customer = 0; customer < std::ssize(path_); ++customer) {
    if (path_[customer] >= 0 || by_customer[customer] >= fewest) continue;
    fewest = by_customer[customer];
    row = {.customer = customer};
  }
  return row;
}

void SetPartitioning::descend(int depth, double cost, float waste) {
  std::vector<Packing>& packings = levels_[depth];
  cost += reduce_costs(packings, sites_ - depth);
  if (cost >= cutoff_) return;
  if (depth == sites_) {
    if (std::ranges::count(path_, -1) > 0) return;
    cutoff_ = cost - 1e-11 * std::abs(cost);
    best_ = path_;
    return;
  }
  std::erase_if(packings, [&](const Packing& own) { return cost + own.cost >= cutoff_; });
  if (depth == 0) std::ranges::stable_sort(packings, {}, &Packing::cost);
  const Row row = tightest_row(packings);
  for (const Packing& packing : packings) {
    const double bound = cost + packing.cost;
    if (!row.is_in(packing) || bound >= cutoff_) continue;
    if (is_spent(std::ssize(packings))) return;
    // Single precision must not bar a plan that wastes all that there is to spare.
    const float room = 1.0001F - waste - packing.waste;
    std::vector<Packing>& rest = levels_[depth + 1];
    rest.clear();
    for (const Packing& other : packings) {
      if (!other.customers.meets(packing.customers) && other.site != packing.site &&
          bound + other.cost < cutoff_ && other.waste <= room)
        rest.push_back(other);
    }
    packing.customers.for_each([&](int customer) { path_[customer] = packing.site; });
    descend(depth + 1, bound, waste + packing.waste);
    packing.customers.for_each([&](int customer) { path_[customer] = -1; });
  }
}

bool SetPartitioning::is_spent(std::int64_t packings) {
  work_left_ -= packings + PartitioningTuning::kNodeOverhead;
  if (++nodes_ % 256 == 0 && deadline_->expired()) work_left_ = 0;
  return work_left_ <= 0;
}

}  // namespace atta::sites
