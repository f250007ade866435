#include <gtest/gtest.h>

#include "colonies/siting/site_selection.hpp"
#include "tests/support/rules.hpp"

namespace atta::test {
namespace {

struct Covering {
  SiteRules rules;
  std::vector<double> values;
  std::vector<double> sizes;
  double need = 0;

  /// Infinite if the set breaks a rule.
  double value_of(unsigned set) const {
    std::vector<SiteUse> uses;
    double size = 0;
    for (int site = 0; site < std::ssize(values); ++site) {
      const bool open = (set >> site & 1U) != 0;
      SiteRule rule{rules.of(site).status, 0, 0, rules.of(site).group};
      if (!open && rule.status == Status::kOpen) return kInfinity;
      if (open) uses.push_back({rule, values[site], 0, true});
      size += open ? sizes[site] : 0;
    }
    return size < need
               ? kInfinity
               : least_site_cost(uses, rules.min_open.value_or(0), rules.max_open.value_or(99));
  }
};

TEST(SiteSelection, FindsTheBestSetAndItsReducedCostsBoundEveryOther) {
  SiteSelection selection;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Random random({seed});
    const int count = 1 + random.below(7);
    Covering covering{random_rules(count, count, 0, random), {}, {}, 1.0 * random.below(4 * count)};
    std::vector<Status> statuses;
    for (int site = 0; site < count; ++site) {
      covering.values.push_back(random.below(30) - 10);
      covering.sizes.push_back(random.below(12));
      statuses.push_back(covering.rules.of(site).status);
    }
    const Tier tier = Tier::of(covering.rules, 0, covering.values, true);
    const double value =
        selection.solve({tier, statuses, covering.values, covering.sizes, covering.need}, 100'000);

    double least = kInfinity;
    for (unsigned set = 0; set < 1U << count; ++set) {
      const double own = covering.value_of(set);
      least = std::min(least, own);
      for (int site = 0; site < count && own < kInfinity; ++site) {
        if (statuses[site] != Status::kFree) continue;
        const double change = selection.reduced_cost(site) * ((set >> site & 1U) != 0 ? 1 : -1);
        ASSERT_LE(selection.linear_bound() + change, own + 1e-6) << seed;
      }
    }
    ASSERT_TRUE(value == least || std::abs(value - least) < 1e-6) << seed;
  }
}

}  // namespace
}  // namespace atta::test
