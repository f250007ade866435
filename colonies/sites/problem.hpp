#pragma once

#include <memory>

#include "colonies/core/problem.hpp"
#include "colonies/core/validation.hpp"
#include "colonies/sites/model/instance.hpp"
#include "colonies/transport/problem.hpp"

namespace atta::sites {

/// Capacitated facility location, or with service levels inventory-location. A solution's choices
/// are each customer's site, or the number of sites if it is unserved. With split sourcing they are
/// shipments on the lanes of `split()`.
class SiteProblem final : public Problem {
 public:
  /// Throws InputError for an instance that is not as its comments say.
  explicit SiteProblem(Instance instance);
  SiteProblem(Instance instance, AlreadyChecked /*tag*/);

  const Instance& instance() const { return instance_; }
  const Network& network() const { return *network_; }

  /// The distribution problem that solves this one if sourcing is split; otherwise null.
  const transport::TransportProblem* split() const { return split_.get(); }

  std::string kind() const override { return network_->stocked ? "inventory" : "location"; }
  Evaluation evaluate(const Solution& solution) const override;
  Solution repair(const Solution& draft, const Deadline& deadline) const override;
  Parameters resolve(Parameters parameters) const override;
  std::size_t device_bytes(const Parameters& resolved) const override;
  std::vector<DeviceCheck> device_checks(const Parameters& resolved) const override;
  std::unique_ptr<Colony> make_colony(const Parameters& parameters,
                                      const Deadline& deadline) const override;
  std::vector<Easing> easings() const override;

 private:
  Instance instance_;
  std::shared_ptr<const Network> network_;
  std::shared_ptr<const transport::TransportProblem> split_;
};

}  // namespace atta::sites
