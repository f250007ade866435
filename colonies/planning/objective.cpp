#include "colonies/planning/objective.hpp"

#include <algorithm>

namespace atta::planning {

std::vector<Design> used_designs(const std::vector<Design>& designs, const Verdict& verdict) {
  std::vector<Design> used;
  for (const Verdict::Use& use : verdict.uses) add_designs(used, {designs[use.design]});
  return used;
}

void add_designs(std::vector<Design>& list, const std::vector<Design>& designs) {
  for (const Design& design : designs) {
    if (std::ranges::find(list, design) == list.end()) list.push_back(design);
  }
}

}  // namespace atta::planning
