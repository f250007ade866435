#include "io/site_rules_model.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "colonies/core/idle_sites.hpp"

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

void add_site(LinearModel& model, int number, const Tier::Site& site, double capacity,
              LinearModel::Sum load) {
  const std::string open = fmt::format("y_{}", number);
  model.binary(open);
  model.minimise(site.fixed_cost, open);
  if (site.status != Status::kFree)
    model.require("keep_" + open, {{1, open}}, "=", site.status == Status::kOpen ? 1 : 0);
  load.insert(load.begin(), {-capacity, open});
  model.require(fmt::format("capacity_{}", number), load, "<=", 0);
  if (site.min_load == 0) return;
  load.front().coefficient = -site.min_load;
  model.require(fmt::format("min_load_{}", number), load, ">=", 0);
}

void add_groups_and_counts(LinearModel& model, const Tier& tier, int first) {
  LinearModel::Sum all;
  std::vector<LinearModel::Sum> groups(tier.groups.size());
  for (int site = 0; site < tier.size(); ++site) {
    all.push_back({1, fmt::format("y_{}", first + site)});
    if (tier.sites[site].group >= 0) groups[tier.sites[site].group].push_back(all.back());
  }
  for (const LinearModel::Sum& members : groups)
    model.require("group_of_" + members.front().variable, members, "<=", 1);
  if (tier.min_open > 0) model.require("min_open", all, ">=", tier.min_open);
  if (tier.max_open < tier.size()) model.require("max_open", all, "<=", tier.max_open);
}

}  // namespace atta::io
