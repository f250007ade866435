#include "colonies/sites/moves/interchange.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {

std::optional<RankedLanes> RankedLanes::of(const Network& network) {
  const double demand =
      std::accumulate(network.customers.begin(), network.customers.end(), Load{}).demand;
  const auto can_fill = [&](const Site& site) {
    return site.status != Status::kClosed && with_tolerance(site.capacity) < demand;
  };
  if (network.stocked || network.has_least_loads() ||
      std::ranges::any_of(network.sites, can_fill) ||
      network.lane_costs.size() > InterchangeTuning::kMostLanes)
    return std::nullopt;
  RankedLanes ranked;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    for (int site = 0; site < network.site_count(); ++site) {
      const double cost = network.lane(site, customer);
      if (cost == kInfinity || network.sites[site].status == Status::kClosed) continue;
      ranked.lanes_.push_back({cost, site});
      ranked.penalty_ = std::max(ranked.penalty_, 2 * (cost + network.sites[site].fixed_cost) + 1);
    }
    std::stable_sort(ranked.lanes_.begin() + static_cast<std::ptrdiff_t>(ranked.firsts_.back()),
                     ranked.lanes_.end(),
                     [](const Lane& a, const Lane& b) { return a.cost < b.cost; });
    ranked.firsts_.push_back(ranked.lanes_.size());
  }
  return ranked;
}

void Interchange::reset(const Network& network, const RankedLanes& lanes, const OpenFlags& open) {
  network_ = &network;
  lanes_ = &lanes;
  open_.assign(open.size(), 0);
  group_holders_.assign(network.tier.groups.size(), kNone);
  services_.resize(network.customers.size());
  gains_.assign(open.size(), 0);
  losses_.assign(open.size(), 0);
  extras_.assign(open.size(), {});
  cost_ = open_count_ = unserved_ = 0;
  for (int site = 0; site < network.site_count(); ++site) {
    if (open[site] != 0) flip(site);
  }
  for (int customer = 0; customer < network.customer_count(); ++customer) serve(customer);
}

Assignment Interchange::assignment() const {
  Assignment sites;
  for (const Service& service : services_) sites.push_back(service.first.site);
  return sites;
}

bool Interchange::allows(Move move) const {
  const Tier& tier = network_->tier;
  if (move.closing != kNone && tier.sites[move.closing].status == Status::kOpen) return false;
  if (move.opening == kNone) return open_count_ > std::max(1, tier.min_open);
  const Tier::Site& site = tier.sites[move.opening];
  const int holder = site.group < 0 ? kNone : group_holders_[site.group];
  return site.status != Status::kClosed && (holder == kNone || holder == move.closing) &&
         (move.closing != kNone || open_count_ < tier.max_open);
}

void Interchange::apply(Move move) {
  const auto [opening, closing] = move;
  std::vector<int> affected;
  for (int customer = 0; customer < network_->customer_count(); ++customer) {
    const auto& [first, second] = services_[customer];
    if ((closing != kNone && (first.site == closing || second.site == closing)) ||
        (opening != kNone && network_->lane(opening, customer) < second.cost)) {
      affected.push_back(customer);
      count(customer, -1);
    }
  }
  if (closing != kNone) flip(closing);
  if (opening != kNone) flip(opening);
  for (const int customer : affected) serve(customer);
}

void Interchange::flip(int site) {
  const bool opens = open_[site] == 0;
  open_[site] = opens ? 1 : 0;
  open_count_ += opens ? 1 : -1;
  cost_ += (opens ? 1 : -1) * network_->sites[site].fixed_cost;
  losses_[site] = 0;
  extras_[site] = std::vector<double>(opens ? open_.size() : 0);
  if (const int group = network_->tier.sites[site].group; group >= 0)
    group_holders_[group] = opens ? site : kNone;
}

void Interchange::serve(int customer) {
  Service& service = services_[customer];
  service.first = service.second = {lanes_->penalty(), kNone};
  for (const RankedLanes::Lane& lane : lanes_->to(customer)) {
    if (open_[lane.site] == 0) continue;
    (service.first.site == kNone ? service.first : service.second) = lane;
    if (service.second.site != kNone) break;
  }
  count(customer, 1);
}

/// Adds the customer's part to all sums, or with −1 takes it back.
void Interchange::count(int customer, int sign) {
  const auto [first, second] = services_[customer];
  cost_ += sign * first.cost;
  if (first.site == kNone) {
    unserved_ += sign;
  } else {
    losses_[first.site] += sign * (second.cost - first.cost);
  }
  for (const auto& [cost, site] : lanes_->to(customer)) {
    if (cost >= second.cost) break;
    gains_[site] += sign * std::max(0.0, first.cost - cost);
    if (first.site != kNone)
      extras_[first.site][site] += sign * (second.cost - std::max(cost, first.cost));
  }
}

}  // namespace atta::sites
