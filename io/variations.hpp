#pragma once

#include <memory>
#include <optional>

#include "colonies/core/deadline.hpp"
#include "colonies/core/diagnosis.hpp"
#include "colonies/core/solution.hpp"
#include "colonies/siting/siting.hpp"
#include "io/scenario.hpp"
#include "io/switching.hpp"

namespace atta::io {

class Model;

/// What sweeps and plans need of an instance: others like it, and ways between them.
class Variations {
 public:
  virtual ~Variations() = default;

  /// These two throw InputError.
  virtual std::unique_ptr<Model> changed(Scenario& scenario) const = 0;
  /// With the same solutions, whose costs include that of switching, up to a constant.
  virtual std::unique_ptr<Model> with_switching(const Switching& switching) const = 0;

  /// For costing a baseline as it is: no site must open, and no lane is too long. Null if nothing
  /// would change.
  virtual std::unique_ptr<Model> unconstrained() const;

  /// Of a feasible solution.
  virtual Layout layout(const Solution& solution) const = 0;
  /// The inverse, without the cost. Another instance's layout gives a draft for `Problem::repair`.
  virtual Solution draft(const Layout& layout) const = 0;
  /// A solution that was found with switching costs, as this instance states it. The layout is its
  /// own.
  virtual Solution restated(const Solution& /*found*/, const Layout& layout) const {
    return draft(layout);
  }
  virtual TrailNames trail_names() const = 0;
  /// Whether the site rules let a feasible solution's layout have these open sites, used or not.
  virtual bool allows(const Layout& /*layout*/) const { return true; }
  virtual bool has_sites() const { return false; }
  /// Null for a problem without sites. It must not outlive the model.
  virtual std::unique_ptr<Siting> siting() const { return nullptr; }
  /// As layouts have them, for each site of the siting; empty for one that is always there.
  virtual std::vector<std::string> site_names() const { return {}; }
  /// Of those that are always there, since nothing about them is chosen.
  virtual std::vector<std::string> fixture_names() const { return {}; }

  /// A design names the decisions that cannot change once the scenario is known.
  virtual bool has_designs() const { return false; }
  virtual std::vector<std::string> design(const Solution& /*solution*/) const { return {}; }
  /// With the other decisions made as well as a short search can.
  virtual Finding design_cost(const std::vector<std::string>& /*design*/,
                              const Deadline& /*deadline*/) const {
    return {};
  }
};

}  // namespace atta::io
