#include "colonies/sites/bounds/lagrangian.hpp"

#include <numeric>

#include "colonies/core/parallel.hpp"
#include "colonies/maths/space_dilation.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {

void LagrangianRelaxation::bind(const Network& network) {
  network_ = &network;
  for (Pricing& pricing : pricings_) pricing.bind(network);
  total_bulk_ = std::accumulate(network.bulks.begin(), network.bulks.end(), 0.0);
  // A large customer's multiplier is large too, and must move as much more.
  const double mean = total_bulk_ / network.customer_count();
  scales_.clear();
  for (const double bulk : network.bulks)
    scales_.push_back(LagrangianTuning::kLeastScale + (mean > 0 ? bulk / mean : 1));
  windows_.resize(network.sites.size());
  for (int site = 0; site < network.site_count(); ++site) {
    windows_[site].assign(network.envelopes[site].facets.size(), {});
  }
  columns_.resize(network.sites.size());
  selected_ = false;
  priced_multipliers_.clear();
  values_.assign(network.sites.size(), 0);
  sizes_.clear();
  for (const Envelope& envelope : network.envelopes) sizes_.push_back(envelope.most_bulk);
  openness_.assign(network.sites.size(), 0);
  direction_.assign(network.customers.size(), 0);
}

void LagrangianRelaxation::impose(const OpenFlags& open, double weight) {
  selection_.impose(open);
  for (int site = 0; site < network_->site_count(); ++site)
    openness_[site] += weight * ((opens(site) ? 1 : 0) - openness_[site]);
}

// If only one site in k may open, a customer can expect about its (k / 2)-th cheapest lane.
void LagrangianRelaxation::raise_for_max_open(std::vector<double>& multipliers) const {
  const int rank = network_->site_count() / (2 * std::max(1, network_->tier.max_open));
  std::vector<double> lanes(network_->sites.size());
  for (int customer = 0; rank > 0 && customer < network_->customer_count(); ++customer) {
    for (int site = 0; site < network_->site_count(); ++site)
      lanes[site] = network_->lane(site, customer);
    std::nth_element(lanes.begin(), lanes.begin() + rank, lanes.end());
    if (lanes[rank] < kInfinity)
      multipliers[customer] = std::max(multipliers[customer], lanes[rank]);
  }
}

Branch LagrangianRelaxation::root() const {
  Branch branch{network_->statuses(), std::vector(network_->customers.size(), kInfinity)};
  for (int site = 0; site < network_->site_count(); ++site) {
    if (branch.statuses[site] == Status::kClosed) continue;
    const Facet& facet = network_->envelopes[site].facets.back();
    const double most = network_->envelopes[site].most_demand;
    const double share = most > 0 ? facet.fixed_cost / sizes_[site] : 0;
    for (int customer = 0; customer < network_->customer_count(); ++customer) {
      const Load& load = network_->customers[customer];
      if (load.demand > most) continue;
      branch.multipliers[customer] = std::min(
          branch.multipliers[customer], network_->lane(site, customer) + load.dot(facet.rates) +
                                            share * network_->bulks[customer]);
    }
  }
  raise_for_max_open(branch.multipliers);
  std::replace(branch.multipliers.begin(), branch.multipliers.end(), kInfinity, 0.0);
  return branch;
}

Branch LagrangianRelaxation::cautious_root() const {
  Branch branch{network_->statuses(), std::vector(network_->customers.size(), kInfinity)};
  for (int site = 0; site < network_->site_count(); ++site) {
    if (branch.statuses[site] == Status::kClosed) continue;
    for (const Facet& facet : network_->envelopes[site].facets) {
      const double share = facet.capacity > 0 ? facet.fixed_cost / facet.capacity : 0;
      for (int customer = 0; customer < network_->customer_count(); ++customer) {
        const Load& load = network_->customers[customer];
        const double weight = load.dot(facet.weights);
        if (weight > facet.capacity) continue;
        branch.multipliers[customer] =
            std::min(branch.multipliers[customer],
                     network_->lane(site, customer) + load.dot(facet.rates) + share * weight);
      }
    }
  }
  std::ranges::replace(branch.multipliers, kInfinity, 0.0);
  return branch;
}

double LagrangianRelaxation::evaluate(const std::vector<Status>& statuses,
                                      const std::vector<double>& multipliers, Effort effort) {
  // Under counts, groups and least loads, a fixed cost does not say how far a site is from opening.
  const bool may_skip = effort == Effort::kPromisingSites && !network_->tier.is_coupled() &&
                        !network_->has_least_loads();
  // A large site's value falls by much of what the multipliers have risen since it was priced.
  double rise = 0;
  if (!may_skip) priced_multipliers_ = multipliers;
  for (std::size_t customer = 0; may_skip && customer < priced_multipliers_.size(); ++customer)
    rise += std::max(0.0, multipliers[customer] - priced_multipliers_[customer]);

  due_.clear();
  for (int site = 0; site < network_->site_count(); ++site) {
    if (statuses[site] == Status::kClosed) continue;
    // A site that is far from being opened keeps its last column for a while.
    const bool dormant =
        may_skip && statuses[site] == Status::kFree &&
        openness_[site] < LagrangianTuning::kRarelyOpen &&
        reduced_cost(site) >
            LagrangianTuning::kDormantCost * std::abs(network_->sites[site].fixed_cost) +
                (sizes_[site] >= LagrangianTuning::kLargeSite * total_bulk_ ? rise : 0);
    if (!dormant) due_.push_back(site);
    if (effort != Effort::kCertified) continue;
    for (PriceWindow& window : windows_[site]) window = {.side_share = window.side_share};
  }
  constexpr int kSitesAtOnce = 16;
  const int count = static_cast<int>(due_.size());
  parallel_for(static_cast<int>(pricings_.size()), (count + kSitesAtOnce - 1) / kSitesAtOnce,
               [&](int group, int thread) {
                 for (int index = group * kSitesAtOnce;
                      index < std::min(count, (group + 1) * kSitesAtOnce); ++index) {
                   const int site = due_[index];

                   const int steps = network_->stocked && !network_->refined
                                         ? LagrangianTuning::kStockedKnapsackSteps
                                         : LagrangianTuning::kKnapsackSteps;
                   const bool unlikely = statuses[site] == Status::kFree &&
                                         openness_[site] < LagrangianTuning::kRarelyOpen &&
                                         !(selected_ && opens(site));
                   pricings_[thread].price(site, multipliers.data(), windows_[site],
                                           effort == Effort::kCertified
                                               ? LagrangianTuning::kCertifiedKnapsackSteps
                                           : unlikely ? 0
                                                      : steps,
                                           effort != Effort::kPromisingSites, columns_[site]);
                 }
               });
  const double paid = std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
  for (const int site : due_) values_[site] = columns_[site].cost;
  for (std::size_t site = 0; site < surcharges_.size(); ++site)
    values_[site] = columns_[site].cost + surcharges_[site];
  const double value = selection_.solve({network_->tier, statuses, values_, sizes_, total_bulk_},
                                        effort == Effort::kCertified || network_->refined
                                            ? LagrangianTuning::kCertifiedCoverSteps
                                            : LagrangianTuning::kCoverSteps);
  selected_ = true;
  linear_bound_ = selection_.linear_bound() + paid;
  return paid + value;
}

double LagrangianRelaxation::evaluate(const std::vector<Status>& statuses,
                                      const std::vector<double>& multipliers, int iteration) {
  const bool all = !skips_ || iteration % LagrangianTuning::kFullPricingPeriod == 0;
  return evaluate(statuses, multipliers, all ? Effort::kAllSites : Effort::kPromisingSites);
}

/// Mixes the new subgradient into the direction, and returns the direction's squared length.
double LagrangianRelaxation::deflect(const std::vector<double>& /*multipliers*/, double memory) {
  for (double& component : direction_) component = memory * component + (1 - memory);
  for (int site = 0; site < network_->site_count(); ++site) {
    if (!opens(site)) continue;
    for (const int customer : columns_[site].customers) direction_[customer] -= 1 - memory;
  }
  double length = 0;
  for (std::size_t customer = 0; customer < direction_.size(); ++customer) {
    length += scales_[customer] * direction_[customer] * direction_[customer];
  }
  common_part_ = 0;
  if (!network_->refined || total_bulk_ == 0) return length;
  // Whether too few sites are open shows only in the mean of many noisy components. So all
  // multipliers also move together, by that mean.
  const double mean =
      std::inner_product(direction_.begin(), direction_.end(), network_->bulks.begin(), 0.0) /
      total_bulk_;
  const double total = LagrangianTuning::kCommonStep * mean * network_->customer_count();
  common_part_ = total / total_bulk_;
  return length + total * mean;
}

void LagrangianRelaxation::move(std::vector<double>& multipliers, double stride) const {
  for (std::size_t customer = 0; customer < multipliers.size(); ++customer) {
    multipliers[customer] += stride * scales_[customer] * direction_[customer] +
                             stride * common_part_ * network_->bulks[customer];
  }
}

void LagrangianRelaxation::ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) {
  direction_.assign(branch.multipliers.size(), 0);
  subgradient_ascent(*this, branch, ascent, openness_, deadline);
}

void LagrangianRelaxation::dilate(Branch& branch, int iterations, const Deadline& deadline) {
  int iteration = 0;
  const auto dual = [&](const std::vector<double>& multipliers, std::vector<double>& subgradient) {
    const double value = evaluate(branch.statuses, multipliers, iteration++);
    deflect(multipliers, 0);
    subgradient = direction_;
    return value;
  };
  space_dilation_ascent(dual, branch.multipliers, scales_, iterations, deadline);
  branch.bound = evaluate(branch.statuses, branch.multipliers, 0);
}

void LagrangianRelaxation::reprice(Branch& branch, int iterations, const Deadline& deadline) {
  std::array<std::vector<double>, 3> measures;
  for (const Load& load : network_->customers) {
    measures[0].push_back(load.demand);
    measures[1].push_back(load.variance);
    measures[2].push_back(std::sqrt(load.demand * load.variance));
  }
  for (std::vector<double>& measure : measures) {
    const double sum = std::accumulate(measure.begin(), measure.end(), 1e-300);
    for (double& own : measure) own = LagrangianTuning::kRepricingStep * own / sum;
  }
  const auto at = [&](const std::vector<double>& prices) {
    std::vector<double> multipliers = branch.multipliers;
    for (std::size_t customer = 0; customer < multipliers.size(); ++customer) {
      for (std::size_t which = 0; which < prices.size(); ++which)
        multipliers[customer] += prices[which] * measures[which][customer];
    }
    return multipliers;
  };
  const auto dual = [&](const std::vector<double>& prices, std::vector<double>& subgradient) {
    const double value = evaluate(branch.statuses, at(prices), 0);
    deflect(branch.multipliers, 0);
    subgradient.clear();
    for (const std::vector<double>& measure : measures)
      subgradient.push_back(
          std::inner_product(measure.begin(), measure.end(), direction_.begin(), 0.0));
    return value;
  };
  std::vector<double> prices(measures.size());
  space_dilation_ascent(dual, prices, std::vector(prices.size(), 1.0), iterations, deadline);
  branch.multipliers = at(prices);
}

double LagrangianRelaxation::certify(const Branch& branch) {
  const double value = evaluate(branch.statuses, branch.multipliers, Effort::kCertified);
  double magnitude = 0;
  for (const double multiplier : branch.multipliers) magnitude += std::abs(multiplier);
  for (const int site : due_) {
    if (values_[site] < kInfinity)
      magnitude += std::abs(values_[site]) + std::abs(network_->sites[site].fixed_cost);
  }
  const double rounding = 1e-13 * magnitude;
  linear_bound_ -= rounding;
  return value - rounding;
}

}  // namespace atta::sites
