// The site rules in solutions' JSON and in linear models, for every problem that has sites.
#pragma once

#include "colonies/core/site_rules.hpp"
#include "io/model.hpp"
#include "io/tables/name_index.hpp"

namespace atta::io {

/// Those that a list in the JSON names, if it has one.
std::vector<int> listed_sites(const Json& json, const char* key, const NameIndex& names,
                              std::vector<std::string>& violations);

/// If `min_open` is in use, states the sites of a list in the JSON as the solution's idle ones: the
/// plan then pays for all that it lists, and for no others.
void read_idle_sites(const Json& json, const char* key, const SiteRules& rules,
                     const NameIndex& names, Solution& solution,
                     std::vector<std::string>& violations);

/// Adds the variable y_N that opens a site, N counting from 1, with its cost, status, capacity and
/// least load.
void add_site(LinearModel& model, int number, const Tier::Site& site, double capacity,
              LinearModel::Sum load);

/// Adds a tier's groups and counts, on the variables from y_first on.
void add_groups_and_counts(LinearModel& model, const Tier& tier, int first);

}  // namespace atta::io
