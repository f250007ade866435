#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"

namespace atta {

struct CostPart {
  std::string name;
  double cost = 0;
};

/// A solution costed from the instance alone.
struct Evaluation {
  double cost = 0;  ///< of what can be costed, even if constraints are broken
  std::vector<CostPart> parts;
  std::vector<std::string> violations;  ///< one sentence for each broken constraint
  /// The cost leaves nothing out: if there are violations, they only break limits or rules.
  bool is_complete = false;
};

/// An instance of one of the problems, with the algorithms that solve it.
class Problem {
 public:
  virtual ~Problem() = default;

  /// "tour", …
  virtual std::string kind() const = 0;

  /// Accepts any choices, however malformed.
  virtual Evaluation evaluate(const Solution& solution) const = 0;

  /// A solution like the draft, which may come from another scenario and break any constraint. It
  /// is no worse than a feasible draft, and infeasible if no way is found.
  virtual Solution repair(const Solution& draft, const Deadline& deadline) const = 0;

  /// Fills in the algorithm's defaults for this instance and clears what it does not use.
  /// Throws InputError for an unknown algorithm or a size that it cannot take.
  virtual Parameters resolve(Parameters parameters) const = 0;

  /// At most this much memory is needed on the GPU in use. The algorithm must have kernels.
  virtual std::size_t device_bytes(const Parameters& /*resolved*/) const { return 0; }

  /// Runs kernels on a small instance, and tells whether the host confirms their results.
  using DeviceCheck = bool (*)();
  /// Those that cover the kernels which a colony with these parameters would launch; none if the
  /// algorithm runs on the CPU only.
  virtual std::vector<DeviceCheck> device_checks(const Parameters& /*resolved*/) const {
    return {};
  }

  /// Sets a colony up, lower bound included, leaving most of the time to the search.
  virtual std::unique_ptr<Colony> make_colony(const Parameters& parameters,
                                              const Deadline& deadline) const = 0;

  /// The instance with one of its rules lifted.
  struct Easing {
    std::string change;  ///< such as "without max_open"
    std::function<std::unique_ptr<Problem>()> make;
  };
  /// What may be to blame if the instance is infeasible. They must not outlive this.
  virtual std::vector<Easing> easings() const { return {}; }

  /// Whether its answer is a front of two aims, so that "optimal" does not mean the least cost.
  virtual bool has_front() const { return false; }

  /// For a problem whose colonies each find a part of the answer, such as a front: up to `keep`
  /// solutions made from all of theirs, with the costs to report. Otherwise nothing.
  virtual std::optional<std::vector<Solution>> merge(const std::vector<Solution>& /*found*/,
                                                     int /*keep*/) const {
    return std::nullopt;
  }
};

}  // namespace atta
