#pragma once

#include <functional>
#include <optional>
#include <vector>
#include "colonies/core/random.hpp"
#include "colonies/network/bounds/preprocessing.hpp"

namespace atta::network {

/// A set of sites that has been bounded, and what that told about others.
struct Sounding {
  std::vector<Status> set;
  double bound = 0;
  Cut cut;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& set& bound& cut;
  }
};

/// Keeps them by rising bound, one for each set, and only so many.
void add_sounding(std::vector<Sounding>& soundings, Sounding sounding);

/// Where to look for a set of sites.
struct SetWalk {
  std::vector<Status> centre;
  int radius = 2;                        ///< so many sites may differ from it
  std::span<const double> site_weights;  ///< closed sites are drawn by these
  std::function<bool(const std::vector<Status>&)> is_known;
};

/// The new set within the site limits whose highest cut is lowest, if that is below the cutoff. It
/// is the master problem of Benders' method, solved by tabu search in a trust region.
std::optional<std::vector<Status>> most_promising_set(const Preprocessing& preprocessing,
                                                      std::span<const Sounding> soundings,
                                                      const SetWalk& walk, double cutoff,
                                                      Random& random);

}  // namespace atta::network
