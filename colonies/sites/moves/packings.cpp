#include "colonies/sites/moves/packings.hpp"

#include <algorithm>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {

SitePackings::SitePackings(const Network& network, int site) : network_(&network), site_(site) {
  double demand = 0;
  for (const Load& customer : network.customers) demand += customer.demand;
  const auto capacity = [&](const Site& own) {
    return with_tolerance(std::min(own.capacity, demand));
  };
  for (const Site& own : network.sites) spare_ += capacity(own);
  // A little more, or rounding could bar a site that must take all that is left.
  spare_ = std::max(spare_ - demand, 0.0) + 1e-9 * demand + 1e-30;
  capacity_ = capacity(network.sites[site]);
  most_waste_ = std::min(spare_, capacity_ - network.sites[site].min_load);
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    const double own = network.customers[customer].demand;
    if (network.lane(site, customer) < kInfinity && own <= capacity_)
      items_.push_back({0, 0, own, customer});
  }
}

void SitePackings::price(std::span<const double> multipliers) {
  for (Item& item : items_) {
    item.cost = network_->lane(site_, item.customer) - multipliers[item.customer];
    item.rate = item.cost / std::max(item.demand, 1e-100);
  }
  std::ranges::stable_sort(items_, {}, &Item::rate);
  demands_before_.assign(1, 0);
  costs_before_.assign(1, 0);
  gainful_ = 0;
  for (const Item& item : items_) {
    demands_before_.push_back(demands_before_.back() + item.demand);
    costs_before_.push_back(costs_before_.back() + item.cost);
    if (item.cost < 0) ++gainful_;
  }
}

// Dantzig's, for the items from `first` on: the gainful ones, but within the limits of the load.
double SitePackings::linear_bound(int first, double room) const {
  const double full = demands_before_[first] + room;
  const double end =
      std::clamp(demands_before_[std::max(first, gainful_)], full - most_waste_, full);
  if (end > demands_before_.back()) return kInfinity;
  int last = first;
  // Gainful items without demand come first, and count even where there is no room.
  while ((last < gainful_ || demands_before_[last] < end) && demands_before_[last + 1] <= end)
    ++last;
  const double rest = end - demands_before_[last];
  return costs_before_[last] - costs_before_[first] + (rest > 0 ? rest * items_[last].rate : 0);
}

template <class Visitor>
void SitePackings::extend(int first, double room, double cost, const Visitor& visit) {
  if (room <= most_waste_ && cost < limit_)
    visit(Packing{chosen_, cost, static_cast<float>(room / spare_), site_});
  for (int next = first; next < std::ssize(items_); ++next) {
    const Item& item = items_[next];
    if (item.demand > room) continue;
    if (--steps_left_ < 0 || cost + linear_bound(next, room) >= limit_) return;
    chosen_.flip(item.customer);
    extend(next + 1, room - item.demand, cost + item.cost, visit);
    chosen_.flip(item.customer);
  }
}

Packing SitePackings::cheapest(std::int64_t steps) {
  Packing best{.cost = kInfinity};
  limit_ = kInfinity;
  steps_left_ = steps;
  if (most_waste_ < 0) return best;
  extend(0, capacity_, 0, [&](const Packing& packing) {
    best = packing;
    limit_ = packing.cost;
  });
  return best;
}

void SitePackings::list(double limit, std::int64_t& steps, std::vector<Packing>& packings) {
  if (most_waste_ < 0) return;
  limit_ = limit;
  steps_left_ = steps;
  extend(0, capacity_, 0, [&](const Packing& packing) {
    if (packings.size() < PartitioningTuning::kMostPackings) return packings.push_back(packing);
    limit_ = -kInfinity;
  });
  steps = steps_left_;
}

}  // namespace atta::sites
