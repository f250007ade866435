#include "colonies/sites/relaxation.hpp"

#include <numeric>

#include "colonies/core/parallel.hpp"

namespace atta::sites {

void Relaxation::bind(const Network& network) {
  network_ = &network;
  for (Pricing& pricing : pricings_) pricing.bind(network);
  total_bulk_ = std::accumulate(network.bulks.begin(), network.bulks.end(), 0.0);
  // A large customer's fee is large too, and must move as much more.
  const double mean = total_bulk_ / network.customer_count();
  scales_.clear();
  for (const double bulk : network.bulks) scales_.push_back(0.3 + (mean > 0 ? bulk / mean : 1));
  windows_.resize(network.sites.size());
  for (int site = 0; site < network.site_count(); ++site) {
    windows_[site].assign(network.envelopes[site].facets.size(), {});
  }
  bids_.resize(network.sites.size());
  opened_.assign(network.sites.size(), 0);
  openness_.assign(network.sites.size(), 0);
}

Branch Relaxation::root() const {
  Branch branch{network_->statuses(), std::vector(network_->customers.size(), kInfinity)};
  for (int site = 0; site < network_->site_count(); ++site) {
    if (branch.statuses[site] == Status::kClosed) continue;
    const Facet& facet = network_->envelopes[site].facets.back();
    const double most = network_->envelopes[site].most_demand;
    const double share = most > 0 ? facet.fixed_cost / most : 0;
    for (int customer = 0; customer < network_->customer_count(); ++customer) {
      const Load& load = network_->customers[customer];
      if (load.demand > most) continue;
      branch.fees[customer] =
          std::min(branch.fees[customer],
                   network_->lane(site, customer) + load.dot(facet.rates) + share * load.demand);
    }
  }
  std::replace(branch.fees.begin(), branch.fees.end(), kInfinity, 0.0);
  return branch;
}

double Relaxation::evaluate(const std::vector<Status>& statuses, const std::vector<double>& fees,
                            Effort effort) {
  due_.clear();
  for (int site = 0; site < network_->site_count(); ++site) {
    if (statuses[site] == Status::kClosed) continue;
    // A site that is far from being opened keeps its last bid for a while.
    const bool dormant = effort == Effort::kPromisingSites && statuses[site] == Status::kFree &&
                         openness_[site] < 0.01 &&
                         reduced_cost(site) > 0.1 * std::abs(network_->sites[site].fixed_cost);
    if (!dormant) due_.push_back(site);
    if (effort == Effort::kProof) windows_[site].assign(windows_[site].size(), {});
  }
  constexpr int kSitesAtOnce = 16;
  const int count = static_cast<int>(due_.size());
  parallel_for(static_cast<int>(pricings_.size()), (count + kSitesAtOnce - 1) / kSitesAtOnce,
               [&](int group, int thread) {
                 for (int index = group * kSitesAtOnce;
                      index < std::min(count, (group + 1) * kSitesAtOnce); ++index) {
                   const int site = due_[index];

                   const int steps =
                       network_->stocked ? 40 : 200;  // its many like customers gain little by more
                   const bool unlikely = statuses[site] == Status::kFree &&
                                         openness_[site] < 0.01 && opened_[site] == 0;
                   pricings_[thread].bid(site, fees.data(), windows_[site],
                                         effort == Effort::kProof ? 5000
                                         : unlikely               ? 0
                                                                  : steps,
                                         effort != Effort::kPromisingSites, bids_[site]);
                 }
               });
  const double paid = std::accumulate(fees.begin(), fees.end(), 0.0);
  const double value = paid + open_sites(statuses, effort == Effort::kProof ? 50000 : 3000);
  linear_bound_ += paid;
  return value;
}

// Opens all sites, then closes the dearest that the spare capacity allows.
double Relaxation::open_sites(const std::vector<Status>& statuses, int steps) {
  double cost = 0;
  double spare = -total_bulk_;
  closable_.clear();
  for (int site = 0; site < network_->site_count(); ++site) {
    opened_[site] = statuses[site] == Status::kClosed ? 0 : 1;
    if (opened_[site] == 0) continue;
    const double capacity = network_->envelopes[site].most_bulk;
    cost += bids_[site].cost;
    spare += capacity;
    if (statuses[site] == Status::kFree && bids_[site].cost > 0)
      closable_.push_back({bids_[site].cost, capacity, site});
  }
  if (spare < 0) return linear_bound_ = kInfinity;
  const Knapsack::Result saving = knapsack_.solve(closable_, with_tolerance(spare), steps);
  for (const Knapsack::Item& item : closable_) opened_[item.id] = item.packed ? 0 : 1;
  capacity_price_ = saving.price;
  linear_bound_ = cost - saving.linear_bound;
  return cost - saving.bound;
}

/// Mixes the new subgradient into the direction, and returns the direction's squared length.
double Relaxation::steer(double memory) {
  for (double& component : direction_) component = memory * component + (1 - memory);
  for (int site = 0; site < network_->site_count(); ++site) {
    if (opened_[site] == 0) continue;
    for (const int customer : bids_[site].customers) direction_[customer] -= 1 - memory;
  }
  double length = 0;
  for (std::size_t customer = 0; customer < direction_.size(); ++customer) {
    length += scales_[customer] * direction_[customer] * direction_[customer];
  }
  return length;
}

void Relaxation::ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) {
  std::vector<double> fees = branch.fees;
  direction_.assign(fees.size(), 0);
  branch.bound = -kInfinity;
  double step = ascent.step;
  for (int iteration = 0, stalled = 0; iteration < ascent.iterations; ++iteration) {
    const double value = evaluate(branch.statuses, fees,
                                  iteration % 8 == 0 ? Effort::kAllSites : Effort::kPromisingSites);
    const double news = std::max(2.0 / (iteration + 2), 0.03);
    for (std::size_t site = 0; site < openness_.size(); ++site)
      openness_[site] += news * (opened_[site] - openness_[site]);
    if (value > branch.bound) {
      branch.bound = value;
      branch.fees = fees;
      stalled = 0;

    } else if (++stalled >= ascent.patience) {
      step *= 0.6;
      stalled = 0;
    }
    if (value >= ascent.cutoff) return;
    const double length = steer(iteration == 0 ? 0 : 0.7);
    if (length < 1e-9 || step < 1e-4 || (iteration % 4 == 3 && deadline.expired())) break;
    const double size = std::abs(branch.bound) + 1e-9;
    // It aims beyond the cutoff, or the steps would die away just short of it.
    const double aim = ascent.cutoff == kInfinity
                           ? 0.05 * size
                           : std::clamp(1.5 * (ascent.cutoff - branch.bound), 0.001 * size,
                                        0.05 * std::max(size, std::abs(ascent.cutoff)));
    const double stride = step * aim / length;
    for (std::size_t customer = 0; customer < fees.size(); ++customer) {
      fees[customer] += stride * scales_[customer] * direction_[customer];
    }
  }
  branch.bound = evaluate(branch.statuses, branch.fees, Effort::kAllSites);
}

double Relaxation::certify(const Branch& branch) {
  const double value = evaluate(branch.statuses, branch.fees, Effort::kProof);
  double magnitude = 0;
  for (const double fee : branch.fees) magnitude += std::abs(fee);
  for (const int site : due_)
    magnitude += std::abs(bids_[site].cost) + std::abs(network_->sites[site].fixed_cost);
  const double rounding = 1e-13 * magnitude;
  linear_bound_ -= rounding;
  return value - rounding;
}

void Relaxation::fix_sites(Branch& branch, double cutoff) const {
  for (int site = 0; site < network_->site_count(); ++site) {
    if (branch.statuses[site] != Status::kFree) continue;
    const double change = reduced_cost(site);
    if (linear_bound_ + std::abs(change) >= cutoff)
      branch.statuses[site] = change > 0 ? Status::kClosed : Status::kOpen;
  }
}

}  // namespace atta::sites
