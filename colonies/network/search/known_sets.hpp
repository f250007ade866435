#pragma once

#include <memory>
#include <vector>
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/search/site_ant.hpp"

namespace atta::network {

/// What has been learnt about sets of sites.
struct SetNews {
  TriedSets tried;
  std::vector<Sounding> soundings;
  std::vector<PricedSet> good_sets;  ///< the best first, where a colony keeps them

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& tried& soundings& good_sets;
  }
};

/// All of that in a colony. A copy is cheap, and stays as it is while the colony learns more.
class KnownSets {
 public:
  explicit KnownSets(SetNews all = {});

  const TriedSets& tried() const { return *tried_; }
  const std::vector<Sounding>& soundings() const { return *soundings_; }
  const std::vector<PricedSet>& good_sets() const { return *good_sets_; }
  SetNews all() const { return {tried(), soundings(), good_sets()}; }

  /// Returns by how much the least bound or value of a set has fallen.
  double take_in(SetNews news);

 private:
  double take_in_soundings(std::vector<Sounding> news);
  double take_in_good_sets(const std::vector<PricedSet>& news);

  std::shared_ptr<const TriedSets> tried_;
  std::shared_ptr<const std::vector<Sounding>> soundings_;
  std::shared_ptr<const std::vector<PricedSet>> good_sets_;
};

}  // namespace atta::network
