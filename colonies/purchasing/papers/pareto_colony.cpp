#include <cmath>
#include <numeric>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/purchasing/model/front.hpp"
#include "colonies/purchasing/papers/pareto_colony.hpp"
#include "colonies/purchasing/tuning.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::purchasing {
namespace {

/// A row for each item, and a slot for each of its quotes.
ChoiceTable quote_table(const Market& market) {
  std::size_t widest = 1;
  for (int item = 0; item < market.items(); ++item)
    widest = std::max(widest, market.quotes(item).size());
  std::vector<std::int32_t> slots(widest * market.items());
  for (std::size_t cell = 0; cell < slots.size(); ++cell)
    slots[cell] = static_cast<int>(cell % widest);
  return ChoiceTable::listed(market.items(), static_cast<int>(widest), static_cast<int>(widest),
                             slots);
}

class ParetoColony final : public BasicColony {
 public:
  ParetoColony(std::shared_ptr<const Market> market, const Parameters& resolved)
      : BasicColony(resolved),
        market_(std::move(market)),
        first_trail_(1 / static_cast<float>(market_->items())),
        trails_(quote_table(*market_), first_trail_),
        spend_trails_(trails_) {}

  Step step(const Deadline& deadline) override {
    ++iteration_;
    std::vector<Basket> baskets;
    std::vector<Plan> plans;
    while (std::ssize(baskets) < *parameters_.ants && (baskets.empty() || !deadline.expired())) {
      plans.push_back(
          baskets
              .emplace_back(build(parameters_.stream(iteration_, static_cast<int>(baskets.size()))))
              .plan());
    }
    const Front found = Front::of_plans(*market_, plans);
    take_in(found);
    update_trails(baskets, found);
    return {1 - found.hypervolume(*market_), std::ssize(baskets)};
  }

  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return {}; }
  bool offer(const Solution& solution) override {
    return take_in(Front::from_solution(*market_, solution));
  }

  SavedColony save() const override {
    SavedColony saved = BasicColony::save();
    saved.trails.push_back(spend_trails_.matrix());
    return saved;
  }
  void load(SavedColony saved) override {
    spend_trails_.assign(saved.trails.at(1));
    BasicColony::load(std::move(saved));
  }

 private:
  const Trails* read_trails() const override { return &trails_; }
  void edit_trails(const TrailChange& change) override { change(trails_); }
  std::string save_search() const override { return to_bytes(elite_); }
  void load_search(const std::string& state) override {
    from_bytes(state, elite_);
    if (!elite_.solutions().empty()) front_ = Front::from_solution(*market_, elite_.solutions()[0]);
  }

  bool has_two_trails() const { return parameters_.algorithm == "paco2"; }

  bool take_in(const Front& found) {
    Front both = Front::merged(*market_, front_, found);
    if (!elite_.offer(both.to_solution(*market_))) return false;
    front_ = std::move(both);
    return true;
  }

  /// Equations 7 and 11 in logarithms. An item satisfies as much from any supplier, so η^f drops
  /// out.
  double log_weight(int item, int slot) const {
    const double trail = std::log(trails_.row(item)[slot]);
    const double cheapness =
        -std::log(std::max(0.1, static_cast<double>(market_->quotes(item)[slot].cost)));
    if (!has_two_trails()) return *parameters_.alpha * trail + *parameters_.beta * cheapness;
    return *parameters_.alpha * std::lerp(trail, std::log(spend_trails_.row(item)[slot]),
                                          ParetoColonyTuning::kLambda) +
           *parameters_.beta * ParetoColonyTuning::kLambda * cheapness;
  }

  Basket build(Random random) {
    Basket basket(*market_);
    std::vector<int> items(market_->items());
    std::iota(items.begin(), items.end(), 0);
    random.shuffle(items);
    for (const int item : items) {
      const int order = market_->instance().items[item].order;
      const auto quotes = market_->quotes(item);
      const bool greedy = random.uniform() < *parameters_.q0;
      std::pair<double, int> best{-kInfinity, -1};
      for (int slot = 0; slot < std::ssize(quotes); ++slot) {
        if (basket.spend(order) + basket.price_of(item, quotes[slot]) > market_->funds(order))
          continue;
        // The largest log weight plus Gumbel noise is a proportional draw.
        best = std::max(
            best,
            {log_weight(item, slot) - (greedy ? 0 : std::log(-std::log(random.uniform()))), slot});
      }
      if (best.second < 0) continue;
      basket.set(item, quotes[best.second].supplier);
      for (Trails* trails : {&trails_, &spend_trails_})
        move_towards(trails->row(item)[best.second], first_trail_);
    }
    return basket;
  }

  /// Equations 8 and 9.
  void move_towards(float& level, double target) const {
    const double kept = *parameters_.persistence;
    level = Reinforcement{static_cast<float>(kept), static_cast<float>((1 - kept) * target)}(level);
  }

  void reinforce(Trails& trails, const Plan& plan, double amount) const {
    for (int item = 0; item < market_->items(); ++item) {
      for (int slot = 0; slot < std::ssize(market_->quotes(item)); ++slot) {
        if (market_->quotes(item)[slot].supplier == plan[item])
          move_towards(trails.row(item)[slot], amount);
      }
    }
  }

  void update_trails(const std::vector<Basket>& baskets, const Front& found) {
    const auto best_by = [&](const auto& key) -> const Basket& {
      return *std::max_element(
          baskets.begin(), baskets.end(),
          [&](const Basket& a, const Basket& b) { return key(a.outcome()) < key(b.outcome()); });
    };
    if (parameters_.algorithm == "acs") {
      const int best = front_.ranked(*market_).front();
      reinforce(trails_, front_.plan(*market_, best), front_.points()[best].outcome.satisfied);
    } else if (has_two_trails()) {
      const Basket& fullest = best_by([](const Outcome& outcome) { return outcome.satisfied; });
      const Basket& cheapest = best_by([](const Outcome& outcome) { return -outcome.spend; });
      const double spent = 1 - market_->utility({0, cheapest.outcome().spend});
      reinforce(trails_, fullest.plan(), 1 / std::max(fullest.outcome().satisfied, 1e-9));
      reinforce(spend_trails_, cheapest.plan(), 1 / std::max(spent, 1e-9));
    } else {
      for (int point = 0; point < std::ssize(found.points()); ++point) {
        reinforce(
            trails_, found.plan(*market_, point),
            std::pow(market_->utility(found.points()[point].outcome) / ParetoColonyTuning::kTheta,
                     2) /
                market_->items());
      }
    }
  }

  std::shared_ptr<const Market> market_;
  float first_trail_;
  Trails trails_;
  Trails spend_trails_;  ///< τ^g of paco2, where the first is τ^f
  Front front_;
  EliteSet elite_;
};

}  // namespace

std::unique_ptr<Colony> make_pareto_colony(std::shared_ptr<const Market> market,
                                           const Parameters& resolved) {
  return std::make_unique<ParetoColony>(std::move(market), resolved);
}

}  // namespace atta::purchasing
