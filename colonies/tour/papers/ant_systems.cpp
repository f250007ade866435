#include "colonies/tour/papers/ant_systems.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/moves/hierarchy.hpp"
#include "colonies/tour/papers/positive_costs.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

std::unique_ptr<Swarm> make_swarm(const Preprocessing& preprocessing,
                                  const Parameters& parameters) {
  const int n = preprocessing.size();
  const int width = std::min(*parameters.candidates, n - 1);
  const bool complete = *parameters.candidates == 0;
  // Longer lists save the ants searches, and cost set-up time. At a power of two, their
  // starts would crowd the same cache sets.
  const int looked_up = std::min(n - 1, std::max(width, std::min(248, 300'000 / n)));
  NeighbourLists nearest =
      preprocessing.proximity().nearest(complete ? 0 : looked_up, parameters.threads);
  std::vector<std::int32_t> targets;
  for (int node = 0; node < n && !complete; ++node) {
    targets.insert(targets.end(), nearest.of(node).begin(), nearest.of(node).begin() + width);
  }
  ChoiceTable table =
      complete ? ChoiceTable::complete(n, n) : ChoiceTable::listed(n, n, width, targets);
  const auto positive = PositiveCosts::of(preprocessing.instance(), table);
  const auto heuristic = [&](int from, int to) {
    return from == to ? 0 : 1 / positive(preprocessing.instance().cost(from, to));
  };
  SwarmPlan plan{preprocessing, parameters,
                 Attraction(Trails(std::move(table), 1), heuristic, *parameters.alpha,
                            *parameters.beta, parameters.threads),
                 std::move(nearest), parameters.algorithm == "as"};
  if (parameters.on_device()) return make_device_swarm(std::move(plan));
  return make_host_swarm(std::move(plan));
}

Length nearest_neighbour_length(const Preprocessing& preprocessing) {
  OpenSet open;
  open.reset(preprocessing.size());
  std::vector<int> order{0};
  for (int left = preprocessing.size() - 1; left > 0; --left) {
    open.close(order.back());
    order.push_back(preprocessing.proximity().nearest_open(order.back(), open, left));
  }
  return preprocessing.metric().tour_length(order);
}

/// Q is the cost of the nearest-neighbour tour. That scales all trails alike, and keeps them
/// near 1.
DepositRule make_deposit_rule(const Preprocessing& preprocessing, const ChoiceTable& candidates) {
  const auto positive = PositiveCosts::of(preprocessing.instance(), candidates);
  DepositRule rule{
      .cost_per_length = preprocessing.metric().cost_per_length(),
      .cost_offset = preprocessing.metric().cost_of(0) + preprocessing.size() * positive.raise,
      .least_cost = positive.least};
  rule.q = rule.cost(nearest_neighbour_length(preprocessing));
  return rule;
}

/// What the three algorithms share.
class AntSystemBase : public BasicColony {
 public:
  AntSystemBase(std::shared_ptr<const Preprocessing> preprocessing, const Parameters& parameters)
      : BasicColony(parameters),
        preprocessing_(std::move(preprocessing)),
        swarm_(make_swarm(*preprocessing_, parameters)),
        deposit_(make_deposit_rule(*preprocessing_, trails().table())),
        hierarchy_(*preprocessing_, parameters.keep) {}

  Step step(const Deadline& deadline) final {
    ++iteration_;
    Batch batch{iteration_, *parameters_.ants, parameters_.keep};
    prepare(batch);
    const BatchResult result = swarm_->construct(batch, deadline);
    const double before = elite().best_cost();
    for (const RankedTour& ranked : result.best) hierarchy_.offer(ranked.order, ranked.length);
    const double device_gain = parameters_.on_device() ? gain_from(before, elite().best_cost()) : 0;
    const Tour leader(result.best.front().order, result.best.front().length);
    keep_if_best(leader);
    update_trails(leader);
    trails().refresh();
    if (*parameters_.local_search) hierarchy_.explore_neighbours(deadline);
    return {traced_cost(preprocessing_->metric(), leader.order(), leader.length()), result.ants,
            false, device_gain};
  }

  const EliteSet& elite() const final { return hierarchy_.elite(); }
  Bound bound() const final { return preprocessing_->bound(elite().best_cost()); }

  /// A better tour becomes the best so far, and lays its trail once like an ant.
  bool offer(const Solution& solution) final {
    const Tour guest = from_solution(solution, preprocessing_->metric());
    hierarchy_.offer(guest.order(), guest.length());
    if (!keep_if_best(guest)) return false;
    lay_trail(guest);
    trails().refresh();
    return true;
  }

  double trail_entropy() const final { return trails().entropy(); }

 protected:
  TrailStore& trails() const { return swarm_->trails(); }

  /// Before the ants.
  virtual void prepare(Batch& /*batch*/) {}
  /// After the ants, of which `leader` was the best.
  virtual void update_trails(const Tour& leader) = 0;
  virtual void lay_trail(const Tour& tour) {
    swarm_->reinforce(tour.order(), {1, deposit_.amount(tour.length())});
  }

  std::shared_ptr<const Preprocessing> preprocessing_;
  std::unique_ptr<Swarm> swarm_;
  DepositRule deposit_;
  Tour recent_best_;  ///< since the trails were last reset
  Tour best_;
  std::int64_t last_news_ = 0;  ///< when `recent_best_` last changed

 private:
  const Trails* read_trails() const final { return &trails().read(); }
  void edit_trails(const TrailChange& change) final { trails().edit(change); }
  std::string save_search() const final {
    return to_bytes(hierarchy_, best_, recent_best_, last_news_);
  }
  void load_search(const std::string& state) final {
    from_bytes(state, hierarchy_, best_, recent_best_, last_news_);
    // A set-up that a deadline cut short has other potentials.
    for (Tour* tour : {&best_, &recent_best_}) {
      if (!tour->empty()) *tour = Tour(tour->order(), preprocessing_->metric());
    }
  }

  bool keep_if_best(const Tour& tour) {
    if (recent_best_.empty() || tour.length() < recent_best_.length()) {
      recent_best_ = tour;
      last_news_ = iteration_;
    }
    if (!best_.empty() && tour.length() >= best_.length()) return false;
    best_ = tour;
    return true;
  }

  Hierarchy hierarchy_;
};

/// Every ant lays Q/L. Trails start at m·Q/L for the nearest-neighbour tour.
class AntSystem final : public AntSystemBase {
 public:
  AntSystem(std::shared_ptr<const Preprocessing> preprocessing, const Parameters& parameters)
      : AntSystemBase(std::move(preprocessing), parameters) {
    trails().fill(static_cast<float>(*parameters_.ants));
  }

 private:
  void prepare(Batch& batch) override {
    // The ants read cached weights, so evaporating first is equation 8 all the same.
    trails().evaporate(*parameters_.persistence);
    batch.deposit = deposit_;
  }
  void update_trails(const Tour& /*leader*/) override {}
};

/// One good ant lays its trail, trails stay between two limits, and they are reset on stagnation.
class MaxMinAntSystem final : public AntSystemBase {
 public:
  MaxMinAntSystem(std::shared_ptr<const Preprocessing> preprocessing, const Parameters& parameters)
      : AntSystemBase(std::move(preprocessing), parameters) {
    trails().fill(kAboveAnyLimit);
  }

 private:
  static constexpr float kAboveAnyLimit = 1e20F;

  void update_trails(const Tour& leader) override {
    const int period = *parameters_.local_search ? MaxMinTuning::kBestPeriodWithLocalSearch
                                                 : MaxMinTuning::kBestPeriod;
    trails().evaporate(*parameters_.persistence);
    lay_trail(iteration_ % period == 0 ? recent_best_ : leader);
    if (iteration_ - last_news_ > MaxMinTuning::kPatience) {
      trails().fill(kAboveAnyLimit);
      recent_best_ = {};
    }
    const auto high = static_cast<float>(deposit_.amount(best_.length()) /
                                         std::max(1 - *parameters_.persistence, 1e-6));
    trails().clamp(std::max(high * lowest_share(), kLeastTrail), high);
  }

  /// τmin / τmax. Without local search, converged trails rebuild the best tour 5% of the time.
  float lowest_share() const {
    const double n = preprocessing_->size();
    if (*parameters_.local_search) return static_cast<float>(1 / (2 * n));
    const double per_step = std::pow(MaxMinTuning::kChanceOfBest, 1 / n);
    const double choices = std::max(2.0, trails().table().width() / 2.0);
    return static_cast<float>(std::min(1.0, (1 - per_step) / ((choices - 1) * per_step)));
  }
};

/// Ants mostly choose greedily and wear trails down towards τ0; only the best tour gains trail.
class AntColonySystem final : public AntSystemBase {
 public:
  AntColonySystem(std::shared_ptr<const Preprocessing> preprocessing, const Parameters& parameters)
      : AntSystemBase(std::move(preprocessing), parameters) {
    trails().fill(first_level());
  }

 private:
  float first_level() const { return 1 / static_cast<float>(preprocessing_->size()); }

  void prepare(Batch& batch) override {
    batch.local_update = {1 - AcsTuning::kLocalEvaporation,
                          AcsTuning::kLocalEvaporation * first_level()};
  }
  void update_trails(const Tour& /*leader*/) override { lay_trail(best_); }

  void lay_trail(const Tour& tour) override {
    const auto kept = static_cast<float>(*parameters_.persistence);
    swarm_->reinforce(tour.order(), {kept, (1 - kept) * deposit_.amount(tour.length())});
  }
};

}  // namespace

std::unique_ptr<Colony> make_ant_system(std::shared_ptr<const Preprocessing> preprocessing,
                                        const Parameters& resolved) {
  if (resolved.algorithm == "as")
    return std::make_unique<AntSystem>(std::move(preprocessing), resolved);
  if (resolved.algorithm == "mmas") {
    return std::make_unique<MaxMinAntSystem>(std::move(preprocessing), resolved);
  }
  return std::make_unique<AntColonySystem>(std::move(preprocessing), resolved);
}

}  // namespace atta::tour
