#include "colonies/sites/bounds/pricing.hpp"

#include <numeric>
#include <utility>

#include "colonies/sites/bounds/lane_kernels.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::sites {
namespace {

/// A load that keeps both of a facet's limits keeps any mixture of them.
Facet surrogate(Facet facet, double side_share) {
  facet.weights = (1 - side_share) * facet.weights + side_share * facet.side_weights;
  return facet;
}

}  // namespace

void Pricing::bind(const Network& network) {
  network_ = &network;
  demands_.clear();
  variances_.clear();
  for (const Load& load : network.customers) {
    demands_.push_back(load.demand);
    variances_.push_back(load.variance);
  }
  found_.resize(network.customers.size());
  heavy_demand_ = PricingTuning::kHeavy * std::accumulate(demands_.begin(), demands_.end(), 0.0) /
                  network.customer_count();
}

void Pricing::price(int site, const double* multipliers, std::span<PriceWindow> windows, int steps,
                    bool all_facets, Column& best) {
  best.cost = kInfinity;
  const auto& facets = network_->envelopes[site].facets;
  // Of many facets, the last winner comes first, since it rules out most of the others.
  const bool screens = network_->refined;
  std::size_t facet =
      screens ? std::ranges::min_element(windows, {}, &PriceWindow::last_cost) - windows.begin()
              : 0;
  for (std::size_t left = facets.size(); left > 0;
       --left, facet = facet + 1 < facets.size() ? facet + 1 : 0) {
    double& cost = windows[facet].last_cost;
    const double lag =
        network_->refined
            ? PricingTuning::kFineFacetLag * std::abs(network_->sites[site].fixed_cost)
            : PricingTuning::kFacetLag * std::abs(facets[facet].fixed_cost);
    if (!all_facets && cost > lag) {
      cost = kInfinity;
      continue;
    }
    if (screens && best.cost < kInfinity) {
      cost = quick_bound(site, surrogate(facets[facet], windows[facet].side_share), multipliers,
                         windows[facet]);
      if (cost >= best.cost) continue;
    }
    price_with_side_limit(site, facets[facet], multipliers, windows[facet], steps, best.cost);
    cost = column_.cost;
    if (column_.cost < best.cost) std::swap(column_, best);
  }
  for (PriceWindow& window : windows)
    window.last_cost = best.cost < kInfinity ? window.last_cost - best.cost : 0;
}

// The mixture moves towards the limit that the column breaks. Each gives a bound, so the dearest
// column counts.
void Pricing::price_with_side_limit(int site, const Facet& facet, const double* multipliers,
                                    PriceWindow& window, int steps, double to_beat) {
  if (facet.side_weights.demand == 0)
    return price_facet(site, facet, multipliers, window, steps, to_beat);
  const bool is_proved = window.reach == kInfinity;
  const int tries = steps == 0  ? 1
                    : is_proved ? PricingTuning::kFirstMixtures
                                : PricingTuning::kMixtures;
  double low = 0;
  double high = 1;
  double share = window.side_share;
  dearest_.cost = -kInfinity;
  for (int tried = 0; tried < tries && dearest_.cost < to_beat; ++tried) {
    if (is_proved) window.reach = kInfinity;
    price_facet(site, surrogate(facet, share), multipliers, window, steps, to_beat);
    Load load;
    for (const int customer : column_.customers) load = load + network_->customers[customer];
    const double own = load.dot(facet.weights) / facet.capacity;
    const double side = load.dot(facet.side_weights) / facet.capacity;
    if (column_.cost > dearest_.cost) std::swap(column_, dearest_);
    if (std::max(own, side) <= 1) break;
    (side > own ? low : high) = share;
    const double stepped = share + PricingTuning::kMixtureStep * (side - own);
    share = stepped > low && stepped < high ? stepped : (low + high) / 2;
  }
  window.side_share = share;
  std::swap(column_, dearest_);
}

// The knapsack's limit goes into the costs, at the price that it had last time. That is its
// capacity, or else its least fill.
double Pricing::quick_bound(int site, const Facet& facet, const double* multipliers,
                            const PriceWindow& window) {
  const bool is_full = window.centre > 0;
  if (!is_full && window.fill_loss == kInfinity) return -kInfinity;
  const double price = is_full ? window.centre : -window.fill_loss / PricingTuning::kWidening;
  const Load& weights = is_full ? facet.weights : facet.fill_weights;
  const Load rates{facet.rates.demand + price * weights.demand,
                   facet.rates.variance + price * weights.variance};
  const double* lanes = network_->lanes(site);
  const int count = find_profitable(
      {multipliers, lanes, demands_.data(), variances_.data(), network_->customer_count()}, rates,
      found_.data());
  double bound = facet.fixed_cost - price * (is_full ? facet.capacity : facet.least_fill);
  for (const int customer : std::span(found_).first(count))
    bound -= multipliers[customer] - lanes[customer] - network_->customers[customer].dot(rates);
  return bound;
}

void Pricing::price_facet(int site, const Facet& facet, const double* multipliers,
                          PriceWindow& window, int steps, double to_beat) {
  const double* lanes = network_->lanes(site);
  const auto at_price = [&](double price) {
    return Load{facet.rates.demand + price * facet.weights.demand,
                facet.rates.variance + price * facet.weights.variance};
  };
  double room = 0;
  for (bool inside = false; !inside; window.reach *= inside ? 1 : 3) {
    const double low = std::max(0.0, window.centre - window.reach);
    const double high = window.centre + window.reach;
    const int count = find_profitable(
        {multipliers, lanes, demands_.data(), variances_.data(), network_->customer_count()},
        at_price(low), found_.data());
    column_.cost = facet.fixed_cost;
    column_.customers.clear();
    items_.clear();
    room = facet.capacity;
    double undecided = 0;
    double heaviest = 0;
    for (const int customer : std::span(found_).first(count)) {
      const Load& load = network_->customers[customer];
      const double profit = multipliers[customer] - lanes[customer] - load.dot(facet.rates);
      const double weight = load.dot(facet.weights);
      if (weight > facet.capacity || profit <= 0) continue;
      if (weight == 0 || profit > high * weight) {
        column_.cost -= profit;
        column_.customers.push_back(customer);
        room -= weight;
      } else {
        items_.push_back({profit, weight, customer});
        undecided += weight;
        if (load.demand > heavy_demand_ && weight > PricingTuning::kHeavyShare * facet.capacity)
          heaviest = std::max(heaviest, weight);
      }
    }
    // A heavy customer comes or goes only in exchange for many others, so the window must hold
    // them.
    inside = room >= heaviest && (low == 0 || undecided > room + heaviest);
  }
  const Knapsack::Result packing = knapsack_.solve(items_, room, steps, column_.cost - to_beat);
  column_.cost -= packing.bound;
  column_.prices = at_price(packing.price);
  for (const Knapsack::Item& item : items_) {
    if (item.packed) column_.customers.push_back(item.id);
  }

  if (packing.price == 0 && facet.least_fill > 0) fill_up(site, facet, multipliers, window);

  window.centre = packing.price;
  window.reach *= items_.size() > PricingTuning::kItemsWanted ? PricingTuning::kNarrowing
                                                              : PricingTuning::kWidening;
  if (packing.price > 0)
    window.reach = std::clamp(window.reach, 1e-4 * packing.price, packing.price);
}

/// Makes a heap of just enough customers, with the dearest on top, from those that lose no more
/// than `dearest` a unit. Returns whether they are enough.
bool Pricing::find_least_losses(int site, const Facet& facet, const double* multipliers,
                                double missing, double dearest) {
  losses_.clear();
  double held = 0;
  const double* lanes = network_->lanes(site);
  for (int customer = 0; customer < network_->customer_count(); ++customer) {
    const Load& load = network_->customers[customer];
    const double loss = load.dot(facet.rates) - (multipliers[customer] - lanes[customer]);
    if (loss > dearest * fill_of(facet, customer) || loss < 0 || fill_of(facet, customer) <= 0 ||
        load.dot(facet.weights) > facet.capacity)
      continue;
    losses_.emplace_back(loss / fill_of(facet, customer), customer);
    std::push_heap(losses_.begin(), losses_.end());
    held += fill_of(facet, customer);
    while (losses_.size() > 1 && held - fill_of(facet, losses_.front().second) >= missing) {
      held -= fill_of(facet, losses_.front().second);
      std::pop_heap(losses_.begin(), losses_.end());
      losses_.pop_back();
    }
    if (held >= missing) dearest = losses_.front().first;
  }
  return held >= missing;
}

// The column holds every profitable customer. Those that lose the least a unit make up the rest.
void Pricing::fill_up(int site, const Facet& facet, const double* multipliers,
                      PriceWindow& window) {
  double missing = facet.least_fill;
  for (const int customer : column_.customers) missing -= fill_of(facet, customer);
  if (missing <= 0) return;
  if (!find_least_losses(site, facet, multipliers, missing, window.fill_loss) &&
      window.fill_loss < kInfinity)
    find_least_losses(site, facet, multipliers, missing, kInfinity);
  window.fill_loss = losses_.empty() ? kInfinity : PricingTuning::kWidening * losses_.front().first;
  std::sort_heap(losses_.begin(), losses_.end());
  for (const auto& [loss, customer] : losses_) {
    column_.cost += loss * std::min(missing, fill_of(facet, customer));
    if (2 * missing > fill_of(facet, customer)) column_.customers.push_back(customer);
    missing -= fill_of(facet, customer);
  }
  // Such a site would pay for more load.
  if (facet.least_fill == network_->sites[site].min_load && !losses_.empty())
    column_.prices.demand -= losses_.back().first;
  if (missing > 1e-9 * facet.least_fill) column_.cost = kInfinity;
}

}  // namespace atta::sites
