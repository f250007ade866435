#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "colonies/planning/situation.hpp"

namespace atta::planning {

/// Some designs, and what each costs in each situation.
struct Options {
  std::vector<Design> designs;
  std::vector<std::vector<double>> costs;  ///< by design; infinite where it cannot serve
  /// If there are any, the designs are all sets of these sites, and bit k of an index opens the
  /// k-th.
  std::vector<int> enumerated;
};

/// The best that can be done with some options.
struct Verdict {
  /// A cost that the value rests on.
  struct Use {
    int design = 0;
    int situation = 0;
    double weight = 0;
  };

  double unserved =
      kInfinity;             ///< the probability of the situations that are left without a solution
  double value = kInfinity;  ///< of the others
  std::vector<Use> uses;

  bool serves_all() const { return unserved == 0; }
  /// By more than rounding.
  bool beats(const Verdict& other) const {
    if (unserved != other.unserved) return unserved < other.unserved;
    return value < other.value - 1e-10 * std::abs(value);
  }
};

/// The distinct designs that a verdict uses.
std::vector<Design> used_designs(const std::vector<Design>& designs, const Verdict& verdict);

/// Adds those that the list lacks.
void add_designs(std::vector<Design>& list, const std::vector<Design>& designs);

/// What a plan or a design minimises.
class Objective {
 public:
  virtual ~Objective() = default;

  virtual Verdict judge(const Options& options) const = 0;
  /// Whether one design is for all situations, and is fitted to each. Otherwise a situation takes
  /// only designs that fit it.
  virtual bool is_one_decision() const = 0;
  /// How many times `judge` goes through the designs.
  virtual double stages() const = 0;
};

}  // namespace atta::planning
