#pragma once

#include <optional>
#include <string>

#include "io/model.hpp"
#include "src/setup/settings.hpp"

namespace atta::planning {

struct ColonyRun {
  Solution best;
  Bound bound;
  std::int64_t iterations = 0;
};

/// One colony on one thread of the CPU, which starts from the draft, repaired, if that has choices.
/// It stops by the rules' counts, or at the deadline.
ColonyRun solve_alone(const Problem& problem, Parameters parameters, const StopRules& stop,
                      const Solution& draft, const Deadline& deadline);

/// The sites that a short run of the settings' colony opens, if it finds a solution.
std::optional<io::Layout> propose_layout(const io::Model& model, Parameters parameters,
                                         std::uint64_t seed, const Deadline& deadline);

/// The model in which leaving `before` costs these prices, with those of sites spread over so many
/// periods.
std::unique_ptr<io::Model> with_spread_prices(const io::Model& model, const io::Layout& before,
                                              io::SwitchingPrices prices, double periods);

}  // namespace atta::planning
