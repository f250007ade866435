#pragma once

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/model/valuation.hpp"

namespace atta::network {

/// The best plan that HiGHS finds among the sites and gates of two, with all that they share kept
/// open. It is no dearer than the first.
Valuation recombine(const Preprocessing& preprocessing, const Valuation& first,
                    const Valuation& second, const Deadline& deadline);

}  // namespace atta::network
