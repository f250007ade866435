#pragma once

#include <vector>

#include "colonies/network/model/program_builder.hpp"
#include "colonies/network/model/reach.hpp"

namespace atta::network {

/// The part of a Program that the sites' own rules make: their gates, which are the first, and the
/// rows on what they send, make and store.
class SiteRows {
 public:
  /// The arguments must outlive this. The nodes' rows must have been added.
  SiteRows(const Network& network, const Reach& reach, ProgramBuilder& builder);

  /// The most weight that can leave the site in that period.
  double most_load(int site, int period) const;

  /// These add to the next arc, for a unit of the product, and return its cost at the site.
  double send(int site, int product, int period, bool is_transfer);
  double store(int site, int product, int period);
  /// −1 without a limit.
  int make_capacity(int site, int period);

 private:
  void add_groups_and_counts();
  bool is_free(int site) const { return network_.tier().sites[site].status == Status::kFree; }
  std::size_t slot(int site, int period) const {
    return static_cast<std::size_t>(site) * network_.periods() + period;
  }
  /// Adds it at the first call. A site that may close has one even without a limit.
  int row_of(int& row, const Program::Row& wanted, double limit, double most);

  const Network& network_;
  const Reach& reach_;
  ProgramBuilder& builder_;
  std::vector<double> most_weights_;  ///< by period
  std::vector<int> capacities_;       ///< these four by site and period
  std::vector<int> min_loads_;
  std::vector<int> make_capacities_;
  std::vector<int> storages_;
  std::vector<int> handlings_;  ///< these two by cell
  std::vector<int> min_stocks_;
};

}  // namespace atta::network
