#include "colonies/network/planning/site_levels.hpp"
#include <algorithm>
#include <numeric>
#include "colonies/network/model/site_limits.hpp"

namespace atta::network {
namespace {

Siting::Level level_of(const Network& network, const std::vector<int>& sites,
                       std::span<const SiteLimit> covers) {
  Siting::Level level{{{}, network.tier().groups}, std::vector<double>(sites.size())};
  for (const int site : sites) level.tier.sites.push_back(network.tier().sites[site]);
  for (const SiteCount& count : network.counts()) {
    if (std::ranges::includes(sites, count.sites))
      level.tier.min_open = std::max(level.tier.min_open, count.min_open);
    if (std::ranges::includes(count.sites, sites))
      level.tier.max_open = std::min(level.tier.max_open, count.max_open);
  }
  double tightest = 0;
  for (const SiteLimit& cover : covers) {
    std::vector<double> sizes;
    for (const int site : sites) sizes.push_back(cover.amounts[site]);
    const double own = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const double need =
        cover.least - (std::accumulate(cover.amounts.begin(), cover.amounts.end(), 0.0) - own);
    if (cover.least <= 0 || need <= tightest * own) continue;
    tightest = need / own;
    level.sizes = std::move(sizes);
    level.need = need;
  }
  return level;
}

}  // namespace

std::vector<int> siting_order(const Network& network) {
  std::vector<int> sites(network.sites());
  std::iota(sites.begin(), sites.end(), 0);
  std::stable_partition(sites.begin(), sites.end(),
                        [&](int site) -> bool { return network.delivers()[site]; });
  return sites;
}

std::vector<Siting::Level> levels_of(const Network& network) {
  const std::vector<int> sites = siting_order(network);
  const auto border = sites.begin() + std::ranges::count(network.delivers(), true);
  const std::vector<SiteLimit> covers = covers_of(network, network.delivers());
  std::vector<Siting::Level> levels;
  for (const auto& own : {std::vector(sites.begin(), border), std::vector(border, sites.end())}) {
    if (!own.empty()) levels.push_back(level_of(network, own, covers));
  }
  return levels;
}

}  // namespace atta::network
