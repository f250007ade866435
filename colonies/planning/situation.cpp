#include "colonies/planning/situation.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/siting/site_selection.hpp"

namespace atta::planning {

Situation::Situation(std::shared_ptr<const Siting> siting, std::vector<int> numbers, int sites)
    : siting_(std::move(siting)),
      levels_(siting_->levels()),
      obstacle_(siting_->obstacle()),
      numbers_(std::move(numbers)),
      statuses_(sites, Status::kClosed) {
  auto number = numbers_.begin();
  for (const Siting::Level& level : levels_) {
    for (const Tier::Site& site : level.tier.sites) {
      if (const int own = *number++; own >= 0) statuses_[own] = site.status;
    }
  }
}

double Situation::slack() const {
  double least = kInfinity;
  for (const auto& [tier, sizes, need] : levels_) {
    if (need > 0) least = std::min(least, std::accumulate(sizes.begin(), sizes.end(), 0.0) / need);
  }
  return least;
}

Design Situation::fitted(Design design) const {
  for (std::size_t site = 0; site < design.size(); ++site) {
    if (statuses_[site] != Status::kFree) design[site] = statuses_[site] == Status::kOpen ? 1 : 0;
  }
  return design;
}

OpenFlags Situation::flags_of(const Design& design) const {
  OpenFlags open;
  for (const int site : numbers_) {
    const Status status = site < 0 ? Status::kOpen : statuses_[site];
    open.push_back(status == Status::kFree ? design[site] : status == Status::kOpen ? 1 : 0);
  }
  return open;
}

bool Situation::admits(const Design& design) const {
  const OpenFlags flags = flags_of(design);
  std::span<const std::uint8_t> rest(flags);
  for (const auto& [tier, sizes, need] : levels_) {
    double room = 0;
    for (int site = 0; site < tier.size(); ++site) room += rest[site] != 0 ? sizes[site] : 0;
    if (room * (1 + 1e-9) < need || !tier.allows(rest.first(tier.size()))) return false;
    rest = rest.subspan(tier.size());
  }
  return obstacle_.empty();
}

Situation::Selection Situation::select(const std::vector<double>& values, double margin) const {
  constexpr int kSteps = 1000;
  Selection result{Design(statuses_.size())};
  for (std::size_t site = 0; site < statuses_.size(); ++site) {
    if (statuses_[site] == Status::kFree || values[site] >= 0) continue;
    result.design[site] = 1;
    result.bound += values[site];
  }
  SiteSelection selection;
  std::span<const int> rest(numbers_);
  for (const auto& [tier, sizes, need] : levels_) {
    const auto numbers = rest.first(tier.size());
    rest = rest.subspan(tier.size());
    std::vector<Status> statuses;
    std::vector<double> own;
    for (const int site : numbers) {
      statuses.push_back(site < 0 ? Status::kOpen : statuses_[site]);
      own.push_back(statuses.back() == Status::kFree ? values[site] : 0);
    }
    double bound = selection.solve({tier, statuses, own, sizes, margin * need}, kSteps);
    if (bound == kInfinity && margin > 1)
      bound = selection.solve({tier, statuses, own, sizes, need}, kSteps);
    result.bound += bound;
    for (std::size_t place = 0; bound < kInfinity && place < numbers.size(); ++place) {
      if (statuses[place] == Status::kFree) result.design[numbers[place]] = selection.open()[place];
    }
  }
  return result;
}

Costing Situation::cost(const Design& design, int effort, const Solution& start, std::uint64_t seed,
                        const Deadline& deadline) const {
  if (!admits(design)) return {.bound = kInfinity, .effort = effort};
  Costing costing = siting_->cost(flags_of(design), effort, start, seed, deadline);
  costing.cut = renumbered(costing.cut);
  return costing;
}

Cut Situation::renumbered(const Cut& cut) const {
  if (cut.values.empty()) return {};
  Cut result{cut.constant, std::vector<double>(statuses_.size())};
  for (std::size_t place = 0; place < numbers_.size(); ++place) {
    const int site = numbers_[place];
    const Status status = site < 0 ? Status::kOpen : statuses_[site];
    if (status == Status::kOpen) result.constant += cut.values[place];
    if (status == Status::kFree) result.values[site] = cut.values[place];
  }
  return result;
}

}  // namespace atta::planning
