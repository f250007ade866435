#pragma once

#include "colonies/core/deadline.hpp"
#include "colonies/sites/moves/packings.hpp"

namespace atta::sites {

/// Looks for one packing for each site, such that each customer is in exactly one. A depth-first
/// search branches on the customer or site with the fewest packings left (Knuth 2000), and turns
/// back where the sites' cheapest ones add up to the best cost so far.
class SetPartitioning {
 public:
  static constexpr int kMostSites = 32;

  /// Only partitions that cost less than the cutoff are wanted.
  SetPartitioning(int sites, int customers, double cutoff);

  /// Takes the packings that it reads off `work`, and stops when that is used up. Each search has
  /// to beat the earlier ones.
  void search(std::vector<Packing> packings, std::int64_t& work, const Deadline& deadline);
  /// Empty if it has found none.
  const Assignment& best() const { return best_; }
  /// That of the best, or else the cutoff.
  double cost_to_beat() const { return cutoff_; }

 private:
  /// A customer, or else a site.
  struct Row {
    int customer = -1;
    int site = -1;

    bool is_in(const Packing& packing) const {
      return customer >= 0 ? packing.customers.has(customer) : packing.site == site;
    }
  };

  Row tightest_row(std::span<const Packing> packings) const;
  void descend(int depth, double cost, float waste);
  bool is_spent(std::int64_t packings);

  int sites_;
  double cutoff_;
  Assignment best_;

  std::vector<std::vector<Packing>> levels_;  ///< the packings that are left, by depth
  Assignment path_;                           ///< −1 for a customer that is not yet served
  const Deadline* deadline_ = nullptr;
  std::int64_t work_left_ = 0;
  int nodes_ = 0;
};

}  // namespace atta::sites
