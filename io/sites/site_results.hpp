// The open sites of a location or inventory-location plan, as results show them.
#pragma once

#include "colonies/sites/model/real_policy.hpp"
#include "colonies/sites/problem.hpp"
#include "io/model.hpp"

namespace atta::io {

struct OpenSite {
  int customers = 0;
  sites::Load load;
  double transport_cost = 0;

  std::string name;
  sites::Site site;
  double handling_cost = 0;
  sites::Policy policy;
  sites::RealPolicy real;  ///< of a warehouse

  /// Of ordering and holding, as the objective has it.
  double stock_cost() const { return policy.cycle_cost + policy.safety_cost; }
  /// All that the site costs a day, with its stock as it really is.
  double real_cost() const { return site.fixed_cost + transport_cost + handling_cost + real.cost; }
  /// Equation 7.
  double reorder_point() const;
  double order_up_to() const { return reorder_point() + policy.order_size; }
  /// What must fit the capacity: the left side of constraint 14.
  double peak_stock() const;
};

/// Takes the first three fields for every site, and fills in the rest for those that are open.
std::vector<OpenSite> only_open(const sites::SiteProblem& problem, std::vector<OpenSite> all,
                                const OpenFlags& open);

/// Adds the column `distance` to a table that has a row for each of these pairs of a site and a
/// customer, if the input gives any. A lane's own distance comes before that of its coordinates.
void add_distances(DataTable& table, const sites::Instance& instance,
                   const std::vector<std::pair<int, int>>& pairs);

DataTable open_site_table(const sites::Instance& instance, const std::vector<OpenSite>& open);
Json open_site_json(const sites::Instance& instance, const std::vector<OpenSite>& open);
Attributes open_site_digest(const sites::Instance& instance, const std::vector<OpenSite>& open);

double real_cost(const std::vector<OpenSite>& open);

}  // namespace atta::io
