#include "colonies/siting/site_rules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "colonies/core/error.hpp"

namespace atta {
namespace {

int count_open(std::span<const std::uint8_t> open) {
  return static_cast<int>(std::ssize(open) - std::ranges::count(open, 0));
}

bool falls_short(double load, double least) { return with_tolerance(load) < least; }

/// The capacity of each site that may open, or of a group the largest; largest first.
std::vector<double> usable_capacities(const Tier& tier, std::span<const double> capacities) {
  std::vector<double> usable;
  std::vector<int> places(tier.groups.size(), -1);
  for (int index = 0; index < tier.size(); ++index) {
    const Tier::Site& site = tier.sites[index];
    if (site.status == Status::kClosed || falls_short(capacities[index], site.min_load)) continue;
    if (site.group >= 0 && places[site.group] >= 0) {
      usable[places[site.group]] = std::max(usable[places[site.group]], capacities[index]);
      continue;
    }
    if (site.group >= 0) places[site.group] = static_cast<int>(usable.size());
    usable.push_back(capacities[index]);
  }
  std::sort(usable.rbegin(), usable.rend());
  return usable;
}

std::string forced_sites_obstacle(const Tier& tier, std::span<const double> capacities,
                                  double demand, const Tier::Namer& name) {
  std::vector<int> holders(tier.groups.size(), -1);
  int forced = 0;
  double least_load = 0;
  for (int index = 0; index < tier.size(); ++index) {
    const Tier::Site& site = tier.sites[index];
    if (site.status != Status::kOpen) continue;
    ++forced;
    least_load += site.min_load;
    if (falls_short(capacities[index], site.min_load)) {
      return fmt::format("{} must be open, but its min_load is {:.12g} and it can carry {:.12g}",
                         name(index), site.min_load, capacities[index]);
    }
    if (site.group < 0) continue;
    if (const int rival = std::exchange(holders[site.group], index); rival >= 0) {
      return fmt::format("{} and {} must both be open, but are of the one group '{}'", name(rival),
                         name(index), tier.groups[site.group]);
    }
  }
  if (forced > tier.max_open)
    return fmt::format("{} sites must be open, but max_open is {}", forced, tier.max_open);
  if (!falls_short(demand, least_load)) return {};
  return fmt::format(
      "the sites that must be open have a min_load of {:.12g} in all, but the demand is {:.12g}",
      least_load, demand);
}

}  // namespace

const SiteRule& SiteRules::of(int site) const {
  static const SiteRule kNone;
  return sites.empty() ? kNone : sites[site];
}

bool SiteRules::has_handling_costs() const {
  return std::ranges::any_of(sites, [](const SiteRule& site) { return site.unit_cost != 0; });
}

std::vector<std::string> SiteRules::in_use() const {
  std::vector<std::string> names;
  for (const char* rule : {"status", "min_load", "group"}) {
    if (without(rule).sites != sites) names.emplace_back(rule);
  }
  if (min_open.value_or(0) > 0) names.emplace_back("min_open");
  if (max_open) names.emplace_back("max_open");
  return names;
}

SiteRules SiteRules::without(const std::string& rule) const {
  SiteRules rest = *this;
  for (SiteRule& site : rest.sites) {
    if (rule == "status") site.status = Status::kFree;
    if (rule == "min_load") site.min_load = 0;
    if (rule == "group") site.group.clear();
  }
  if (rule == "min_open") rest.min_open.reset();
  if (rule == "max_open") rest.max_open.reset();
  return rest;
}

void SiteRules::validate(int site_count) const {
  if (!sites.empty() && std::ssize(sites) != site_count)
    throw InputError(fmt::format("there are rules for {} of {} sites", sites.size(), site_count));
  if (std::min(min_open.value_or(0), max_open.value_or(0)) < 0)
    throw InputError("min_open and max_open must not be negative");
}

void SiteRules::refuse_for(const std::string& algorithm,
                           const std::vector<std::string>& others) const {
  std::vector<std::string> names = without("status").in_use();
  names.insert(names.end(), others.begin(), others.end());
  if (names.empty()) return;
  throw InputError(fmt::format("the algorithm '{}' cannot honour {}; the default, 'colony', can",
                               algorithm, fmt::join(names, ", ")));
}

Tier Tier::of(const SiteRules& rules, int first, std::span<const double> fixed_costs,
              bool counted) {
  Tier tier;
  std::map<std::string, int> numbers;
  for (const double fixed_cost : fixed_costs) {
    const SiteRule& rule = rules.of(first + tier.size());
    Site& site = tier.sites.emplace_back(Site{rule.status, fixed_cost, rule.min_load});
    if (rule.group.empty()) continue;
    const auto [entry, is_new] = numbers.try_emplace(rule.group, tier.groups.size());
    if (is_new) tier.groups.push_back(rule.group);
    site.group = entry->second;
  }
  if (counted) {
    tier.min_open = std::min(rules.min_open.value_or(0), kNoLimit);
    tier.max_open = std::min(rules.max_open.value_or(kNoLimit), kNoLimit);
  }
  return tier;
}

void Tier::complete(std::span<std::uint8_t> open) const {
  for (int site = 0; site < size(); ++site) {
    if (sites[site].status == Status::kOpen) open[site] = 1;
  }
  int missing = min_open > 0 ? min_open - count_open(open) : 0;
  if (missing <= 0) return;
  std::vector<bool> taken(groups.size());
  std::vector<std::pair<double, int>> idle;
  for (int index = 0; index < size(); ++index) {
    const Site& site = sites[index];
    if (open[index] != 0) {
      if (site.group >= 0) taken[site.group] = true;
    } else if (site.status == Status::kFree && site.min_load == 0) {
      idle.emplace_back(site.fixed_cost, index);
    }
  }
  std::sort(idle.begin(), idle.end());
  for (const auto& [cost, index] : idle) {
    const int group = sites[index].group;
    if (group >= 0 && taken[group]) continue;
    if (group >= 0) taken[group] = true;
    open[index] = 1;
    if (--missing == 0) return;
  }
}

bool Tier::try_to_open(std::span<Status> statuses, int site) const {
  int others = 0;
  for (int other = 0; other < size(); ++other) {
    if (other == site || statuses[other] != Status::kOpen) continue;
    if (sites[site].group >= 0 && sites[other].group == sites[site].group) return false;
    ++others;
  }
  if (others >= max_open) return false;
  statuses[site] = Status::kOpen;
  return true;
}

bool Tier::allows(std::span<const std::uint8_t> open) const {
  std::vector<int> members(groups.size());
  for (int index = 0; index < size(); ++index) {
    const Site& site = sites[index];
    if (site.status == (open[index] != 0 ? Status::kClosed : Status::kOpen)) return false;
    if (open[index] != 0 && site.group >= 0 && ++members[site.group] > 1) return false;
  }
  const int count = count_open(open);
  return count >= min_open && count <= max_open;
}

std::vector<std::string> Tier::violations(std::span<const std::uint8_t> open,
                                          std::span<const double> loads, const Namer& name) const {
  std::vector<std::string> faults;
  std::vector<std::vector<std::string>> members(groups.size());
  for (int index = 0; index < size(); ++index) {
    const Site& site = sites[index];
    if (open[index] == 0) continue;
    if (site.status == Status::kClosed)
      faults.push_back(fmt::format("{} must stay closed, but is in use", name(index)));
    if (falls_short(loads[index], site.min_load)) {
      faults.push_back(fmt::format("{} has a load of {:.12g} and a min_load of {:.12g}",
                                   name(index), loads[index], site.min_load));
    }
    if (site.group >= 0) members[site.group].push_back(name(index));
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (members[group].size() < 2) continue;
    faults.push_back(fmt::format("{} are open, but only one site of the group '{}' may be",
                                 fmt::join(members[group], " and "), groups[group]));
  }
  const int count = count_open(open);
  if (count < min_open)
    faults.push_back(fmt::format("min_open is {}, but the plan opens {}", min_open, count));
  if (count > max_open)
    faults.push_back(fmt::format("max_open is {}, but the plan opens {}", max_open, count));
  return faults;
}

std::string Tier::obstacle(std::span<const double> capacities, double need, double demand,
                           const Namer& name) const {
  if (min_open > max_open)
    return fmt::format("min_open is {}, which is above the max_open of {}", min_open, max_open);
  if (std::string reason = forced_sites_obstacle(*this, capacities, demand, name); !reason.empty())
    return reason;
  const std::vector<double> usable = usable_capacities(*this, capacities);
  if (std::ssize(usable) < min_open)
    return fmt::format("min_open is {}, but at most {} can open", min_open, usable.size());
  const auto most = std::min<std::ptrdiff_t>(max_open, std::ssize(usable));
  const double held = std::accumulate(usable.begin(), usable.begin() + most, 0.0);
  if (!falls_short(held, need) || (most == std::ssize(usable) && groups.empty())) return {};
  const bool by_count = !falls_short(std::accumulate(usable.begin(), usable.end(), 0.0), need);
  if (!by_count && groups.empty()) return {};
  return fmt::format(
      "with {}, the sites hold at most {:.12g} of a demand of {:.12g}",
      by_count ? fmt::format("a max_open of {}", max_open) : "one site of each group", held, need);
}

}  // namespace atta
