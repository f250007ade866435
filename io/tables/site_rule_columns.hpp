// The site rules in tables, parameters and scenarios, for every problem that has sites.
#pragma once

#include "colonies/siting/site_rules.hpp"
#include "io/results/data_table.hpp"
#include "io/scenario.hpp"
#include "io/tables/table_input.hpp"

namespace atta::io {

/// A site's name, which these nouns may head too, its capacity under that heading, `fixed_cost` and
/// the rules' own columns.
std::vector<ColumnSpec> site_columns(std::vector<std::string> nouns, const char* capacity,
                                     const Measure& limit = kThroughput);
/// `min_open` and `max_open`, and then the others.
std::vector<ParameterSpec> with_counts(const std::vector<ParameterSpec>& others);

struct SiteTerms {
  double capacity;
  double fixed_cost;
};

/// Appends each row's rule, and returns its other terms.
std::vector<SiteTerms> read_sites(const Table& table, const char* capacity, SiteRules& rules);

/// A site whose rent is not yet known would be chosen for being free. One that is closed, or has no
/// lanes, cannot be chosen.
void doubt_missing_fixed_costs(const Table& table, const std::vector<bool>& has_lanes);

void read_counts(const TableInput& input, SiteRules& rules);

/// Adds the columns that are in use, for the sites from `first` on; `status` also if it is wanted.
void add_rule_columns(DataTable& table, const SiteRules& rules, int first, bool with_status);
void add_counts(Attributes& parameters, const SiteRules& rules);

/// Shows the rules' columns of one table of sites. `key_of` gives a site's `row_key`.
void change_rules(Scenario& scenario, const std::string& table, std::span<SiteRule> rules,
                  const std::function<std::uint64_t(std::size_t)>& key_of);
void change_counts(Scenario& scenario, SiteRules& rules);

/// Lets a solution have just the sites that it uses or lists, whichever those are.
void free_sites(SiteRules& rules);

}  // namespace atta::io
