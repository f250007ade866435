#pragma once

#include <optional>
#include <vector>

#include "colonies/planning/objective.hpp"

namespace atta::planning {

/// What opening and closing each site costs.
struct SitePrices {
  std::vector<double> open;
  std::vector<double> close;

  double of_change(const Design& from, const Design& to) const;
  bool operator==(const SitePrices&) const = default;
};

/// A state that can occur in a period.
struct Stage {
  int state = 0;
  double probability = 0;
  std::vector<std::pair<int, double>>
      next;  ///< places among the next period's stages, and their probabilities
};

/// The expected discounted cost of a plan, by backward induction: equation 10 of Nicolescu,
/// Galalae and Voicu (2013). With the design p in place, and the state s known,
///     V_t(s, p) = min_d  switching(p, d) + cost(s, d) + discount · Σ_s' P(s, s')·V_{t+1}(s', d).
class Horizon final : public Objective {
 public:
  /// What the induction gives, by period, stage and design.
  struct Policy {
    /// The discounted cost of the later periods, from this design.
    std::vector<std::vector<std::vector<double>>> futures;
    /// The design to change to, from this one.
    std::vector<std::vector<std::vector<int>>> choices;
  };

  /// A line of the policy that some path reaches.
  struct Rule {
    int period = 0;
    int state = 0;
    int from = -1;  ///< −1 in period 0
    int to = 0;
    double probability = 0;
  };

  std::vector<std::vector<Stage>> periods;
  double discount = 1;
  std::vector<SitePrices> prices;  ///< by state
  std::optional<Design> initial;   ///< without it, period 0 pays for no change

  /// For the periods from `first` up to `end`; the others are left empty.
  Policy induce(const Options& options, int first, int end) const;
  /// The best design in a period that the policy covers, and the cost from there on. `before` need
  /// not be among the options. The index is −1 if no design will do.
  std::pair<int, double> decide(const Options& options, const Policy& policy, int period, int stage,
                                const std::optional<Design>& before) const;
  /// Empty if some state has no design.
  std::vector<Rule> rules(const Options& options, const Policy& policy) const;
  int stage_of(int period, int state) const;

  Verdict judge(const Options& options) const override;
  bool is_one_decision() const override { return false; }
  double stages() const override;
};

}  // namespace atta::planning
