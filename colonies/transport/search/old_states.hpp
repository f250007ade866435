// Reads what the default colony saved in its earlier layouts. The first had annealing chains alone,
// and starts with Boost's own header. The second added the site search.
#pragma once

#include "colonies/transport/search/annealing_chains.hpp"
#include "colonies/transport/search/site_search.hpp"

namespace atta::transport {

/// A colony's state, apart from its trails and its site search.
struct ColonyState {
  EliteSet elite;
  std::vector<AnnealingChains::Saved> chains;
  CoolingSchedule cooling;
  std::int64_t iteration = 0;
};

/// Each lane of `trails` gets its saved level, or if it had none, the least of its row.
ColonyState read_old_state(const std::string& state, const Network& network, int candidates,
                           Trails& trails, SiteSearch& sites);

}  // namespace atta::transport
