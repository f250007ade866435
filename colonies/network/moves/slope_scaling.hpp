#pragma once

#include "colonies/core/random.hpp"
#include "colonies/network/bounds/relaxation.hpp"
#include "colonies/network/moves/guide.hpp"

namespace atta::network {

/// Chooses the set-ups and lanes for a set of sites that the relaxation has just bounded, and
/// leaves both with multipliers and regrets that favour them. Returns them by rising number, each
/// with the share of it that its flow needs, or of its least flow that it has.
///
/// The relaxation pays for a gate only in the share in which it uses it. Slope scaling (Kim and
/// Pardalos 1999) spreads the rest over the gate's flow as a toll. The tolls rise by degrees, so
/// that flows gather on few gates, and each call draws them a little differently: lower where the
/// guide has a gate open. Of many lanes with a least flow, those that come near it are held to it,
/// for as long as that pays.
std::vector<Valuation::Value> scale_slopes(const Program& program, Relaxation& relaxation,
                                           Branch& set, Random& random, const Guide& guide,
                                           const Deadline& due);

}  // namespace atta::network
