#include "colonies/planning/cost_book.hpp"

#include <algorithm>

#include "colonies/planning/tuning.hpp"

namespace atta::planning {
namespace {

double bytes_of(const Costing& costing) {
  return static_cast<double>(200 + 4 * costing.best.choices.size() + 8 * costing.cut.values.size());
}

}  // namespace

const CostBook::Page& CostBook::page(const Design& design) const {
  static const Page kEmpty;
  const auto found = pages_.find(design);
  return found == pages_.end() ? kEmpty : found->second;
}

const Costing* CostBook::find(const Design& design, int situation) const {
  const Page& own = page(design);
  return own.contains(situation) ? &own.at(situation) : nullptr;
}

bool CostBook::admits(const Design& design, int situation) const {
  const Situation& own = (*situations_)[situation];
  return (fits_designs_ || own.fitted(design) == design) && own.admits(design);
}

Options CostBook::known(const std::vector<Design>& designs) const {
  Options options{designs};
  for (const Design& design : designs) {
    std::vector<double>& costs = options.costs.emplace_back(situations_->size(), kInfinity);
    for (const auto& [situation, costing] : page(design)) costs[situation] = costing.best.cost;
  }
  return options;
}

void CostBook::cost(Team& team, std::vector<Request> requests, double end) {
  std::ranges::sort(requests);
  requests.erase(std::unique(requests.begin(), requests.end()), requests.end());
  std::vector<Costing> found =
      team.share<Costing>(static_cast<int>(requests.size()), [&](int index) {
        const auto& [design, situation, effort] = requests[index];
        const Costing* before = find(design, situation);
        return (*situations_)[situation].cost(design, effort,
                                              before != nullptr ? before->best : Solution(),
                                              seed_ + (std::uint64_t{1} << 40) * effort,
                                              team.deadline(effort <= 0 ? kInfinity : end));
      });
  for (std::size_t index = 0; index < requests.size(); ++index)
    enter(requests[index].design, requests[index].situation, std::move(found[index]));
}

void CostBook::enter(const Design& design, int situation, Costing costing) {
  const Costing* before = find(design, situation);
  journal_.push_back(
      {design, situation, before != nullptr ? std::optional(*before) : std::nullopt});
  if (before != nullptr) {
    if (before->best.cost <= costing.best.cost) costing.best = before->best;
    if (costing.cut.values.empty()) costing.cut = before->cut;
    costing.bound = std::max(costing.bound, before->bound);
    costing.effort = std::max(costing.effort, before->effort);
    bytes_ -= bytes_of(*before);
  }
  costing.bound = std::min(costing.bound, costing.best.cost);
  bytes_ += bytes_of(costing);
  pages_[design][situation] = std::move(costing);
}

void CostBook::roll_back() {
  for (; !journal_.empty(); journal_.pop_back()) {
    auto& [design, situation, before] = journal_.back();
    Page& own = pages_[design];
    bytes_ += (before ? bytes_of(*before) : 0) - bytes_of(own[situation]);
    own.erase(situation);
    if (before) own[situation] = std::move(*before);
    if (own.empty()) pages_.erase(design);
  }
}

void CostBook::trim(const std::vector<Design>& kept) {
  if (bytes_ <= DesignSearchTuning::kBookBytes) return;
  std::erase_if(pages_, [&](const auto& own) { return std::ranges::count(kept, own.first) == 0; });
  bytes_ = 0;
  for (const auto& [design, own] : pages_) {
    for (const auto& [situation, costing] : own) bytes_ += bytes_of(costing);
  }
}

}  // namespace atta::planning
