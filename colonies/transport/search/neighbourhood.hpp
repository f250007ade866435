#pragma once

#include "colonies/core/random.hpp"
#include "colonies/transport/model/network.hpp"

namespace atta::transport {

/// A plan's statuses with some sites set free: up to `most_open` open ones near one random
/// retailer or two, and a few more closed ones, drawn from those nearby in proportion to their
/// weights. In two stages, some plants near those are free too.
std::vector<Status> free_neighbourhood(const Network& network, std::vector<Status> statuses,
                                       std::span<const double> weights, double most_open,
                                       Random& random);

}  // namespace atta::transport
