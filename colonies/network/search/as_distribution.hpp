#pragma once

#include <memory>
#include <optional>

#include "colonies/network/model/network.hpp"
#include "colonies/network/model/plan.hpp"
#include "colonies/transport/problem.hpp"

namespace atta::network {

/// A network of one product and period, in one stage or two, as the distribution problem that it
/// is. That counts in weight.
class AsDistribution {
 public:
  /// Null if it has a rule that distribution cannot state.
  static std::shared_ptr<const AsDistribution> of(std::shared_ptr<const Network> network);

  const Network& network() const { return *network_; }
  const transport::TransportProblem& problem() const { return *problem_; }

  /// Costed as the network's.
  Solution to_network(const Solution& shipments) const;
  Solution to_distribution(const Solution& plan) const;

 private:
  bool has_the_shape();
  bool has_counts_of_one_tier() const;
  void state_problem();

  std::shared_ptr<const Network> network_;
  std::vector<int> sites_;  ///< the plants, and then the distributors
  int plants_ = 0;
  std::vector<int> lanes_;  ///< the network's, for each of the distribution's
  std::optional<transport::TransportProblem> problem_;
};

std::unique_ptr<Colony> make_distribution_colony(std::shared_ptr<const AsDistribution> distribution,
                                                 const Parameters& resolved,
                                                 const Deadline& deadline);

}  // namespace atta::network
