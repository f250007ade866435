// Random mixes of the site rules, and what they mean, by none of the solver's code.
#pragma once

#include <algorithm>
#include <set>
#include <span>

#include "colonies/core/random.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::test {

/// Each rule is on in about a third of the mixes. The counts are for `counted` sites.
inline SiteRules random_rules(int sites, int counted, int most_load, Random& random) {
  const auto sometimes = [&] { return random.below(3) == 0; };
  SiteRules rules{std::vector<SiteRule>(sites)};
  const auto draw = [&](const auto& change) {
    if (sometimes()) std::ranges::for_each(rules.sites, change);
  };
  draw([&](SiteRule& rule) {
    if (sometimes()) rule.status = random.below(2) == 0 ? Status::kOpen : Status::kClosed;
  });
  draw([&](SiteRule& rule) { rule.unit_cost = random.below(6); });
  draw([&](SiteRule& rule) { rule.min_load = random.below(2) * random.below(most_load + 1); });
  draw([&](SiteRule& rule) { rule.group = std::array{"", "a", "a", "b"}[random.below(4)]; });
  if (sometimes()) rules.min_open = random.below(counted + 1);
  if (sometimes()) rules.max_open = std::max(rules.min_open.value_or(0), 1 + random.below(counted));
  return rules;
}

struct SiteUse {
  SiteRule rule;
  double fixed_cost = 0;
  double load = 0;
  bool used = false;
};

/// The least opening and handling cost over all sets of open sites that keep the rules.
inline double least_site_cost(std::span<const SiteUse> sites, int min_open, int max_open) {
  double least = kInfinity;
  for (unsigned set = 0; set < 1U << sites.size(); ++set) {
    double cost = 0;
    int open = 0;
    std::set<std::string> groups;
    for (std::size_t site = 0; site < sites.size() && cost < kInfinity; ++site) {
      const auto& [rule, fixed_cost, load, used] = sites[site];
      if ((set >> site & 1U) == 0) {
        if (used || rule.status == Status::kOpen) cost = kInfinity;
        continue;
      }
      ++open;
      cost += fixed_cost + rule.unit_cost * load;
      if (rule.status == Status::kClosed || load < rule.min_load - 1e-9 ||
          (!rule.group.empty() && !groups.insert(rule.group).second))
        cost = kInfinity;
    }
    if (open >= min_open && open <= max_open) least = std::min(least, cost);
  }
  return least;
}

}  // namespace atta::test
