// A network as a choice of sites, for studies that choose them for several states or scenarios at
// once.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta {

/// A Benders cut: no set of sites costs less than the constant and the values of its sites.
struct Cut {
  double constant = 0;
  std::vector<double> values;  ///< fixed costs included; none in the cut that says nothing

  /// The sites have flags or statuses.
  template <class Sites>
  double at(const Sites& sites) const {
    constexpr auto kOpen = static_cast<typename Sites::value_type>(Status::kOpen);
    static_assert(static_cast<int>(kOpen) == 1);
    double sum = constant;
    for (std::size_t site = 0; site < values.size(); ++site)
      sum += sites[site] == kOpen ? values[site] : 0;
    return sum;
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& constant& values;
  }
};

/// What is known of the cost with one set of sites, all of which are paid for.
struct Costing {
  Solution best;     ///< it states those sites as open
  double bound = 0;  ///< infinite if it is proved that they cannot serve
  Cut cut;
  int effort = 0;

  bool is_proved() const { return bound >= best.cost; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& best& bound& cut& effort;
  }
};

/// A network's Lagrangian relaxation, with a surcharge on each site's fixed cost. One object serves
/// one thread. See `subgradient_ascent` for the steps.
class SiteDual {
 public:
  virtual ~SiteDual() = default;

  virtual std::vector<double> first_multipliers() = 0;
  /// The squared length of the subgradient with no site open.
  virtual double full_length() const = 0;

  /// An estimate. The first call must be for iteration 0.
  virtual double evaluate(const std::vector<double>& multipliers,
                          std::span<const double> surcharges, int iteration) = 0;
  /// A proved bound.
  virtual double certify(const std::vector<double>& multipliers,
                         std::span<const double> surcharges) = 0;

  // The rest is about the last of those two calls.

  /// Without the surcharges. It is proved if the value was.
  virtual Cut cut(const std::vector<double>& multipliers) const = 0;
  virtual bool opens(int site) const = 0;
  /// By the subgradient that these sites give.
  virtual double deflect(const std::vector<double>& multipliers, const OpenFlags& open,
                         double deflection) = 0;
  virtual void move(std::vector<double>& multipliers, double stride) const = 0;
};

struct BatchMethod;

/// Any thread may use it. Its problem must outlive it.
class Siting {
 public:
  /// The open sites of a tier must keep its rules, and their sizes must add up to the need.
  struct Level {
    Tier tier;
    std::vector<double> sizes;
    double need = 0;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& tier& sizes& need;
    }
  };

  /// The effort that gives only a bound and a cut, in a fraction of the time.
  static constexpr int kEstimate = -1;

  virtual ~Siting() = default;

  /// Sites are numbered through the levels in turn.
  virtual const std::vector<Level>& levels() const = 0;
  virtual const SiteRules& rules() const = 0;
  virtual std::int64_t lanes() const = 0;
  /// A plain reason why no set of sites can serve; empty if there is none.
  virtual std::string obstacle() const = 0;
  /// What each receiver costs from a site, or infinity. Sites that can replace each other are alike
  /// in this.
  virtual std::vector<double> profile(int site) const = 0;

  /// Whether the first multipliers of its dual are its own best, and so worth a proof at once.
  virtual bool starts_high() const { return false; }
  /// For a network without an obstacle.
  virtual std::unique_ptr<SiteDual> dual() const = 0;

  /// Null if it has none.
  virtual const BatchMethod* batch_method() const { return nullptr; }

  /// For sites that keep the levels' rules. Effort 0 is one quick try, and each further step
  /// doubles a colony's search. The result is no worse than `start`, if that is feasible with these
  /// sites.
  virtual Costing cost(const OpenFlags& open, int effort, const Solution& start, std::uint64_t seed,
                       const Deadline& deadline) const = 0;
};

}  // namespace atta
