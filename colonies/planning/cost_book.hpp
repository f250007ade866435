#pragma once

#include <map>
#include <optional>
#include <vector>

#include "colonies/planning/batch.hpp"
#include "colonies/planning/objective.hpp"

namespace atta::planning {

/// What the designs have been found to cost. Every rank knows all costs and bounds, but a solution
/// and a cut stay with the ranks that hold their situation.
class CostBook {
 public:
  using Page = std::map<int, Costing>;  ///< by situation

  using Pages = std::map<Design, Page>;

  /// The situations must outlive this. This rank has the sitings of those that it holds.
  /// So must the batch, if there is one.
  CostBook(const std::vector<Situation>& situations, Deal held, Batch* batch, bool fits_designs,
           std::uint64_t seed)
      : situations_(&situations),
        held_(held),
        batch_(batch),
        fits_designs_(fits_designs),
        seed_(seed) {}

  /// From now on, every rank gets the cuts too.
  void share_cuts() { shares_cuts_ = true; }

  const std::vector<Situation>& situations() const { return *situations_; }
  const Pages& pages() const { return pages_; }
  /// Empty for a design that has not been costed.
  const Page& page(const Design& design) const;
  /// Null if it has not been costed there.
  const Costing* find(const Design& design, int situation) const;
  /// Whether the design may be used there, as far as the rules and sizes say.
  bool admits(const Design& design, int situation) const;

  /// With the costs found so far, and infinity for the others.
  Options known(const std::vector<Design>& designs) const;

  /// Collective. A longer search ends at `end` on the team's clock.
  void cost(Team& team, std::vector<Request> requests, double end);
  /// Keeps the better solution and the higher bound.
  void enter(const Design& design, int situation, Costing costing);

  /// What was entered since the last commit can be taken back.
  void commit() { journal_.clear(); }
  void roll_back();
  /// Collective. If the book has grown large, drops all other designs. It must be committed.
  void trim(Team& team, const std::vector<Design>& kept);

  /// The costings in the situations of a deal.
  Pages part(Deal deal) const;
  /// Takes such a part of the book that was loaded.
  void take(Pages part);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    double reserved = 0;
    archive& pages_& reserved;
    if constexpr (Archive::is_loading::value) take(std::exchange(pages_, {}));
  }

 private:
  struct Entry {
    Design design;
    int situation;
    std::optional<Costing> before;
  };

  std::uint64_t seed_for(int effort) const { return seed_ + (std::uint64_t{1} << 40) * effort; }
  Costing cost_alone(const Team& team, const Request& request, double end) const;
  /// Those of the requests that the team deals to this rank.
  Team::Results<Costing> cost_own(const Team& team, const std::vector<Request>& requests,
                                  double end) const;
  /// What the other ranks learn of it.
  Costing summary(const Costing& costing) const;

  const std::vector<Situation>* situations_;
  Deal held_;
  Batch* batch_;
  bool shares_cuts_ = false;
  bool fits_designs_;
  std::uint64_t seed_;
  Pages pages_;
  std::vector<Entry> journal_;
};

}  // namespace atta::planning
