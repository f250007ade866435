#pragma once

#include "colonies/core/diagnosis.hpp"
#include "colonies/sites/model/instance.hpp"

namespace atta::sites {

/// Keeps the draft's sites, opens more where that is needed or pays, and assigns the customers
/// anew. No worse than the draft; infeasible if it finds no plan.
Solution repair_plan(const Instance& instance, const Network& network, const Assignment& draft,
                     const Deadline& deadline);

/// Of a short search in which the chosen sites are open and paid for, and the others closed, unless
/// the instance forces them.
Finding cost_with_sites(const Instance& instance, Network network, const std::vector<bool>& chosen,
                        const Deadline& deadline);

}  // namespace atta::sites
