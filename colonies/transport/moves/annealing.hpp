// What the host prepares for an AnnealingAnt.
#pragma once

#include <functional>

#include "colonies/core/deadline.hpp"
#include "colonies/core/elite_set.hpp"
#include "colonies/transport/moves/annealing_ant.hpp"
#include "colonies/transport/moves/basis_format.hpp"
#include "colonies/transport/moves/shortlist.hpp"

namespace atta::transport {

/// What annealing needs to know of one set of open sites.
struct AnnealingGround {
  /// The simplex is solved for those sites. Each receiver gets `width` lanes to try.
  AnnealingGround(const Network& network, const NetworkSimplex& simplex, int width);

  std::vector<Status> statuses;
  double unit;  ///< of temperature: about the mean fixed charge of a plan's arcs
  SiteLimits limits;
  Shortlist shortlist;
};

/// So many pivot trials, while the temperature falls geometrically. Both ends are above 0.
AnnealingStage stage_of(std::int64_t steps, double first_temperature, double last_temperature);

/// The arcs that may enter a basis.
struct Candidates {
  /// Each receiver has the same room among the draws, which its lanes share by weight. The plans'
  /// full lanes are there too, since only entering can lower their flow.
  Candidates(const BasisFormat& format, const AnnealingGround& ground,
             std::span<const Flows* const> plans, int room,
             const std::function<double(const Prospect&)>& weight, Random& random);
  Candidates() = default;

  /// It must not outlive this.
  AnnealingAnt ant(const AnnealingStage& stage) const {
    return {arcs.data(), draws.data(), static_cast<int>(draws.size()), unit, stage};
  }
  /// Some of them, for BasisFormat::load.
  std::vector<int> draw_links(int nodes, Random& random) const;

  std::vector<PivotArc> arcs;
  std::vector<int> draws;
  float unit = 0;
};

/// Offers the plans one pivot away.
void offer_runners_up(const BasisFormat& format, const Flows& plan, EliteSet& elite,
                      const Deadline& deadline);

}  // namespace atta::transport
