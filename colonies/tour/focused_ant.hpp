#pragma once

#include "colonies/tour/ant_walker.hpp"
#include "colonies/tour/local_search.hpp"

namespace atta::tour {

/// An ant that keeps most of a good tour: it follows the trails off the tour at one place and back
/// onto it nearby. Local search then looks only there, and the result stays unless it is longer.
/// One object serves one thread.
class FocusedAnt {
 public:
  /// The survey must outlive this.
  explicit FocusedAnt(const Survey& survey) : survey_(&survey) {}

  /// `search` may be null. Returns whether the tour got shorter.
  bool rework(Tour& tour, const Guide& guide, LocalSearch* search, Random& random);

 private:
  bool make_detour(int node, Tour& tour, const Guide& guide, Random& random);

  const Survey* survey_;
  Exchange detour_;
  Journal journal_;
};

}  // namespace atta::tour
