#pragma once

#include <memory>
#include <optional>

#include "colonies/core/colony.hpp"

namespace atta {

/// A colony that lets another search a simpler instance. The trails are those of that one.
class MappedColony : public Colony {
 public:
  const EliteSet& elite() const final { return elite_; }
  bool offer(const Solution& solution) final {
    const std::optional<Solution> simpler = to_inner(solution);
    const bool changed = simpler && inner_->offer(*simpler);
    collect();
    return keep(solution) || changed;
  }

  TrailMatrix trail_shares() const final { return inner_->trail_shares(); }
  void blend_trails(const TrailMatrix& other, double weight) final {
    inner_->blend_trails(other, weight);
  }
  void follow_trails(const TrailMatrix& other, const Deadline& deadline) final {
    inner_->follow_trails(other, deadline);
    collect();
  }
  bool trails_are_worth_sending() const final { return inner_->trails_are_worth_sending(); }
  double trail_entropy() const final { return inner_->trail_entropy(); }
  bool leave_device() final { return inner_->leave_device(); }

  SavedColony save() const final {
    SavedColony saved = inner_->save();
    saved.solutions = elite_.solutions();
    return saved;
  }
  void load(SavedColony saved) final {
    for (const Solution& solution : std::exchange(saved.solutions, {})) {
      if (auto simpler = to_inner(solution)) saved.solutions.push_back(std::move(*simpler));
      keep(solution);
    }
    inner_->load(std::move(saved));
    collect();
  }

 protected:
  /// `offset` is what a solution costs more than the inner colony's.
  Step step_inner(const Deadline& deadline, double offset) {
    Step result = inner_->step(deadline);
    collect();
    result.best_cost = std::max(result.best_cost + offset, elite_.best_cost());
    return result;
  }

  virtual std::optional<Solution> to_inner(const Solution& solution) const = 0;
  /// Brings the elite up to date with the inner colony's.
  virtual void collect() = 0;
  /// For a solution that may be cheaper than what the inner colony makes of it.
  virtual bool keep(const Solution& /*solution*/) { return false; }

  std::unique_ptr<Colony> inner_;
  EliteSet elite_;
};

}  // namespace atta
