#pragma once

#include <memory>
#include <string>
#include <vector>

#include "colonies/siting/siting.hpp"

namespace atta::planning {

/// The open sites, among those of all of a study's inputs.
using Design = OpenFlags;

/// A design that is to be costed in a situation.
struct Request {
  Design design;
  int situation = 0;
  int effort = 0;

  auto operator<=>(const Request&) const = default;
};

/// A network in one state or scenario, seen by the study's numbering of the sites. A site that it
/// lacks is closed in it. Only its outline is serialised: its sites and their rules, without the
/// siting, which `cost` needs.
class Situation {
 public:
  Situation() = default;
  /// See `numbers`. The study has so many sites.
  Situation(std::shared_ptr<const Siting> siting, std::vector<int> numbers, int sites);

  const Siting& siting() const { return *siting_; }
  /// Why no design can serve it, if that is plain.
  const std::string& obstacle() const { return obstacle_; }
  /// The least ratio of a tier's size to its need.
  double slack() const;

  Status status(int site) const { return statuses_[site]; }
  /// For each site of the siting, its number in the study; −1 for one that is always open.
  const std::vector<int>& numbers() const { return numbers_; }

  /// With the statuses in force.
  Design fitted(Design design) const;
  /// Whether the fitted design keeps the rules and has room for the demand.
  bool admits(const Design& design) const;
  /// The fitted design, by the siting's numbers.
  OpenFlags flags_of(const Design& design) const;

  struct Selection {
    Design design;  ///< not fitted: a site that is not free here is open if its value is negative
    double bound = 0;  ///< no such set has a lower value; infinite if there is none
  };
  /// The set of least value that keeps the rules, and would have room for `margin` times the
  /// demand, or else for the demand.
  Selection select(const std::vector<double>& values, double margin) const;

  /// Of the fitted design. See Siting::cost.
  Costing cost(const Design& design, int effort, const Solution& start, std::uint64_t seed,
               const Deadline& deadline) const;
  /// A cut of the siting, for fitted designs.
  Cut renumbered(const Cut& cut) const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& levels_& obstacle_& numbers_& statuses_;
  }

 private:
  std::shared_ptr<const Siting> siting_;
  std::vector<Siting::Level> levels_;
  std::string obstacle_;
  std::vector<int> numbers_;
  std::vector<Status> statuses_;
};

}  // namespace atta::planning
