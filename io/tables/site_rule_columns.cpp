#include "io/tables/site_rule_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "colonies/core/error.hpp"
#include "colonies/core/solution.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

const std::vector<std::string> kStatusNames{"free", "open", "closed"};
constexpr double kMostOpen = 1e9;
constexpr auto kCounts = std::to_array<std::pair<const char*, std::optional<int> SiteRules::*>>(
    {{"min_open", &SiteRules::min_open}, {"max_open", &SiteRules::max_open}});

Status read_status(const Table& table, int row) {
  const std::string word = lower_case(table.cell(row, "status"));
  const auto found =
      std::find(kStatusNames.begin(), kStatusNames.end(), word.empty() ? "free" : word);
  if (found != kStatusNames.end()) return static_cast<Status>(found - kStatusNames.begin());
  table.fault(row, "status", quote(word) + " is no status" + suggest_or_list(word, kStatusNames));
  return Status::kFree;
}

}  // namespace

std::vector<ColumnSpec> site_columns(std::vector<std::string> nouns, const char* capacity,
                                     const Measure& limit) {
  using enum ColumnSpec::Type;
  nouns.insert(nouns.end(), {"site", "depot", "dc"});
  std::vector<std::string> limits{"capacity", "supply",    "cap",          "max capacity",
                                  "max load", "available", "availability", "total supply"};
  std::erase(limits, capacity);
  ColumnSpec fixed_cost = ColumnSpec{"fixed_cost",
                                     kNumber,
                                     "paid while it is open",
                                     {"fixed costs", "fixed", "fix cost", "opening cost"}}
                              .optional()
                              .in(kRunningCost);
  fixed_cost.doubt = {"opening cost", "this may be paid once, and not in every period",
                      "cost_to_open", true};
  return {
      name_column(std::move(nouns)),
      ColumnSpec{capacity, kLimit, "blank or `inf` is no limit", limits}.optional().in(limit),
      fixed_cost,
      ColumnSpec{"status", kText, "`open`, `closed` or blank"}.optional(),
      ColumnSpec{
          "unit_cost", kNumber, "for each unit that it handles", {"handling cost", "variable cost"}}
          .optional()
          .in(kUnitPrice),
      ColumnSpec{"min_load",
                 kNumber,
                 "the least that it carries if open",
                 {"minimum load", "min throughput"}}
          .optional()
          .in(kThroughput),
      ColumnSpec{"group", kText, "at most one site of a group opens"}.optional(),
      ColumnSpec{"cost_to_open", kNumber, "paid once, in plans, in place of `[switching]`'s"}
          .optional()
          .in(kOneOffCost),
      ColumnSpec{"cost_to_close", kNumber, "likewise"}.optional().in(kOneOffCost)};
}

std::vector<ParameterSpec> with_counts(const std::vector<ParameterSpec>& others) {
  std::vector<ParameterSpec> all{{"min_open", "the fewest sites that open"},
                                 {"max_open", "the most sites that open"}};
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

std::vector<SiteTerms> read_sites(const Table& table, const char* capacity, SiteRules& rules) {
  std::vector<SiteTerms> terms;
  for (int row = 0; row < table.rows(); ++row) {
    terms.push_back({table.optional_amount(row, capacity).value_or(kInfinity),
                     table.optional_amount(row, "fixed_cost").value_or(0)});
    rules.sites.push_back(
        {read_status(table, row), table.optional_amount(row, "unit_cost").value_or(0),
         table.optional_amount(row, "min_load").value_or(0),
         composed(std::string(table.cell(row, "group"))),
         table.optional_amount(row, "cost_to_open"), table.optional_amount(row, "cost_to_close")});
  }
  return terms;
}

void doubt_missing_fixed_costs(const Table& table, const std::vector<bool>& has_lanes) {
  std::vector<int> blanks;
  bool any_has_one = false;
  for (int row = 0; row < table.rows(); ++row) {
    const bool is_blank = table.cell(row, "fixed_cost").empty();
    any_has_one |= !is_blank;
    if (is_blank && has_lanes[row] && read_status(table, row) != Status::kClosed)
      blanks.push_back(row);
  }
  for (const int row : any_has_one ? blanks : std::vector<int>()) {
    table.reading().faults.doubt("blank fixed costs in " + table.origin().title, [&] {
      return table.place(row, "fixed_cost") +
             ": the cell is empty, though other sites have this cost; write it, or 0 for none";
    });
  }
}

void read_counts(const TableInput& input, SiteRules& rules) {
  for (const auto& [key, field] : kCounts) {
    const auto count = input.amount(key);
    if (!count) continue;
    if (*count != std::floor(*count) || *count > kMostOpen)
      input.parameter(key)->fail(fmt::format("'{}' must be a whole number of sites", key));
    rules.*field = static_cast<int>(*count);
  }
}

void add_rule_columns(DataTable& table, const SiteRules& rules, int first, bool with_status) {
  std::vector<SiteRule> own;
  for (std::size_t row = 0; row < table.rows(); ++row)
    own.push_back(rules.of(first + static_cast<int>(row)));
  const auto in_use = [&](auto field) {
    return std::ranges::any_of(
        own, [&](const SiteRule& rule) { return rule.*field != SiteRule().*field; });
  };
  if (with_status || in_use(&SiteRule::status)) {
    table.add("status", own, [](const SiteRule& rule) {
      return rule.status == Status::kFree ? "" : kStatusNames[static_cast<int>(rule.status)];
    });
  }
  if (in_use(&SiteRule::unit_cost)) table.add("unit_cost", own, &SiteRule::unit_cost);
  if (in_use(&SiteRule::min_load)) table.add("min_load", own, &SiteRule::min_load);
  if (in_use(&SiteRule::group)) table.add("group", own, &SiteRule::group);
  if (in_use(&SiteRule::cost_to_open))
    table.add("cost_to_open", own,
              [](const SiteRule& rule) { return rule.cost_to_open.value_or(kMissing); });
  if (in_use(&SiteRule::cost_to_close))
    table.add("cost_to_close", own,
              [](const SiteRule& rule) { return rule.cost_to_close.value_or(kMissing); });
}

void add_counts(Attributes& parameters, const SiteRules& rules) {
  for (const auto& [key, field] : kCounts) {
    if (rules.*field) parameters.emplace_back(key, std::int64_t{*(rules.*field)});
  }
}

// Only with `min_open` does a solution state its idle sites.
void free_sites(SiteRules& rules) {
  for (SiteRule& rule : rules.sites) rule.status = Status::kFree;
  rules.min_open = 1;
}

void change_rules(Scenario& scenario, const std::string& table, std::span<SiteRule> rules,
                  const std::function<std::uint64_t(std::size_t)>& key_of) {
  scenario.adjust_all({table, "unit_cost", {"handling_cost"}}, rules, &SiteRule::unit_cost, key_of);
  scenario.adjust_all({table, "min_load"}, rules, &SiteRule::min_load, key_of);
  scenario.adjust_all({table, "cost_to_open"}, rules, &SiteRule::cost_to_open, key_of);
  scenario.adjust_all({table, "cost_to_close"}, rules, &SiteRule::cost_to_close, key_of);
}

void change_counts(Scenario& scenario, SiteRules& rules) {
  for (const auto& [key, field] : kCounts) {
    std::optional<double> count = rules.*field;
    scenario.adjust(key, count, {0, kMostOpen});
    if (!count) continue;
    if (std::abs(*count - std::round(*count)) > 1e-9)
      throw InputError(fmt::format("a scenario makes '{}' {:g}, which is not whole", key, *count));
    rules.*field = static_cast<int>(std::lround(*count));
  }
}

}  // namespace atta::io
