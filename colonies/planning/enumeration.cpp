#include "colonies/planning/enumeration.hpp"

#include <algorithm>

#include "colonies/planning/tuning.hpp"

namespace atta::planning {

std::optional<Enumeration> Enumeration::of(const CostBook& book, const Objective& objective,
                                           int sites) {
  using Tuning = EnumerationTuning;
  const std::vector<Situation>& situations = book.situations();
  Options options;
  Design fixed(sites);
  for (int site = 0; site < sites; ++site) {
    const auto count = [&](Status status) {
      return std::ranges::count(situations, status,
                                [&](const Situation& own) { return own.status(site); });
    };
    const bool is_torn =
        !objective.is_one_decision() && count(Status::kOpen) > 0 && count(Status::kClosed) > 0;
    if (count(Status::kFree) > 0 || is_torn) {
      options.enumerated.push_back(site);
    } else {
      fixed[site] = count(Status::kOpen) > 0 ? 1 : 0;
    }
  }
  const int bits = static_cast<int>(options.enumerated.size());
  const double sets = std::ldexp(1, std::min(bits, 100));
  if (bits > Tuning::kMostSites ||
      sets * static_cast<double>(situations.size()) > Tuning::kMostCells ||
      sets * bits * objective.stages() > Tuning::kMostWork)
    return std::nullopt;

  for (int index = 0; index < 1 << bits; ++index) {
    Design& design = options.designs.emplace_back(fixed);
    for (int bit = 0; bit < bits; ++bit) design[options.enumerated[bit]] = index >> bit & 1;
    std::vector<double>& costs = options.costs.emplace_back();
    for (int situation = 0; situation < std::ssize(situations); ++situation)
      costs.push_back(book.admits(design, situation) ? 0 : kInfinity);
  }
  return Enumeration(objective, std::move(options));
}

void Enumeration::learn(const Design& design, int situation, const Costing& costing) {
  const std::vector<int>& sites = options_.enumerated;
  // A set's sum is that of the set without its highest site, plus that site's value.
  std::vector<double> sums{costing.cut.at(options_.designs[0])};
  std::size_t own = 0;
  for (std::size_t bit = 0; bit < sites.size(); ++bit) {
    own |= std::size_t{design[sites[bit]]} << bit;
    const double value = costing.cut.values.empty() ? 0 : costing.cut.values[sites[bit]];
    for (std::size_t index = 0; index < std::size_t{1} << bit; ++index)
      sums.push_back(sums[index] + value);
  }
  sums[own] = std::max(sums[own], costing.bound);
  for (std::size_t index = 0; index < sums.size(); ++index) {
    double& bound = options_.costs[index][situation];
    bound = std::max(bound, sums[index]);
  }
}

Enumeration::Outcome Enumeration::advance(Team& team, CostBook& book, int most_effort,
                                          double end) const {
  // All is read anew, so that the bounds depend on the book alone, and need no place in a
  // checkpoint.
  Enumeration fresh = *this;
  for (const auto& [design, page] : book.pages()) {
    for (const auto& [situation, costing] : page) fresh.learn(design, situation, costing);
  }
  for (int wave = 0;; ++wave) {
    const Verdict verdict = objective_->judge(fresh.options_);
    Outcome outcome{verdict.serves_all() ? verdict.value : kInfinity};
    std::vector<Request> requests;
    for (const auto& [index, situation, weight] : verdict.uses) {
      const Design& design = options_.designs[index];
      if (std::ranges::count(outcome.designs, design) == 0) outcome.designs.push_back(design);
      const Costing* known = book.find(design, situation);
      if (known == nullptr) {
        requests.push_back({design, situation});
      } else if (!known->is_proved() && known->effort < most_effort) {
        requests.push_back({design, situation, known->effort + 1});
      }
    }
    // Quick costings often settle the matter, so longer ones wait for them.
    if (std::ranges::count(requests, 0, &Request::effort) > 0)
      std::erase_if(requests, [](const Request& own) { return own.effort > 0; });
    if (requests.empty() || wave == EnumerationTuning::kWaves || team.seconds() >= end)
      return outcome;
    book.cost(team, requests, end);
    for (const Request& own : requests)
      fresh.learn(own.design, own.situation, *book.find(own.design, own.situation));
  }
}

}  // namespace atta::planning
