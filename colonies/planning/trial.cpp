#include "colonies/planning/trial.hpp"

#include <algorithm>

namespace atta::planning {

Trial::Trial(std::vector<Design> designs, const Forecast& forecast, const Floors& floors,
             int tightest)
    : forecast_(&forecast),
      tightest_(tightest),
      options_{std::move(designs)},
      situations_(forecast.costs().situations().size()),
      appetite_(std::max(std::clamp<std::size_t>(situations_ / 8, 1, 4), situations_ / 128)) {
  for (const Design& design : options_.designs) floors_.push_back(floors.at(design));
}

bool Trial::update(const Objective& objective) {
  options_.costs = floors_;
  std::vector<std::vector<std::optional<double>>> forecast;
  for (std::size_t index = 0; index < floors_.size(); ++index) {
    // Where a design is above its floor in some situations, it will be about as far above in the
    // others.
    const auto& own = forecast.emplace_back(forecast_->of(options_.designs[index]));
    std::vector<double>& costs = options_.costs[index];
    double excess = 0;
    double samples = 0.5;
    for (std::size_t at = 0; at < own.size(); ++at) {
      if (own[at].value_or(kInfinity) == kInfinity || costs[at] <= 0 || costs[at] == kInfinity)
        continue;
      excess += *own[at] / costs[at] - 1;
      ++samples;
    }
    for (std::size_t at = 0; at < own.size(); ++at)
      costs[at] = own[at].value_or(costs[at] * (1 + std::max(0.0, excess / samples)));
  }
  verdict_ = objective.judge(options_);

  wanted_ = verdict_.uses;
  std::erase_if(wanted_, [&](const Verdict::Use& use) {
    return forecast[use.design][use.situation].has_value();
  });
  effort_wanted_ = wanted_.empty() ? 0 : Siting::kEstimate;
  for (const Verdict::Use& use : verdict_.uses) {
    if (effort_wanted_ == 0 && use.situation == tightest_ &&
        forecast_->costs().find(options_.designs[use.design], tightest_) == nullptr)
      wanted_.push_back(use);
  }
  return wanted_.empty();
}

std::vector<Request> Trial::ask() {
  std::ranges::stable_sort(wanted_, std::greater(), &Verdict::Use::weight);
  std::vector<Request> requests;
  for (const auto& [design, situation, weight] : wanted_) {
    if (requests.size() < appetite_)
      requests.push_back({options_.designs[design], situation, effort_wanted_});
  }
  appetite_ = std::min<std::size_t>(2 * appetite_, std::max<std::size_t>(256, situations_ / 4));
  return requests;
}

}  // namespace atta::planning
