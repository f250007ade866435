// The site rules in solutions' JSON, for every problem that has sites.
#pragma once

#include "colonies/siting/site_rules.hpp"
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

}  // namespace atta::io
