#pragma once

#include <memory>

#include "colonies/core/problem.hpp"
#include "colonies/core/validation.hpp"
#include "colonies/transport/model/network.hpp"

namespace atta::transport {

/// Distribution. A solution's choices are its shipments, as `encode` gives them.
class TransportProblem final : public Problem {
 public:
  /// Throws InputError for more than kMaxLanes.
  /// Throws InputError for an instance that is not as its comments say.
  explicit TransportProblem(Instance instance);
  TransportProblem(Instance instance, AlreadyChecked /*tag*/);

  const Instance& instance() const { return network_->instance(); }
  const Network& network() const { return *network_; }

  std::string kind() const override { return "transport"; }
  Evaluation evaluate(const Solution& solution) const override;
  Solution repair(const Solution& draft, const Deadline& deadline) const override;
  Parameters resolve(Parameters parameters) const override;
  std::size_t device_bytes(const Parameters& resolved) const override;
  std::vector<DeviceCheck> device_checks(const Parameters& resolved) const override;
  std::unique_ptr<Colony> make_colony(const Parameters& parameters,
                                      const Deadline& deadline) const override;
  std::vector<Easing> easings() const override;

 private:
  std::shared_ptr<const Network> network_;
};

}  // namespace atta::transport
