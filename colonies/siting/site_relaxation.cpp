#include "colonies/siting/site_relaxation.hpp"

#include <cmath>

#include "colonies/siting/tuning.hpp"

namespace atta {

void SiteRelaxation::fix_sites(Branch& branch, double cutoff) const {
  for (int site = 0; site < std::ssize(branch.statuses); ++site) {
    if (branch.statuses[site] != Status::kFree) continue;
    const double if_open = bound_if(site, true);
    const double if_closed = bound_if(site, false);
    if (std::max(if_open, if_closed) >= cutoff)
      branch.statuses[site] = if_open > if_closed ? Status::kClosed : Status::kOpen;
  }
}

void RootBound::read(const SiteRelaxation& relaxation) {
  openness = relaxation.openness();
  opening_bounds.clear();
  for (int site = 0; site < std::ssize(root.statuses); ++site)
    opening_bounds.push_back(
        root.statuses[site] == Status::kClosed ? kInfinity : relaxation.bound_if(site, true));
}

std::vector<double> RootBound::site_weights(std::span<const double> trails, double beta,
                                            double best_cost, double cutoff) const {
  using Tuning = NeighbourhoodTuning;
  const double gap = std::max(best_cost - root.bound, 1e-9);
  std::vector<double> weights(opening_bounds.size());
  for (std::size_t site = 0; site < weights.size(); ++site) {
    if (opening_bounds[site] >= cutoff) continue;
    const double rise = std::max(0.0, opening_bounds[site] - root.bound);
    const double promise =
        openness[site] + Tuning::kClosedSiteAppeal * std::exp(-Tuning::kAppealDecay * rise / gap);
    weights[site] = trails[site] * std::pow(promise, beta / 2);
  }
  return weights;
}

}  // namespace atta
