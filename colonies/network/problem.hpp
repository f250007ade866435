#pragma once

#include <memory>

#include "colonies/core/problem.hpp"
#include "colonies/core/validation.hpp"
#include "colonies/network/model/network.hpp"
#include "colonies/network/model/plan.hpp"

namespace atta::network {

class AsDistribution;

/// A company's network. A solution's choices are a Plan, as `encode` gives it.
class NetworkProblem final : public Problem {
 public:
  /// Throws InputError for an instance that is not as its comments say, or too large.
  explicit NetworkProblem(Instance instance);
  NetworkProblem(Instance instance, AlreadyChecked /*tag*/);

  const Instance& instance() const { return network_->instance(); }
  const Network& network() const { return *network_; }

  const std::shared_ptr<const Network>& shared_network() const { return network_; }

  std::string kind() const override { return "network"; }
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
  /// Null unless distribution can state it, whose faster search then solves it.
  std::shared_ptr<const AsDistribution> distribution_;
  /// Null unless it is searched in bundles.
  std::shared_ptr<const Network> bundled_;
};

}  // namespace atta::network
