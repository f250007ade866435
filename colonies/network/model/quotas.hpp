#pragma once

#include <array>
#include <functional>
#include <map>
#include <vector>

#include "colonies/network/model/lanes.hpp"

namespace atta::network {

/// One side of a service rule, a limit or the cap on emissions: a sum over the flows, at most
/// `most`.
struct Quota {
  double most = 0;
  std::string title;  ///< such as "the max_share of limit 2 from 'Lyon'"
};

/// The rules that are sums over all flows.
class Quotas {
 public:
  /// The arguments must outlive this. `demanded` is the weight of each product.
  Quotas(const Instance& instance, const Lanes& lanes, std::span<const double> demanded);

  const std::vector<Quota>& all() const { return quotas_; }
  /// That of the emissions, to which making adds too; −1 if there is none.
  int of_emissions() const { return emissions_; }

  /// Calls `add(quota, amount)` with what a unit of weight adds that leaves on the lane.
  void for_each(int lane, int product, int period,
                const std::function<void(int, double)>& add) const;

 private:
  /// From, to, product, mode and period, or kAny where a limit does not hold for each.
  using Key = std::array<int, 5>;
  /// A limit's quotas for one key; −1 for the sides that it lacks.
  struct Sides {
    int min = -1;
    int max = -1;
    int min_share = -1;
    int max_share = -1;
  };
  /// By the key without `from` and `mode`, and then by the whole key.
  using Buckets = std::map<Key, std::map<Key, Sides>>;

  int add(Quota quota);
  void add_limit(int index);
  Sides add_sides(int index, const Key& key);
  bool is_in_pool(const Limit& limit, int lane, int product, int period) const;
  bool is_in_part(const Limit& limit, int lane) const;
  Key key_of(int each, int lane, int product, int period) const;

  const Instance* instance_;
  const Lanes* lanes_;
  std::vector<Quota> quotas_;  ///< those of the services first
  int emissions_ = -1;
  std::vector<Buckets> buckets_;  ///< by limit
};

}  // namespace atta::network
