#include "colonies/siting/site_selection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/core/solution.hpp"

namespace atta {

double SiteSelection::solve(const Task& task, int steps) {
  open_.assign(task.values.size(), 0);
  reduced_costs_.assign(task.values.size(), kInfinity);
  linear_bound_ = kInfinity;
  for (int site = 0; site < task.tier.size(); ++site) {
    if (task.statuses[site] == Status::kOpen && task.values[site] == kInfinity) return kInfinity;
  }
  return task.tier.is_coupled() ? solve_coupled(task, steps) : solve_uncoupled(task, steps);
}

// Opens all sites, then closes the dearest that the spare capacity allows.
double SiteSelection::solve_uncoupled(const Task& task, int steps) {
  double value = 0;
  double spare = -task.need;
  closable_.clear();
  for (int site = 0; site < task.tier.size(); ++site) {
    if (task.statuses[site] == Status::kClosed || task.values[site] == kInfinity) continue;
    open_[site] = 1;
    value += task.values[site];
    spare += task.sizes[site];
    if (task.statuses[site] == Status::kFree && task.values[site] > 0)
      closable_.push_back({task.values[site], task.sizes[site], site});
  }
  if (spare < 0) return kInfinity;
  const Knapsack::Result saving = knapsack_.solve(closable_, with_tolerance(spare), steps);
  for (const Knapsack::Item& item : closable_) open_[item.id] = item.packed ? 0 : 1;
  for (int site = 0; site < task.tier.size(); ++site)
    reduced_costs_[site] = task.values[site] - saving.price * task.sizes[site];
  linear_bound_ = value - saving.linear_bound;
  return value - saving.bound;
}

// With a price on size, groups and counts form a matroid, which a greedy choice solves. Newton's
// method finds the best price, and a search over the least reduced costs then closes the gap.
double SiteSelection::solve_coupled(const Task& task, int steps) {
  if (!gather_units(task)) return kInfinity;
  Totals small = choose_greedily(task, 1, 0);
  double price = 0;
  if (small.size >= task.need) {
    keep_greedy_choice(small);
  } else {
    Totals large = choose_greedily(task, 0, 1);
    if (large.size < task.need) return kInfinity;
    keep_greedy_choice(large);
    constexpr int kMostRounds = 40;
    for (int round = 0; round < kMostRounds; ++round) {
      price = std::max(0.0, (large.value - small.value) / (large.size - small.size));
      const Totals between = choose_greedily(task, 1, price);
      if (between.size >= task.need && between.value < best_value_) keep_greedy_choice(between);
      const double gain = small.value - between.value - price * (small.size - between.size);
      if (gain <= 1e-12 * (std::abs(small.value) + price * small.size)) break;
      (between.size < task.need ? small : large) = between;
    }
  }
  price_choices(task, price);

  Totals totals = forced_;
  current_.clear();
  for (const Choice& choice : base_) {
    current_.push_back(choice.site);
    if (choice.site < 0) continue;
    totals = {totals.value + task.values[choice.site], totals.size + task.sizes[choice.site],
              totals.count + 1};
  }
  steps_left_ = steps;
  search(task, 0, 0, totals);
  for (const int site : best_) {
    if (site >= 0) open_[site] = 1;
  }
  return steps_left_ > 0 ? best_value_ : linear_bound_;
}

/// Opens the forced sites, and numbers the groups that are left. False if the rules cannot hold.
bool SiteSelection::gather_units(const Task& task) {
  constexpr int kUnseen = -2;
  const Tier& tier = task.tier;
  std::vector<int> group_units(tier.groups.size(), kUnseen);
  forced_ = {};
  for (int site = 0; site < tier.size(); ++site) {
    if (task.statuses[site] != Status::kOpen) continue;
    const int group = tier.sites[site].group;
    if (group >= 0 && std::exchange(group_units[group], -1) != kUnseen) return false;
    open_[site] = 1;
    forced_ = {forced_.value + task.values[site], forced_.size + task.sizes[site],
               forced_.count + 1};
  }
  int units = 0;
  unit_of_.assign(tier.sites.size(), -1);
  for (int site = 0; site < tier.size(); ++site) {
    if (task.statuses[site] != Status::kFree || task.values[site] == kInfinity) continue;
    const int group = tier.sites[site].group;
    if (group >= 0 && group_units[group] == kUnseen) group_units[group] = units++;
    unit_of_[site] = group >= 0 ? group_units[group] : units++;
  }
  base_.resize(units);
  fewest_ = std::max(0, tier.min_open - forced_.count);
  most_ = std::min(units, tier.max_open - forced_.count);
  return fewest_ <= most_;
}

/// Minimises the weighted values less the priced sizes. The chosen sites are left in `greedy_`, and
/// the multiplier of the count that binds in `count_price_`.
SiteSelection::Totals SiteSelection::choose_greedily(const Task& task, double value_weight,
                                                     double size_price) {
  greedy_.assign(base_.size(), {kInfinity});
  for (int site = 0; site < task.tier.size(); ++site) {
    const int unit = unit_of_[site];
    if (unit < 0) continue;
    const double cost = value_weight * task.values[site] - size_price * task.sizes[site];
    if (cost < greedy_[unit].reduced_cost) greedy_[unit] = {cost, unit, site};
  }
  const int wanted = static_cast<int>(
      std::ranges::count_if(greedy_, [](const Choice& own) { return own.reduced_cost < 0; }));
  const int count = std::clamp(wanted, fewest_, most_);
  const auto end = greedy_.begin() + count;
  std::nth_element(greedy_.begin(), end, greedy_.end());
  count_price_ = 0;
  if (count != wanted) {
    // Any price between the last that is taken and the first that is not would do.
    double last = count > 0 ? std::max_element(greedy_.begin(), end)->reduced_cost : -kInfinity;
    double next = end != greedy_.end() ? end->reduced_cost : kInfinity;
    if (count == 0) last = next - 1;
    if (end == greedy_.end()) next = last + 1;
    count_price_ = -(last + next) / 2;
  }
  greedy_.resize(count);
  // The order of nth_element differs between libraries, and the sums must not.
  std::ranges::sort(greedy_, {}, &Choice::site);
  Totals totals = forced_;
  for (const Choice& choice : greedy_) {
    totals = {totals.value + task.values[choice.site], totals.size + task.sizes[choice.site],
              totals.count + 1};
  }
  return totals;
}

void SiteSelection::keep_greedy_choice(const Totals& totals) {
  best_value_ = totals.value;
  best_.clear();
  for (const Choice& choice : greedy_) best_.push_back(choice.site);
}

/// Each unit's best choice at these prices, what each other choice adds, and the bound.
void SiteSelection::price_choices(const Task& task, double size_price) {
  const auto reduced = [&](int site) {
    return task.values[site] - size_price * task.sizes[site] + count_price_;
  };
  for (int unit = 0; unit < std::ssize(base_); ++unit) base_[unit] = {0, unit, -1};
  for (int site = 0; site < task.tier.size(); ++site) {
    const int unit = unit_of_[site];
    if (unit >= 0 && reduced(site) < base_[unit].reduced_cost)
      base_[unit] = {reduced(site), unit, site};
  }
  linear_bound_ = forced_.value + size_price * (task.need - forced_.size) -
                  count_price_ * (count_price_ > 0 ? most_ : fewest_);
  deviations_.clear();
  for (const Choice& choice : base_) {
    linear_bound_ += choice.reduced_cost;
    if (choice.site < 0) continue;
    deviations_.push_back({-choice.reduced_cost, choice.unit, -1});
    reduced_costs_[choice.site] = choice.reduced_cost;
  }
  for (int site = 0; site < task.tier.size(); ++site) {
    if (unit_of_[site] < 0 || base_[unit_of_[site]].site == site) continue;
    const Choice& base = base_[unit_of_[site]];
    const double extra = reduced(site) - base.reduced_cost;
    deviations_.push_back({extra, base.unit, site});
    reduced_costs_[site] = extra;
    if (base.site >= 0) reduced_costs_[base.site] = std::max(reduced_costs_[base.site], -extra);
  }
  std::erase_if(deviations_,
                [&](const Choice& own) { return linear_bound_ + own.reduced_cost >= best_value_; });
  std::sort(deviations_.begin(), deviations_.end());
}

void SiteSelection::search(const Task& task, std::size_t first, double extra,
                           const Totals& totals) {
  const int chosen = totals.count - forced_.count;
  if (totals.size >= task.need && chosen >= fewest_ && chosen <= most_ &&
      totals.value < best_value_) {
    best_value_ = totals.value;
    best_ = current_;
  }
  for (std::size_t index = first; index < deviations_.size(); ++index) {
    const auto [cost, unit, site] = deviations_[index];
    if (linear_bound_ + extra + cost >= best_value_ || --steps_left_ <= 0) return;
    const int base = base_[unit].site;
    if (current_[unit] != base) continue;
    Totals changed = totals;
    for (const auto& [own, sign] : {std::pair(base, -1), std::pair(site, 1)}) {
      if (own < 0) continue;
      changed = {changed.value + sign * task.values[own], changed.size + sign * task.sizes[own],
                 changed.count + sign};
    }
    current_[unit] = site;
    search(task, index + 1, extra + cost, changed);
    current_[unit] = base;
  }
}

}  // namespace atta
