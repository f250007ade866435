// `min_open` can make a plan open sites that serve nobody. Those are the cheapest that may, unless
// a Solution's choices end with a list of its own, as that of a user's plan may.
#pragma once

#include <algorithm>

#include "colonies/siting/site_rules.hpp"

namespace atta {

/// The list is the sites, their number, and this. No other choices end so.
inline constexpr std::int32_t kIdleSitesMark = std::numeric_limits<std::int32_t>::min() + 1;

inline void state_idle_sites(std::vector<std::int32_t>& choices, std::span<const int> sites) {
  choices.insert(choices.end(), sites.begin(), sites.end());
  choices.insert(choices.end(), {static_cast<std::int32_t>(sites.size()), kIdleSitesMark});
}

/// Choices with their list split off.
struct StatedChoices {
  std::span<const std::int32_t> decisions;
  std::optional<std::span<const std::int32_t>> idle_sites;

  explicit StatedChoices(std::span<const std::int32_t> choices) : decisions(choices) {
    if (choices.size() < 2 || choices.back() != kIdleSitesMark) return;
    const auto rest = choices.first(choices.size() - 2);
    const auto count = std::clamp<std::ptrdiff_t>(choices[rest.size()], 0, std::ssize(rest));
    decisions = rest.first(rest.size() - count);
    idle_sites = rest.last(count);
  }

  /// Adds the forced and idle sites of a tier, whose first site has that number, to those in use.
  void complete(const Tier& tier, int first, std::span<std::uint8_t> open) const {
    if (!idle_sites) return tier.complete(open);
    for (int site = 0; site < tier.size(); ++site) {
      if (tier.sites[site].status == Status::kOpen) open[site] = 1;
    }
    for (const int site : *idle_sites) {
      if (site >= first && site < first + tier.size()) open[site - first] = 1;
    }
  }
};

}  // namespace atta
