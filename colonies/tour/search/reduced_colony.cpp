#include "colonies/tour/search/reduced_colony.hpp"

#include <algorithm>

#include "colonies/core/mapped_colony.hpp"

namespace atta::tour {
namespace {

/// All its state is the inner colony's.
class ReducedColony final : public MappedColony {
 public:
  ReducedColony(std::shared_ptr<const Reduction> reduction, std::unique_ptr<Colony> inner)
      : reduction_(std::move(reduction)), conflict_(reduction_->find_conflict()) {
    inner_ = std::move(inner);
    collect();
  }

  Step step(const Deadline& deadline) override {
    return step_inner(deadline, reduction_->offset());
  }

  Bound bound() const override {
    if (!conflict_.empty()) return {.infeasibility = conflict_};
    const Bound own = inner_->bound();
    if (own.infeasible()) return {.infeasibility = reduction_->explain(own.infeasibility)};
    if (own.proves_optimal(inner_->elite().best_cost())) return {elite_.best_cost()};
    return {own.value + reduction_->offset()};
  }

 private:
  std::optional<Solution> to_inner(const Solution& solution) const override {
    Solution lifted{0, reduction_->lift(solution.choices)};
    if (std::ssize(lifted.choices) != reduction_->searched()->size()) return std::nullopt;
    return lifted;
  }

  void collect() override {
    elite_ = EliteSet(inner_->elite().capacity());
    for (const Solution& tour : inner_->elite().solutions())
      elite_.offer(reduction_->project(tour.choices));
  }

  std::shared_ptr<const Reduction> reduction_;
  std::string conflict_;
};

}  // namespace

std::unique_ptr<Colony> make_reduced_colony(std::shared_ptr<const Reduction> reduction,
                                            std::unique_ptr<Colony> inner) {
  return std::make_unique<ReducedColony>(std::move(reduction), std::move(inner));
}

}  // namespace atta::tour
