#include "io/site_rules_model.hpp"

#include <nlohmann/json.hpp>

#include "colonies/siting/idle_sites.hpp"

namespace atta::io {

std::vector<int> listed_sites(const Json& json, const char* key, const NameIndex& names,
                              std::vector<std::string>& violations) {
  std::vector<int> listed;
  if (!json.contains(key)) return listed;
  for (const Json& record : records_in(json, key, {"name"})) {
    if (const auto site = names.find(name_in(record["name"]), violations)) listed.push_back(*site);
  }
  return listed;
}

void read_idle_sites(const Json& json, const char* key, const SiteRules& rules,
                     const NameIndex& names, Solution& solution,
                     std::vector<std::string>& violations) {
  if (rules.min_open.value_or(0) > 0)
    state_idle_sites(solution.choices, listed_sites(json, key, names, violations));
}

}  // namespace atta::io
