#pragma once

#include <memory>

#include "colonies/core/problem.hpp"
#include "colonies/tour/model/reduction.hpp"

namespace atta::tour {

/// The supply planner's tour: visit every node once at least cost. A solution's choices are the
/// nodes in order.
class TourProblem final : public Problem {
 public:
  explicit TourProblem(Instance instance);
  /// Throws InputError for rules that do not fit the instance.
  TourProblem(Instance instance, Rules rules);

  const Instance& instance() const { return reduction_->instance(); }
  const Rules& rules() const { return reduction_->rules(); }
  const Reduction& reduction() const { return *reduction_; }

  std::string kind() const override { return "tour"; }
  Evaluation evaluate(const Solution& solution) const override;
  Solution repair(const Solution& draft, const Deadline& deadline) const override;
  Parameters resolve(Parameters parameters) const override;
  std::size_t device_bytes(const Parameters& resolved) const override;
  std::vector<DeviceCheck> device_checks(const Parameters& resolved) const override;
  std::unique_ptr<Colony> make_colony(const Parameters& parameters,
                                      const Deadline& deadline) const override;

  std::vector<Easing> easings() const override;

 private:
  std::shared_ptr<const Reduction> reduction_;
};

}  // namespace atta::tour
