#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "colonies/planning/situation.hpp"
#include "colonies/planning/team.hpp"
#include "colonies/siting/siting.hpp"
#include "io/results/plan_record.hpp"
#include "src/studies/plan.hpp"

namespace atta::planning {

/// All that a decision may depend on. It has nothing of any later period.
struct Moment {
  int path = 0;  ///< the first of those that have come here; it says what the drift has been
  int period = 0;
  int state = 0;
  bool has_drifted = false;
  const io::Layout* before = nullptr;  ///< null if nothing is in place
};

struct Decision {
  io::PeriodRecord record;  ///< without its switches
  io::Layout layout;
  int state = 0;
  Costing undrifted;  ///< of its sites in that state as given, if that was worked out

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& record& layout& state& undrifted;
  }
};

/// Takes all paths of a plan through their periods, a period at a time. Paths that have come to the
/// same moment share one decision, so none can depend on what comes later.
class Walk {
 public:
  struct Method {
    /// Moments in one state, without drift, that have the same key get the same decision.
    std::function<std::string(const Moment&)> key;
    std::function<Decision(const Moment&, const Deadline&)> decide;
    /// Among how many periods the time that is left is to be shared, at most.
    int most_periods;
  };

  /// The plan must outlive this.
  explicit Walk(const Plan& plan);

  int period() const { return static_cast<int>(taken_.size()); }
  bool is_finished() const { return period() == plan_->periods(); }
  const std::vector<Decision>& decisions() const { return decisions_; }

  /// Collective. The next period; all are to end by `end` on the team's clock. If it throws, the
  /// walk is as it was before.
  void step(Team& team, const Method& method, double end);

  /// Of the periods so far.
  io::PlanRecord record() const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& decisions_& by_key_& taken_& in_force_;
  }

 private:
  const io::Layout* layout_of(int decision) const;

  const Plan* plan_;
  std::vector<std::vector<int>> states_;  ///< these two by path
  std::vector<int> first_drifts_;
  std::vector<Decision> decisions_;
  std::map<std::string, int> by_key_;
  std::vector<std::vector<int>> taken_;  ///< decisions, by period and path
  std::vector<int> in_force_;            ///< each path's last that had a solution, or −1
};

}  // namespace atta::planning
