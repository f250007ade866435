#include "colonies/tour/classic_colony.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/tour/hierarchy.hpp"
#include "colonies/tour/positive_costs.hpp"
#include "colonies/tour/swarm.hpp"

namespace atta::tour {
namespace {

Swarm make_swarm(const Survey& survey, const Parameters& parameters) {
  const int n = survey.size();
  const int width = std::min(*parameters.candidates, n - 1);
  const bool complete = *parameters.candidates == 0;
  // Longer lists save the ants searches, and cost set-up time.
  const int looked_up = std::min(n - 1, std::max(width, std::min(256, 300'000 / n)));
  NeighbourLists nearest = survey.proximity().nearest(complete ? 0 : looked_up, parameters.threads);
  std::vector<std::int32_t> targets;
  for (int node = 0; node < n && !complete; ++node) {
    targets.insert(targets.end(), nearest.of(node).begin(), nearest.of(node).begin() + width);
  }
  ChoiceTable table =
      complete ? ChoiceTable::complete(n, n) : ChoiceTable::listed(n, n, width, targets);
  const auto positive = PositiveCosts::of(survey.instance(), table);
  const auto heuristic = [&](int from, int to) {
    return from == to ? 0 : 1 / positive(survey.instance().cost(from, to));
  };
  return {survey, parameters,
          Attraction(Trails(std::move(table), 1), heuristic, *parameters.alpha, *parameters.beta,
                     parameters.threads),
          std::move(nearest)};
}

Length nearest_neighbour_length(const Survey& survey) {
  OpenSet open;
  open.reset(survey.size());
  std::vector<int> order{0};
  for (int left = survey.size() - 1; left > 0; --left) {
    open.close(order.back());
    order.push_back(survey.proximity().nearest_open(order.back(), open, left));
  }
  return survey.metric().tour_length(order);
}

/// What the three algorithms share. Q is the cost of the nearest-neighbour tour, which only scales
/// all trails alike and keeps them near 1.
class ClassicColony : public Colony {
 public:
  ClassicColony(std::shared_ptr<const Survey> survey, const Parameters& parameters)
      : survey_(std::move(survey)),
        parameters_(parameters),
        swarm_(make_swarm(*survey_, parameters)),
        hierarchy_(*survey_, parameters.keep),
        positive_(PositiveCosts::of(survey_->instance(), swarm_.trails().table())),
        q_(positive_cost(nearest_neighbour_length(*survey_))) {}

  Step step(const Deadline& deadline) final {
    ++iteration_;
    leader_ = {};
    const int ants = iterate(
        [&](std::span<const int> order, Length length) {
          hierarchy_.offer(order, length);
          if (leader_.empty() || length < leader_.length()) {
            leader_ = Tour({order.begin(), order.end()}, length);
            keep_if_best(leader_);
          }
        },
        deadline);
    swarm_.refresh();
    if (*parameters_.local_search) hierarchy_.explore_neighbours(deadline);
    return {traced_cost(survey_->metric(), leader_.order(), leader_.length()), ants};
  }

  const EliteSet& elite() const final { return hierarchy_.elite(); }
  Bound bound() const final { return survey_->bound(); }

  /// A better tour becomes the best so far, and lays its trail once like an ant.
  bool offer(const Solution& solution) final {
    const Tour guest = from_solution(solution, survey_->metric());
    hierarchy_.offer(guest.order(), guest.length());
    if (!keep_if_best(guest)) return false;
    welcome(guest);
    swarm_.refresh();
    return true;
  }

  TrailShares trail_shares() const final { return swarm_.trails().shares(); }
  void blend_trails(const TrailShares& other, double weight) final {
    swarm_.trails().blend(other, weight);
    swarm_.refresh();
  }
  double trail_entropy() const final { return swarm_.trails().entropy(); }

  std::string save() const final {
    return to_bytes(swarm_.trails(), hierarchy_, best_, recent_best_, iteration_, last_news_);
  }
  void load(const std::string& state) final {
    from_bytes(state, swarm_.trails(), hierarchy_, best_, recent_best_, iteration_, last_news_);
    swarm_.refresh();
  }

 protected:
  /// Builds the ants and updates the trails; returns how many ants there were.
  virtual int iterate(const Swarm::Observer& observe, const Deadline& deadline) = 0;
  virtual void welcome(const Tour& guest) {
    swarm_.reinforce(guest.order(), 1, deposit(guest.length()));
  }

  /// Q / L
  float deposit(Length length) const {
    return static_cast<float>(std::clamp(q_ / positive_cost(length), 1e-12, 1e12));
  }

  std::shared_ptr<const Survey> survey_;
  Parameters parameters_;
  Swarm swarm_;
  Tour leader_;       ///< of this iteration
  Tour recent_best_;  ///< since the trails were last reset
  Tour best_;
  std::int64_t iteration_ = 0;
  std::int64_t last_news_ = 0;  ///< when `recent_best_` last changed

 private:
  double positive_cost(Length length) const {
    return positive_(survey_->metric().cost_of(length), survey_->size());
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
  PositiveCosts positive_;
  double q_;
};

/// Every ant lays Q/L. Trails start at m·Q/L for the nearest-neighbour tour.
class AntSystem final : public ClassicColony {
 public:
  AntSystem(std::shared_ptr<const Survey> survey, const Parameters& parameters)
      : ClassicColony(std::move(survey), parameters) {
    swarm_.trails().fill(static_cast<float>(*parameters_.ants));
  }

 private:
  int iterate(const Swarm::Observer& observe, const Deadline& deadline) override {
    // The ants read cached weights, so evaporating first is equation 8 all the same.
    swarm_.trails().evaporate(*parameters_.persistence, parameters_.threads);
    return swarm_.forage(
        iteration_, [&](Length length) { return deposit(length); }, observe, deadline);
  }
};

/// One good ant lays its trail, trails stay between two limits, and they are reset on stagnation.
class MaxMinAntSystem final : public ClassicColony {
 public:
  MaxMinAntSystem(std::shared_ptr<const Survey> survey, const Parameters& parameters)
      : ClassicColony(std::move(survey), parameters) {
    swarm_.trails().fill(kAboveAnyLimit);
  }

 private:
  static constexpr float kAboveAnyLimit = 1e20F;
  static constexpr int kPatience = 250;

  int iterate(const Swarm::Observer& observe, const Deadline& deadline) override {
    const int ants = swarm_.forage(iteration_, nullptr, observe, deadline);
    const int period = *parameters_.local_search ? 5 : 25;
    const Tour& layer = iteration_ % period == 0 ? recent_best_ : leader_;
    swarm_.trails().evaporate(*parameters_.persistence, parameters_.threads);
    swarm_.reinforce(layer.order(), 1, deposit(layer.length()));
    if (iteration_ - last_news_ > kPatience) {
      swarm_.trails().fill(kAboveAnyLimit);
      recent_best_ = {};
    }
    const auto high =
        static_cast<float>(deposit(best_.length()) / std::max(1 - *parameters_.persistence, 1e-6));
    swarm_.trails().clamp(std::max(high * lowest_share(), Trails::kFloor), high);
    return ants;
  }

  /// τmin / τmax. Without local search, converged trails rebuild the best tour 5% of the time.
  float lowest_share() const {
    const double n = survey_->size();
    if (*parameters_.local_search) return static_cast<float>(1 / (2 * n));
    const double per_step = std::pow(0.05, 1 / n);
    const double choices = std::max(2.0, swarm_.trails().table().width() / 2.0);
    return static_cast<float>(std::min(1.0, (1 - per_step) / ((choices - 1) * per_step)));
  }
};

/// Ants mostly choose greedily and wear trails down towards τ0; only the best tour gains trail.
class AntColonySystem final : public ClassicColony {
 public:
  AntColonySystem(std::shared_ptr<const Survey> survey, const Parameters& parameters)
      : ClassicColony(std::move(survey), parameters) {
    swarm_.trails().fill(first_level());
  }

 private:
  float first_level() const { return 1 / static_cast<float>(survey_->size()); }

  int iterate(const Swarm::Observer& observe, const Deadline& deadline) override {
    constexpr float kWear = 0.1F;
    const int ants =
        swarm_.forage_in_turn(iteration_, 1 - kWear, kWear * first_level(), observe, deadline);
    welcome(best_);
    return ants;
  }

  void welcome(const Tour& guest) override {
    const auto kept = static_cast<float>(*parameters_.persistence);
    swarm_.reinforce(guest.order(), kept, (1 - kept) * deposit(guest.length()));
  }
};

}  // namespace

std::unique_ptr<Colony> make_classic_colony(std::shared_ptr<const Survey> survey,
                                            const Parameters& resolved) {
  if (resolved.algorithm == "as") return std::make_unique<AntSystem>(std::move(survey), resolved);
  if (resolved.algorithm == "mmas") {
    return std::make_unique<MaxMinAntSystem>(std::move(survey), resolved);
  }
  return std::make_unique<AntColonySystem>(std::move(survey), resolved);
}

}  // namespace atta::tour
