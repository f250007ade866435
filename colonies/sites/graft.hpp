#pragma once

#include "colonies/sites/network.hpp"

namespace atta::sites {

/// Two plans differ in parts that share no site, so each part stands or falls alone. This gives the
/// feasible `plan` with every part of `other` that fits and saves. `other` need not be feasible.
Assignment graft(const Network& network, Assignment plan, const Assignment& other);

}  // namespace atta::sites
