#pragma once

#include <memory>

#include "colonies/core/problem.hpp"
#include "colonies/core/validation.hpp"
#include "colonies/purchasing/model/instance.hpp"

namespace atta::purchasing {

/// Purchasing with limited funds. Front::to_solution describes a solution's choices. It is
/// evaluated by its plan's spend.
class PurchasingProblem final : public Problem {
 public:
  /// Throws InputError for an instance that is not as its comments say.
  explicit PurchasingProblem(Instance instance);
  PurchasingProblem(Instance instance, AlreadyChecked /*tag*/);

  const Market& market() const { return *market_; }

  std::string kind() const override { return "purchasing"; }
  bool has_front() const override { return true; }
  Evaluation evaluate(const Solution& solution) const override;
  Solution repair(const Solution& draft, const Deadline& deadline) const override;
  Parameters resolve(Parameters parameters) const override;
  std::size_t device_bytes(const Parameters& resolved) const override;
  std::vector<DeviceCheck> device_checks(const Parameters& resolved) const override;
  std::unique_ptr<Colony> make_colony(const Parameters& parameters,
                                      const Deadline& deadline) const override;
  /// The merged front's plans of most utility. The first carries the front.
  std::optional<std::vector<Solution>> merge(const std::vector<Solution>& found,
                                             int keep) const override;

 private:
  std::shared_ptr<const Market> market_;
};

}  // namespace atta::purchasing
