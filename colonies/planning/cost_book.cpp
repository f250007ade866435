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

Costing CostBook::cost_alone(const Team& team, const Request& request, double end) const {
  const auto& [design, situation, effort] = request;
  const Costing* before = find(design, situation);
  return (*situations_)[situation].cost(
      design, effort, before != nullptr ? before->best : Solution(), seed_for(effort),
      team.deadline(effort <= 0 ? kInfinity : end));
}

Team::Results<Costing> CostBook::cost_own(const Team& team, const std::vector<Request>& requests,
                                          double end) const {
  Team::Results<Costing> results;
  std::vector<int> alone;
  std::map<int, std::vector<const Request*>> together;
  for (int index = 0; index < std::ssize(requests); ++index) {
    const Request& own = requests[index];
    if (!team.deal().has(own.situation)) continue;
    if (batch_ != nullptr && batch_->takes(own.effort)) {
      together[own.effort].push_back(&own);
    } else {
      alone.push_back(static_cast<int>(results.size()));
      results.emplace_back(index, Costing());
    }
  }
  team.for_each(alone, [&](int place) {
    results[place].second = cost_alone(team, requests[results[place].first], end);
  });
  for (const auto& [effort, own] : together) {
    auto request = own.begin();
    for (Costing& costing : batch_->cost(own, seed_for(effort), team.deadline()))
      results.emplace_back(*request++ - requests.data(), std::move(costing));
  }
  return results;
}

void CostBook::cost(Team& team, std::vector<Request> requests, double end) {
  std::ranges::sort(requests);
  requests.erase(std::unique(requests.begin(), requests.end()), requests.end());
  const int count = static_cast<int>(requests.size());
  Team::Results<Costing> own;
  const auto cost_and_tell = [&] {
    own = cost_own(team, requests, end);
    Team::Results<Costing> told;
    for (const auto& [index, costing] : own) told.emplace_back(index, summary(costing));
    return told;
  };
  std::vector<Costing> found =
      held_.ranks == 1 && batch_ == nullptr
          ? team.share<Costing>(count,
                                [&](int index) { return cost_alone(team, requests[index], end); })
          : team.pool<Costing>(count, cost_and_tell);
  for (auto& [index, costing] : own) found[index] = std::move(costing);
  for (int index = 0; index < count; ++index)
    enter(requests[index].design, requests[index].situation, std::move(found[index]));
}

Costing CostBook::summary(const Costing& costing) const {
  if (held_.ranks == 1) return costing;
  return {{costing.best.cost}, costing.bound, shares_cuts_ ? costing.cut : Cut(), costing.effort};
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
  }
  costing.bound = std::min(costing.bound, costing.best.cost);
  pages_[design][situation] = std::move(costing);
}

void CostBook::roll_back() {
  for (; !journal_.empty(); journal_.pop_back()) {
    auto& [design, situation, before] = journal_.back();
    Page& own = pages_[design];
    own.erase(situation);
    if (before) own[situation] = std::move(*before);
    if (own.empty()) pages_.erase(design);
  }
}

void CostBook::trim(Team& team, const std::vector<Design>& kept) {
  const auto weigh = [&, deal = team.deal()](ExactSums& bytes) {
    for (const auto& [design, own] : pages_) {
      for (const auto& [situation, costing] : own) {
        if (deal.has(situation)) bytes.add(0, bytes_of(costing));
      }
    }
  };
  if (team.add_up(1, weigh).front() <= DesignSearchTuning::kBookBytes) return;
  std::erase_if(pages_, [&](const auto& own) { return std::ranges::count(kept, own.first) == 0; });
}

CostBook::Pages CostBook::part(Deal deal) const {
  Pages part;
  for (const auto& [design, own] : pages_) {
    for (const auto& [situation, costing] : own) {
      if (deal.has(situation)) part[design][situation] = costing;
    }
  }
  return part;
}

void CostBook::take(Pages part) {
  for (; !part.empty(); part.erase(part.begin())) {
    Page& own = pages_[part.begin()->first];
    for (auto& [situation, costing] : part.begin()->second)
      own[situation] = held_.has(situation) ? std::move(costing) : summary(costing);
  }
}

}  // namespace atta::planning
