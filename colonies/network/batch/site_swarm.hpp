#pragma once

#include <functional>
#include <set>
#include <unordered_map>
#include "colonies/network/batch/set_draw.hpp"
#include "colonies/network/batch/set_pricing.hpp"

namespace atta::network {

/// Keeps them by rising value, each once, and only so many.
void add_good_set(std::vector<PricedSet>& sets, const PricedSet& set);

/// An iterated local search over sets of sites, in which each step prices a batch of ants together.
/// One object serves one walk.
class SiteSwarm {
 public:
  struct Setup {
    const Preprocessing& preprocessing;
    const Likeness& likeness;
    Pricer& pricer;
    std::span<const double> weights;  ///< see SetDraw for these two
    std::span<const double> trails;
    Random& random;
    Deadline deadline;
    int batches = 0;  ///< it ends after so many, or at the deadline
  };

  explicit SiteSwarm(const Setup& setup);

  /// Prices it alone, until it is settled or has had its turns.
  void settle(PricedSet& leader);
  /// To a set that no drawn step improves. Without a focus, it looks everywhere.
  void descend(PricedSet& leader, std::vector<int> focus);
  /// Takes those regions from the mate that are better there, and descends around them.
  void cross(PricedSet& leader, const std::vector<Status>& mate);
  /// Kicks and descends in turn. Returns the sets where the descents ended.
  std::vector<PricedSet> wander(PricedSet current);

 private:
  bool is_over() const { return batches_left_ <= 0 || setup_.deadline.expired(); }
  /// By batches of drawn sets, until so many ants in a row have gained nothing.
  void improve(PricedSet& leader, int idle_ants,
               const std::function<SetDraw::Sets(int count)>& draw);
  SetPricing::Outcome price(PricedSet& leader, SetDraw::Sets& sets, double cutoff);
  /// The gains of the other ants, each and all on top of the best one's.
  SetDraw::Sets combinations(const PricedSet& leader, const SetDraw::Sets& sets,
                             const SetPricing::Outcome& outcome) const;

  Setup setup_;
  SetPricing pricing_;
  SetDraw draw_;
  int batches_left_;
  double least_gain_;
  std::unordered_map<std::size_t, double> least_values_;  ///< by the hash of a set
  std::set<std::size_t> kicks_;                           ///< the hashes of those that were taken
};

}  // namespace atta::network
