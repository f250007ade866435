#pragma once

#include <optional>

#include "colonies/planning/design_search.hpp"
#include "src/planning/campaign.hpp"
#include "src/planning/deciders.hpp"

namespace atta::planning {

/// A plan that looks ahead, in four parts:
/// 1. The paths are solved one period at a time. That gives the cost to beat, and the first
/// designs.
/// 2. The search finds a pool of designs, and the best policy among them.
/// 3. The paths follow that policy.
/// 4. With drift, each path is bounded by itself.
class LookAhead final : public Campaign {
 public:
  /// The plan must have site prices, and outlive this. Throws InputError.
  explicit LookAhead(const Plan& plan);

  const std::vector<Situation>& states() const { return space_.states; }
  /// That of all states, or null.
  const BatchMethod* batch_method() const;
  /// Before the first step or `load`. It may be null.
  void use(Batch* batch) { batch_ = batch; }

  void step(Team& team) override;
  bool is_finished() const override { return part_ == kFinished; }
  std::string describe() const override;
  std::string save() const override;
  void load(const std::string& bytes) override;

  /// As far as it has got. It notes if the paths could do no better than one period at a time.
  io::PlanRecord record(io::Remarks& remarks) const;

 private:
  enum Part { kMyopic, kSearch, kFollowing, kBounding, kFinished };

  void start_search();
  void start_following();
  std::optional<Design> propose(int state, const Design* before, Random& random,
                                const Deadline& deadline) const;
  double time_at(double share) const;

  PlanSpace space_;
  Horizon guide_;  ///< its prices include what a change of sites is expected to reassign
  Batch* batch_ = nullptr;
  Part part_ = kMyopic;
  Walk myopic_;
  std::optional<DesignSearch> search_;
  std::optional<Follower> follower_;
  Walk ahead_;
  double path_bound_ = io::kMissing;
};

}  // namespace atta::planning
