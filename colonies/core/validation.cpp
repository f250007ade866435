#include "colonies/core/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "colonies/core/error.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta {

const RecordCheck& RecordCheck::between(const char* field, double value, double least,
                                        double most) const {
  if (value >= least && value <= most) return *this;
  fail(fmt::format("{} is {}, and must be from {} to {}", field, value, least, most));
}

const RecordCheck& RecordCheck::amount(const char* field, double value) const {
  if (value >= 0 && std::isfinite(value)) return *this;
  fail(fmt::format("{} is {}, and must be finite and not negative", field, value));
}

const RecordCheck& RecordCheck::limit(const char* field, double value) const {
  if (value >= 0) return *this;
  fail(fmt::format("{} is {}, and must be 0 or more", field, value));
}

const RecordCheck& RecordCheck::index(const char* field, int value, std::size_t first,
                                      std::size_t end) const {
  if (std::cmp_greater_equal(value, first) && std::cmp_less(value, end)) return *this;
  fail(fmt::format("{} is {}, and must be at least {} and below {}", field, value, first, end));
}

void RecordCheck::fail(const std::string& cause) const {
  throw InputError(
      fmt::format("{}{}{}: {}", list_, index_ == kAlone ? "" : fmt::format("[{}]", index_),
                  name_ == nullptr || name_->empty() ? "" : fmt::format(" ('{}')", *name_), cause));
}

void check_size(const char* list, std::size_t size, std::size_t wanted, const char* for_each) {
  if (size == wanted) return;
  RecordCheck(list).fail(
      fmt::format("it has {} values, and needs {}, one for each {}", size, wanted, for_each));
}

void check_distinct_lanes(const char* list, std::vector<std::pair<int, int>> ends) {
  std::ranges::sort(ends);
  if (const auto twice = std::ranges::adjacent_find(ends); twice != ends.end())
    RecordCheck(list).fail(fmt::format("two lead from {} to {}", twice->first, twice->second));
}

void check_rules(const SiteRules& rules, std::size_t sites) {
  rules.validate(static_cast<int>(sites));
  for (std::size_t site = 0; site < rules.sites.size(); ++site) {
    const SiteRule& rule = rules.sites[site];
    RecordCheck("rules.sites", site)
        .amount("unit_cost", rule.unit_cost)
        .amount("min_load", rule.min_load);
  }
}

}  // namespace atta
