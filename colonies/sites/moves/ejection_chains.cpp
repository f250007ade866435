#include "colonies/sites/moves/ejection_chains.hpp"

#include <utility>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {

bool EjectionChains::start(const Network& network, const LagrangianRelaxation& relaxation,
                           int breadth, double margin, Random& random) {
  network_ = &network;
  has_least_loads_ = network.has_least_loads();
  best_.clear();
  best_cost_ = kInfinity;
  cost_ = excess_ = 0;
  open_.clear();
  overflowing_.clear();
  states_.resize(network.sites.size());
  for (int site = 0; site < network.site_count(); ++site) {
    if (relaxation.opens(site)) open_.push_back(site);
    states_[site].load = {};
    states_[site].load_cost = {};
    states_[site].shifts.clear();
    states_[site].entrants.clear();
    linearise(network.sites[site], states_[site]);
  }
  for (const int site : open_) {
    if (network.sites[site].min_load > 0) set_load(site, {});
  }
  choose_lanes(relaxation, breadth, margin);

  assignment_.assign(network.customers.size(), -1);
  random.shuffle(open_);
  for (const int site : open_) {
    for (const int customer : relaxation.column(site).customers) assignment_[customer] = site;
  }
  double demand = 0;
  double magnitude = 0;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    if (first_lane_[customer] == first_lane_[customer + 1]) return false;
    const int site =
        assignment_[customer] >= 0 ? assignment_[customer] : lanes_[first_lane_[customer]];
    place(customer, site);
    demand += network.customers[customer].demand;
    magnitude += std::abs(network.lane(site, customer));
  }
  for (const int site : open_) magnitude += std::abs(states_[site].load_cost.cost);
  const double typical_price = magnitude > 0 && demand > 0 ? magnitude / demand : 1;
  least_price_ = EjectionChainTuning::kLeastPenalty * typical_price;
  noise_ = 1e-12 * magnitude;
  least_excess_ = excess_;
  for (const int site : open_)
    states_[site].price = (typical_price + std::abs(relaxation.column(site).prices.demand)) / 2;
  return true;
}

double EjectionChains::reduced_cost(const LagrangianRelaxation& relaxation, int site,
                                    int customer) const {
  const Load& load = network_->customers[customer];
  if (load.demand > network_->envelopes[site].most_demand) return kInfinity;
  return network_->lane(site, customer) + load.dot(relaxation.column(site).prices);
}

EjectionChains::Regret EjectionChains::per_unit(double regret, int site, int customer) const {
  return {regret / (network_->customers[customer].demand + 1e-9), keyed_bits(site + 1, customer)};
}

void EjectionChains::choose_lanes(const LagrangianRelaxation& relaxation, int breadth,
                                  double margin) {
  lanes_.clear();
  first_lane_.assign(1, 0);
  const std::vector<Regret> reaches = network_->stocked || has_least_loads_ || margin == kInfinity
                                          ? site_reaches(relaxation, breadth)
                                          : std::vector(states_.size(), Regret{-kInfinity, 0});
  std::vector<std::pair<double, int>> ranked;
  for (int customer = 0; customer < network_->customer_count(); ++customer) {
    ranked.clear();
    for (const int site : open_) {
      if (const double cost = reduced_cost(relaxation, site, customer); cost < kInfinity)
        ranked.emplace_back(cost, site);
    }
    const auto kept = std::min<std::ptrdiff_t>(breadth, std::ssize(ranked));
    std::partial_sort(ranked.begin(), ranked.begin() + kept, ranked.end());
    for (int rank = 0; rank < std::ssize(ranked); ++rank) {
      const auto [cost, site] = ranked[rank];
      const double regret = cost - ranked.front().first;
      if (regret <= margin && (rank < kept || per_unit(regret, site, customer) <= reaches[site])) {
        lanes_.push_back(site);
        if (network_->sites[site].min_load > 0) states_[site].entrants.push_back(customer);
      }
    }
    first_lane_.push_back(static_cast<int>(lanes_.size()));
  }
}

// Where lanes are cheap, all customers prefer the same few sites, and the others could not fill up.
// So each site also draws customers, up to a regret per unit that lets in a few times its column.
std::vector<EjectionChains::Regret> EjectionChains::site_reaches(
    const LagrangianRelaxation& relaxation, int breadth) const {
  const int n = network_->customer_count();
  std::vector<double> least(n, kInfinity);
  for (const int site : open_) {
    for (int customer = 0; customer < n; ++customer)
      least[customer] = std::min(least[customer], reduced_cost(relaxation, site, customer));
  }
  std::vector<Regret> reaches(states_.size());
  std::vector<Regret> regrets(n);
  for (const int site : open_) {
    for (int customer = 0; customer < n; ++customer) {
      const double cost = reduced_cost(relaxation, site, customer);
      regrets[customer] =
          per_unit(cost == kInfinity ? cost : cost - least[customer], site, customer);
    }
    const auto drawn = std::min<std::ptrdiff_t>(
        n - 1, breadth * (std::ssize(relaxation.column(site).customers) + 1) / 2);
    std::nth_element(regrets.begin(), regrets.begin() + drawn, regrets.end());
    reaches[site] = regrets[drawn];
  }
  return reaches;
}

void EjectionChains::search(int steps, Random& random, const Deadline& deadline) {
  for (int done = 0; done < steps && (done % 256 != 255 || !deadline.expired()); ++done) {
    if (overflowing_.empty() && cost_ < best_cost_ - noise_) {
      best_cost_ = cost_;
      best_ = assignment_;
    }
    step(random);
    least_excess_ = std::min(least_excess_, excess_);
  }
}

double EjectionChains::step(Random& random) {
  ++step_;
  const auto& sites =
      !overflowing_.empty() && random.uniform() < EjectionChainTuning::kShareAtOverflows
          ? overflowing_
          : open_;
  const int site = sites[random.below(static_cast<int>(sites.size()))];
  const Chain chain =
      states_[site].spare < 0 ? best_chain_into(site, random) : best_chain(site, random);
  if (const double change = chain.first != nullptr ? change_of(chain) : 0; change < -noise_) {
    const Shift first = *chain.first;
    if (chain.second != nullptr) move(chain.second->customer, chain.second->site);
    move(first.customer, first.site);
    return change;
  }
  const auto reprice = [&](int where, double most_change) {
    double& price = states_[where].price;
    price =
        std::clamp(price * (1 + most_change * random.uniform()), least_price_, 1e12 * least_price_);
  };
  if (overflowing_.empty()) {
    for (const int other : open_) reprice(other, -EjectionChainTuning::kFeasiblePenaltyFall);
  } else {
    reprice(site, states_[site].load_cost.excess > 0 ? EjectionChainTuning::kPenaltyRise
                                                     : -EjectionChainTuning::kPenaltyFall);
  }
  return 0;
}

/// By the sites' estimates, among those that start with a few of the site's shifts.
EjectionChains::Chain EjectionChains::best_chain(int site, Random& random) {
  Chain best{-noise_};
  const SiteState& own = states_[site];
  const int shifts = static_cast<int>(own.shifts.size());
  const int start = random.below(shifts);
  for (int tried = 0; tried < std::min(shifts, EjectionChainTuning::kShiftsTried); ++tried) {
    const Shift& first = own.shifts[start + tried - (start + tried < shifts ? 0 : shifts)];
    if (has_least_loads_ || own.per_order > 0) {
      try_chains_from<true>(site, first, best);
    } else {
      try_chains_from<false>(site, first, best);
    }
  }
  return best;
}

/// Among those whose first shift brings one of a few customers to a site that is short of load.
EjectionChains::Chain EjectionChains::best_chain_into(int site, Random& random) {
  Chain best{-noise_};
  const std::vector<int>& entrants = states_[site].entrants;
  entries_.resize(EjectionChainTuning::kShiftsTried);
  for (int tried = 0; tried < EjectionChainTuning::kShiftsTried && !entrants.empty(); ++tried) {
    const int customer = entrants[random.below(static_cast<int>(entrants.size()))];
    const int from = assignment_[customer];
    if (from == site) continue;
    Shift& first = entries_[tried];
    first = {customer, site, network_->lane(site, customer) - network_->lane(from, customer),
             network_->customers[customer]};
    try_chains_from<true>(from, first, best);
  }
  return best;
}

template <bool kDemandLimits>
void EjectionChains::try_chains_from(int site, const Shift& first, Chain& best) {
  const SiteState& own = states_[site];
  SiteState& next = states_[first.site];
  const double departure = own.estimate<kDemandLimits>(Load{} - first.load);
  const double alone = first.cost + departure + next.estimate<kDemandLimits>(first.load);
  if (alone < best.change) best = {alone, &first, nullptr, site};
  if (std::exchange(next.arrivals_at, step_) != step_) {
    for (Shift& shift : next.shifts)
      shift.arrival = shift.cost + states_[shift.site].estimate<kDemandLimits>(shift.load);
  }
  for (const Shift& second : next.shifts) {
    const Load gained = first.load - second.load;
    const double rest = second.site == site
                            ? second.cost + own.estimate<kDemandLimits>(Load{} - gained)
                            : second.arrival + departure;
    const double change = first.cost + rest + next.estimate<kDemandLimits>(gained);
    if (change < best.change) best = {change, &first, &second, site};
  }
}

double EjectionChains::change_of(const Chain& chain) const {
  const int site = chain.site;
  const auto at = [&](int where, const Load& load) {
    const SiteState& state = states_[where];
    const LoadCost after =
        estimated_load_cost(network_->sites[where], state.load + load, network_->stocked);
    return after.cost - state.load_cost.cost +
           state.price * (after.excess - state.load_cost.excess);
  };
  const Shift& first = *chain.first;
  const Shift second = chain.second != nullptr ? *chain.second : Shift{0, site, 0, {}};
  const double change = first.cost + second.cost + at(first.site, first.load - second.load);
  if (second.site == site) return change + at(site, second.load - first.load);
  return change + at(site, Load{} - first.load) + at(second.site, second.load);
}

void EjectionChains::move(int customer, int site) {
  const int old = assignment_[customer];
  std::erase_if(states_[old].shifts,
                [&](const Shift& shift) { return shift.customer == customer; });
  cost_ -= network_->lane(old, customer);
  set_load(old, states_[old].load - network_->customers[customer]);
  place(customer, site);
}

void EjectionChains::place(int customer, int site) {
  const Load& load = network_->customers[customer];
  const double cost = network_->lane(site, customer);
  assignment_[customer] = site;
  cost_ += cost;
  set_load(site, states_[site].load + load);
  for (int lane = first_lane_[customer]; lane < first_lane_[customer + 1]; ++lane) {
    const int other = lanes_[lane];
    if (other != site)
      states_[site].shifts.push_back(
          {customer, other, network_->lane(other, customer) - cost, load});
  }
}

void EjectionChains::set_load(int site, const Load& load) {
  SiteState& state = states_[site];
  const LoadCost before = std::exchange(
      state.load_cost, estimated_load_cost(network_->sites[site], load, network_->stocked));
  state.load = load;
  linearise(network_->sites[site], state);
  cost_ += state.load_cost.cost - before.cost;
  excess_ += state.load_cost.excess - before.excess;
  if (before.excess > 0 && state.load_cost.excess == 0) std::erase(overflowing_, site);
  if (before.excess == 0 && state.load_cost.excess > 0) overflowing_.push_back(site);
}

void EjectionChains::linearise(const RuledSite& site, SiteState& state) const {
  const Load& load = state.load;
  state.spare = site.min_load > 0 ? with_tolerance(load.demand) - site.min_load : kInfinity;
  if (!network_->stocked) {
    state.rates = {};
    state.per_order = 0;
    state.weights = {1, 0};
    state.room = with_tolerance(site.capacity) - load.demand;
    return;
  }

  const Policy here = site.estimate(load);
  const bool is_real = site.stocking.model == StockModel::kReal;
  state.per_order = is_real ? site.stocking.review_period : 0;
  state.order_room = is_real ? -here.order_excess / state.per_order : 0;
  const auto overflow = [&](const Policy& policy) {
    return is_real ? policy.capacity_excess : std::max(policy.capacity_excess, policy.order_excess);
  };
  const auto slopes = [&](const Load& step, double Load::*part) {
    const Policy there = site.estimate(load - step);
    state.rates.*part = (state.load_cost.cost - there.cycle_cost - there.safety_cost) / step.*part;
    state.weights.*part = (overflow(here) - overflow(there)) / step.*part;
  };
  slopes({load.demand > 1e-6 ? 0.02 * load.demand : -1, 0}, &Load::demand);
  slopes({0, load.variance > 1e-6 ? 0.02 * load.variance : -1}, &Load::variance);
  state.room = -overflow(here);
}

int EjectionChains::most_starved() const {
  std::pair worst{0.0, -1};
  for (const int site : overflowing_) {
    const double excess = states_[site].load_cost.excess;
    worst = std::max(worst, {excess, states_[site].spare < 0 ? site : -1});
  }
  return worst.second;
}

double EjectionChains::overflow() const {
  double loads = 1e-9;
  for (const int site : open_) loads += network_->sites[site].bulk(states_[site].load);
  return least_excess_ * open_count() / loads;
}

double EjectionChains::penalised_cost() const {
  double sum = cost_;
  for (const int site : overflowing_) sum += states_[site].price * states_[site].load_cost.excess;
  return sum;
}

}  // namespace atta::sites
