#include "colonies/planning/horizon.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace atta::planning {
namespace {

/// Turns the cost of being at each design into that of starting from each, and says where to go.
class Relocation {
 public:
  Relocation(const Options& options, const SitePrices& prices)
      : options_(options), prices_(prices) {
    if (!options.enumerated.empty()) return;
    for (const Design& from : options.designs) {
      for (const Design& to : options.designs) changes_.push_back(prices.of_change(from, to));
    }
  }

  const SitePrices& prices() const { return prices_; }

  std::vector<int> apply(std::vector<double>& values) const {
    const std::size_t count = values.size();
    std::vector<int> choices(count);
    std::iota(choices.begin(), choices.end(), 0);
    const auto offer = [&](std::size_t from, double value, int choice) {
      if (value >= values[from]) return;
      values[from] = value;
      choices[from] = choice;
    };
    // Among all sets, the sites can be changed one after another.
    for (std::size_t bit = 0; bit < options_.enumerated.size(); ++bit) {
      const int site = options_.enumerated[bit];
      for (std::size_t from = 0; from < count; ++from) {
        const std::size_t to = from ^ std::size_t{1} << bit;
        offer(from, values[to] + (to > from ? prices_.open : prices_.close)[site], choices[to]);
      }
    }
    if (changes_.empty()) return choices;
    const std::vector<double> there = values;
    for (std::size_t from = 0; from < count; ++from) {
      for (std::size_t to = 0; to < count; ++to)
        offer(from, changes_[from * count + to] + there[to], static_cast<int>(to));
    }
    return choices;
  }

 private:
  const Options& options_;
  const SitePrices& prices_;
  std::vector<double> changes_;
};

}  // namespace

double SitePrices::of_change(const Design& from, const Design& to) const {
  double sum = 0;
  for (std::size_t site = 0; site < from.size(); ++site) {
    if (from[site] != to[site]) sum += to[site] != 0 ? open[site] : close[site];
  }
  return sum;
}

Horizon::Policy Horizon::induce(const Options& options, int first, int end) const {
  std::vector<Relocation> relocations;
  const auto relocation_for = [&](int state) -> const Relocation& {
    const auto found = std::ranges::find(relocations, prices[state], &Relocation::prices);
    return found != relocations.end() ? *found : relocations.emplace_back(options, prices[state]);
  };
  const std::size_t count = options.designs.size();
  Policy policy;
  policy.futures.resize(end);
  policy.choices.resize(end);
  std::vector<std::vector<double>> later;
  for (int period = end - 1; period >= first; --period) {
    std::vector<std::vector<double>> values;
    for (const Stage& stage : periods[period]) {
      std::vector<double>& future = policy.futures[period].emplace_back(count);
      for (const auto& [next, probability] :
           period + 1 < end ? stage.next : decltype(stage.next)()) {
        for (std::size_t design = 0; design < count; ++design) {
          const double own = later[next][design];
          future[design] += own == kInfinity ? own : discount * probability * own;
        }
      }
      std::vector<double>& value = values.emplace_back(future);
      for (std::size_t design = 0; design < count; ++design)
        value[design] += options.costs[design][stage.state];
      policy.choices[period].push_back(relocation_for(stage.state).apply(value));
    }
    later = std::move(values);
  }
  return policy;
}

std::pair<int, double> Horizon::decide(const Options& options, const Policy& policy, int period,
                                       int stage, const std::optional<Design>& before) const {
  const int state = periods[period][stage].state;
  std::pair best(-1, kInfinity);
  for (int design = 0; design < std::ssize(options.designs); ++design) {
    const double value = options.costs[design][state] + policy.futures[period][stage][design] +
                         (before ? prices[state].of_change(*before, options.designs[design]) : 0);
    if (value < best.second) best = {design, value};
  }
  return best;
}

std::vector<Horizon::Rule> Horizon::rules(const Options& options, const Policy& policy) const {
  const int first = decide(options, policy, 0, 0, initial).first;
  if (first < 0) return {};
  std::vector<Rule> all;
  std::map<std::pair<int, int>, double> reached{{{0, -1}, 1}};  // by stage and design
  for (int period = 0; period < std::ssize(periods); ++period) {
    for (const auto& [place, probability] : std::exchange(reached, {})) {
      const auto [stage, from] = place;
      const int to = from < 0 ? first : policy.choices[period][stage][from];
      all.push_back({period, periods[period][stage].state, from, to, probability});
      for (const auto& [next, chance] : periods[period][stage].next)
        reached[{next, to}] += probability * chance;
    }
  }
  return all;
}

int Horizon::stage_of(int period, int state) const {
  return static_cast<int>(std::ranges::find(periods[period], state, &Stage::state) -
                          periods[period].begin());
}

Verdict Horizon::judge(const Options& options) const {
  const Policy policy = induce(options, 0, static_cast<int>(periods.size()));
  std::map<std::pair<int, int>, double> weights;
  for (const Rule& rule : rules(options, policy))
    weights[{rule.to, rule.state}] += rule.probability * std::pow(discount, rule.period);
  if (weights.empty()) return {};
  Verdict verdict{0, decide(options, policy, 0, 0, initial).second};
  for (const auto& [pair, weight] : weights)
    verdict.uses.push_back({pair.first, pair.second, weight});
  return verdict;
}

double Horizon::stages() const {
  double count = 0;
  for (const auto& period : periods) count += static_cast<double>(period.size());
  return count;
}

}  // namespace atta::planning
