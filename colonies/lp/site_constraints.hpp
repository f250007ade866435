// The site rules in a linear model.
#pragma once

#include "colonies/lp/linear_model.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::lp {

/// Adds the variables y_N that open a tier's sites, N counting from `first`, with their costs,
/// statuses, groups and counts.
std::vector<Variable> add_sites(LinearModel& model, const Tier& tier, int first);

/// Keeps the load of site N within its capacity and least load while it is open, and else at 0.
void limit_load(LinearModel& model, int number, Variable open, const Tier::Site& site,
                double capacity, Sum load);

}  // namespace atta::lp
