#include "colonies/lp/site_constraints.hpp"

#include <fmt/format.h>

namespace atta::lp {

std::vector<Variable> add_sites(LinearModel& model, const Tier& tier, int first) {
  std::vector<Variable> opens;
  Sum all;
  std::vector<Sum> groups(tier.groups.size());
  for (int index = 0; index < tier.size(); ++index) {
    const Tier::Site& site = tier.sites[index];
    const std::string name = fmt::format("y_{}", first + index);
    const Term open{1, opens.emplace_back(model.add_binary(name, site.fixed_cost))};
    if (site.status != Status::kFree)
      model.require("keep_" + name, {open}, Relation::kEqual, site.status == Status::kOpen ? 1 : 0);
    all.push_back(open);
    if (site.group >= 0) groups[site.group].push_back(open);
  }
  for (const Sum& members : groups)
    model.require("group_of_" + model.columns()[members.front().variable].name, members,
                  Relation::kAtMost, 1);
  if (tier.min_open > 0) model.require("min_open", all, Relation::kAtLeast, tier.min_open);
  if (tier.max_open < tier.size()) model.require("max_open", all, Relation::kAtMost, tier.max_open);
  return opens;
}

void limit_load(LinearModel& model, int number, Variable open, const Tier::Site& site,
                double capacity, Sum load) {
  load.insert(load.begin(), {-capacity, open});
  model.require(fmt::format("capacity_{}", number), load, Relation::kAtMost, 0);
  if (site.min_load == 0) return;
  load.front().coefficient = -site.min_load;
  model.require(fmt::format("min_load_{}", number), load, Relation::kAtLeast, 0);
}

}  // namespace atta::lp
