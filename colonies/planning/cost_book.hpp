#pragma once

#include <map>
#include <optional>
#include <vector>

#include "colonies/planning/objective.hpp"
#include "colonies/planning/team.hpp"

namespace atta::planning {

/// A design that is to be costed in a situation.
struct Request {
  Design design;
  int situation = 0;
  int effort = 0;

  auto operator<=>(const Request&) const = default;
};

/// What the designs have been found to cost, alike on every rank.
class CostBook {
 public:
  using Page = std::map<int, Costing>;  ///< by situation

  /// The situations must outlive this.
  CostBook(const std::vector<Situation>& situations, bool fits_designs, std::uint64_t seed)
      : situations_(&situations), fits_designs_(fits_designs), seed_(seed) {}

  const std::vector<Situation>& situations() const { return *situations_; }
  const std::map<Design, Page>& pages() const { return pages_; }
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
  /// If the book has grown large, drops all other designs. It must be committed.
  void trim(const std::vector<Design>& kept);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& pages_& bytes_;
  }

 private:
  struct Entry {
    Design design;
    int situation;
    std::optional<Costing> before;
  };

  const std::vector<Situation>* situations_;
  bool fits_designs_;
  std::uint64_t seed_;
  std::map<Design, Page> pages_;
  double bytes_ = 0;
  std::vector<Entry> journal_;
};

}  // namespace atta::planning
