#include <cmath>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/mirrored_trails.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/transport/audit.hpp"
#include "colonies/transport/colonies.hpp"
#include "colonies/transport/cooling.hpp"
#include "colonies/transport/linear_flow.hpp"
#include "colonies/transport/pivot_ant.hpp"
#include "colonies/transport/scouts.hpp"

namespace atta::transport {
namespace {

constexpr std::int64_t kStepsForEachNode = 500;
struct TreePlan {
  Flows flows;
  double cost = kInfinity;

  bool operator<(const TreePlan& other) const { return cost < other.cost; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& flows& cost;
  }
};

class PivotColony final : public Colony {
 public:
  PivotColony(std::shared_ptr<const Network> network, const Parameters& resolved)
      : network_(std::move(network)),
        parameters_(resolved),
        relaxation_(relax(*network_)),
        merits_(relaxation_.bound.infeasible() ? std::vector<double>(network_->lanes())
                                               : lane_merits(*network_, relaxation_.prices)),
        table_(*network_, *resolved.candidates, merits_),
        trails_(make_attraction(), resolved.threads),
        trees_(resolved.threads, FlowTree(*network_)),
        elite_(resolved.keep),
        members_(*resolved.ants, as_member(relaxation_.flows)) {
    if (!resolved.on_device()) return;
    scouts_ = make_scouts(table_, trails_.attraction(), resolved);
    trails_.mirror_to(scouts_->trails());
  }

  Step step(const Deadline& deadline) override {
    const Stopwatch watch;
    ++iteration_;
    Random random = parameters_.stream(iteration_, -1);
    if (cooling_.season_is_over() || !*parameters_.local_search) start_season(random);
    const auto [from, to] = cooling_.advance(deadline.seconds_left() / iteration_seconds_);
    const bool scouting = scouts_ && (cooling_.season_is_over() || !*parameters_.local_search);
    if (scouting) scouts_->send(iteration_);
    const Walk walk{*parameters_.local_search ? kStepsForEachNode * network_->nodes() : 0,
                    temperature(from), temperature(to)};
    const std::vector<int> urn = fill_urn(table_, trails_.attraction(), random);
    std::vector<std::optional<Flows>> finds(members_.size());
    parallel_for(parameters_.threads, *parameters_.ants, [&](int ant, int thread) {
      Random own = parameters_.stream(iteration_, ant);
      Flows flows = std::move(members_[ant].flows);
      finds[ant] = walk_pivots(*network_, trees_[thread], flows, elite_.entry_cost(), urn, walk,
                               own, deadline);
      members_[ant] = as_member(std::move(flows));
    });
    Step result{std::min_element(members_.begin(), members_.end())->cost, *parameters_.ants};
    for (const auto& find : finds) {
      if (find) result.best_cost = std::min(result.best_cost, record(*find, deadline));
    }
    if (scouting) {
      if (auto plan = scouts_->collect()) scouted_ = std::move(plan->flows);
      result.ants += *parameters_.scouts;
    }
    result.best_cost = std::max(result.best_cost, elite_.best_cost());
    lay_trails();
    resample(walk.last_temperature, random);
    iteration_seconds_ = watch.seconds();
    return result;
  }

  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return relaxation_.bound; }

  /// A new best plan takes the place of the worst member.
  bool offer(const Solution& solution) override {
    const Solution plan = to_solution(network_->instance(), decode(solution.choices));
    if (plan.cost < elite_.best_cost()) {
      *std::max_element(members_.begin(), members_.end()) =
          as_member(nearest_plan(*network_, network_->from_solution(plan)));
    }
    return elite_.offer(plan);
  }

  TrailShares trail_shares() const override { return trails_.read().shares(); }
  void blend_trails(const TrailShares& other, double weight) override {
    trails_.edit([&](Trails& own) { own.blend(other, weight); });
  }
  double trail_entropy() const override { return trails_.read().entropy(); }

  std::string save() const override {
    return to_bytes(trails_.read(), elite_, members_, scouted_, cooling_, iteration_);
  }
  void load(const std::string& state) override {
    trails_.edit([&](Trails& own) {
      from_bytes(state, own, elite_, members_, scouted_, cooling_, iteration_);
    });
  }

 private:
  Attraction make_attraction() const {
    const auto heuristic = [&](int row, int sender) {
      const int lane = table_.lanes()[table_.cell(sender, row + network_->instance().plants)];
      return lane < 0 ? 0 : merits_[lane];
    };
    return {Trails(table_.choices(), 1), heuristic, *parameters_.alpha, *parameters_.beta,
            parameters_.threads};
  }

  TreePlan as_member(Flows flows) const {
    const double cost = network_->cost(flows);
    return {std::move(flows), cost};
  }

  /// In units of the mean fixed charge of the relaxation's plan, or with none, a little of its
  /// cost.
  double temperature(double progress) const {
    double charges = 1e-3 * network_->cost(relaxation_.flows) + 1e-100;
    for (const Shipment& shipment : relaxation_.flows)
      charges += network_->arcs()[shipment.lane].fixed_cost;
    constexpr double kHottest = 0.6;
    constexpr double kCoolest = 0.12;
    const double quench = std::min(1.0, 25 * (1.001 - progress));
    return charges / static_cast<double>(relaxation_.flows.size() + 1) * kHottest *
           std::pow(kCoolest / kHottest, progress) * quench;
  }

  /// Returns the plan's cost as it is reported.
  double record(const Flows& flows, const Deadline& deadline) {
    Solution solution = network_->to_solution(flows);
    const double cost = solution.cost;
    if (elite_.offer(std::move(solution)) && parameters_.keep > 1 && *parameters_.local_search) {
      offer_runners_up(*network_, trees_[0], flows, elite_, deadline);
    }
    return cost;
  }

  /// One ant goes on from its plan, and the others build theirs anew.
  void start_season(Random& random) {
    cooling_.start_season(elite_.best_cost());
    std::sort(members_.begin(), members_.end());
    for (TreePlan& member : std::span(members_).subspan(members_.size() > 1 ? 1 : 0)) {
      const auto built = scouted_.empty() ? table_.build(trails_.attraction(), random)
                                          : std::exchange(scouted_, {});
      if (built) member = as_member(nearest_plan(*network_, *built));
    }
  }

  /// An ant that lags far behind for the temperature joins the leader.
  void resample(double heat, Random& random) {
    const auto [best, worst] = std::minmax_element(members_.begin(), members_.end());
    if (random.uniform() < 0.05 && worst->cost - best->cost > heat) *worst = *best;
  }

  /// The trail on a lane that no ant uses, where one that all use has 1. Trails tie ants to where
  /// they have been, which guides them in a large network and traps them in a small one.
  float unused_trail() const {
    return std::clamp(32 / static_cast<float>(network_->nodes()), 0.3F, 0.8F);
  }

  void lay_trails() {
    std::vector<std::int32_t> users(table_.choices().cells());
    for (const TreePlan& member : members_) {
      for (const auto& [arc, flow] : member.flows) {
        if (arc >= network_->lanes()) continue;
        const Lane& lane = network_->instance().lanes[arc];
        if (const auto cell = table_.cell(lane.from, lane.to); cell >= 0) ++users[cell];
      }
    }
    trails_.follow(users, members_.size(), *parameters_.persistence, unused_trail());
  }

  std::shared_ptr<const Network> network_;
  Parameters parameters_;
  Relaxation relaxation_;
  std::vector<double> merits_;
  LaneTable table_;
  MirroredTrails trails_;
  std::unique_ptr<Scouts> scouts_;  ///< null on the CPU
  std::vector<FlowTree> trees_;
  EliteSet elite_;
  std::vector<TreePlan> members_;  ///< where each ant stands
  Flows scouted_;                  ///< for the next season
  Cooling cooling_;
  double iteration_seconds_ = 1e-9;
  std::int64_t iteration_ = 0;
};

}  // namespace

std::unique_ptr<Colony> make_pivot_colony(std::shared_ptr<const Network> network,
                                          const Parameters& resolved) {
  return std::make_unique<PivotColony>(std::move(network), resolved);
}

}  // namespace atta::transport
