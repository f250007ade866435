#pragma once

#include <vector>
#include "colonies/network/model/program.hpp"

namespace atta::network {

/// A rule on the open sites alone: the sum of their amounts is at least `least`.
struct SiteLimit {
  std::vector<double> amounts;  ///< by site
  double least = 0;

  /// Negative if the open sites break it.
  double slack(std::span<const Status> statuses) const;
};

/// The groups and counts.
std::vector<SiteLimit> stated_limits(const Network& network, const Program& program);

/// That the open sites can deliver, and supply, the demand that must be met: in all, and of each
/// product; that they can supply its components; and that there is demand for their least loads.
/// They follow from the program, but a relaxation is slow to see that one is just broken.
std::vector<SiteLimit> covers_of(const Network& network, const std::vector<bool>& delivers);

}  // namespace atta::network
