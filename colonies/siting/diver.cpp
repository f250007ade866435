#include "colonies/siting/diver.hpp"

#include <cmath>

#include "colonies/siting/ranking.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta {

void Diver::begin(const Dive& dive, Random& random, const Deadline& deadline) {
  dive_ = &dive;
  random_ = &random;
  deadline_ = &deadline;
  cutoff_ = dive.cutoff;
  nodes_left_ = cutoff_ < kInfinity ? DiverTuning::kNodes : 1;
}

void Diver::explore(Branch branch, int depth) {
  --nodes_left_;
  relax(branch, depth == 0);
  if (branch.bound >= cutoff_) return;
  relaxation().fix_sites(branch, cutoff_);
  const std::vector<int> chosen = choose(branch.statuses);
  if (overrule(branch, chosen)) return explore(std::move(branch), 0);
  if (chosen.empty()) return settle(std::move(branch), depth);

  Branch opened = branch;
  for (const int site : chosen) {
    if (!try_to_open(opened.statuses, site)) opened.statuses[site] = Status::kClosed;
  }
  explore(std::move(opened), depth + 1);
  if (nodes_left_ <= 0) return;
  branch.statuses[chosen.front()] = Status::kClosed;
  explore(std::move(branch), depth + 1);
}

std::vector<int> Diver::draw(std::span<const Status> statuses) const {
  using Tuning = DiverTuning;
  const std::vector<double>& openness = relaxation().openness();
  Ranking draws;
  double undecided = 0;
  for (int site = 0; site < std::ssize(statuses); ++site) {
    if (statuses[site] != Status::kFree || openness[site] < Tuning::kDoubt ||
        openness[site] > 1 - Tuning::kDoubt)
      continue;
    draws.add_by_weight(site, dive_->trails[site] * std::pow(openness[site], dive_->beta),
                        *random_);
    undecided += openness[site];
  }
  return draws.first(1 + static_cast<int>(undecided / Tuning::kOpennessPerDraw));
}

}  // namespace atta
