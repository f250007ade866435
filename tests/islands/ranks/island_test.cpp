#include <gmock/gmock.h>

#include <thread>

#include "colonies/core/archive.hpp"
#include "src/islands/island.hpp"
#include "src/islands/island_state.hpp"
#include "tests/islands/ranks/world.hpp"

namespace atta::test {
namespace {

/// What the colony of this rank does.
struct Script {
  double cost = 100.0 + world().rank();  ///< of the only solution that it finds itself
  int failing_iteration = -1;            ///< 0 is the set-up
  int pause_ms = 0;
};

class ScriptedColony final : public Colony {
 public:
  explicit ScriptedColony(const Script& script) : script_(script) { fail_if_due(); }

  Step step(const Deadline& /*deadline*/) override {
    ++iteration_;
    fail_if_due();
    std::this_thread::sleep_for(std::chrono::milliseconds(script_.pause_ms));
    elite_.offer({script_.cost, {world().rank()}});
    return {script_.cost, 1};
  }
  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return {}; }
  bool offer(const Solution& solution) override { return elite_.offer(solution); }
  // Large enough that MPI cannot deliver it without the receiver's help.
  TrailMatrix trail_shares() const override { return {1, 50'000, {}, std::vector(50'000, level_)}; }
  void blend_trails(const TrailMatrix& other, double weight) override {
    level_ += static_cast<float>(weight) * (other.levels.back() - level_);
  }
  double trail_entropy() const override { return level_; }
  SavedColony save() const override { return {.search = to_bytes(elite_, iteration_, level_)}; }
  void load(SavedColony saved) override { from_bytes(saved.search, elite_, iteration_, level_); }

 private:
  void fail_if_due() const {
    if (iteration_ == script_.failing_iteration) throw std::runtime_error("as scripted");
  }

  Script script_;
  EliteSet elite_;
  int iteration_ = 0;
  float level_ = static_cast<float>(world().rank());
};

class Islands : public testing::TestWithParam<Topology>, public Problem {
 protected:
  Islands() { exchange_ = {Cargo::kBoth, GetParam(), {1, 0}, 0.5}; }

  /// On the root.
  struct Gathered {
    std::vector<io::ColonyRecord> colonies;
    std::optional<Failure> failure;
  };

  Gathered run(const Resumption& resumed = {}) const {
    const RunOutcome outcome = run_island(world(), {.problem = *this,
                                                    .stop = stop_,
                                                    .exchange = exchange_,
                                                    .interrupt = &interrupt_,
                                                    .checkpoints = checkpoints_,
                                                    .resumed = resumed});
    Gathered all{{}, outcome.failure};
    with_records(world(), outcome, [&](const io::RunRecords& records) {
      for (int rank = 0; rank < world().size(); ++rank) all.colonies.push_back(records.whole(rank));
    });
    return all;
  }
  static bool is_last() { return world().rank() == world().size() - 1; }

  Script script_;
  StopRules stop_;
  ExchangeRules exchange_;
  std::atomic<bool> interrupt_ = false;
  std::optional<Checkpoints> checkpoints_;

 private:
  std::string kind() const override { return "scripted"; }
  Evaluation evaluate(const Solution& solution) const override { return {solution.cost, {}, {}}; }
  Solution repair(const Solution& draft, const Deadline& /*deadline*/) const override {
    return draft;
  }
  Parameters resolve(Parameters parameters) const override { return parameters; }
  std::unique_ptr<Colony> make_colony(const Parameters& /*parameters*/,
                                      const Deadline& /*deadline*/) const override {
    return std::make_unique<ScriptedColony>(script_);
  }
};

TEST_P(Islands, TheBestSolutionReachesEveryRank) {
  stop_.iterations = 20;
  const Gathered outcome = run();
  EXPECT_EQ(outcome.colonies.size(), world().is_root() ? world().size() : 0);
  for (const auto& colony : outcome.colonies) {
    EXPECT_THAT(colony.solutions, testing::ElementsAre(Solution{100, {0}}));
    EXPECT_EQ(colony.migrations.size(),
              19 * senders_to(colony.rank, world().size(), GetParam()).size());
    for (const auto& entry : colony.migrations)
      EXPECT_EQ(entry.sent_iteration + 1, entry.iteration);
  }
}

TEST_P(Islands, WithoutExchangeNothingTravels) {
  stop_.iterations = 5;
  exchange_.cargo = Cargo::kNone;
  for (const auto& colony : run().colonies) {
    EXPECT_EQ(colony.best_cost(), 100 + colony.rank);
    EXPECT_THAT(colony.migrations, testing::IsEmpty());
  }
}

TEST_P(Islands, TrailsMoveTowardsTheSendersByTheBlend) {
  stop_.iterations = 2;
  exchange_.cargo = Cargo::kPheromone;
  for (const auto& colony : run().colonies) {
    const auto senders = senders_to(colony.rank, world().size(), GetParam());
    double level = colony.rank;
    for (const int sender : senders) level += 0.5 / senders.size() * (sender - level);
    EXPECT_NEAR(colony.trace.back().trail_entropy, level, 1e-5);
    EXPECT_EQ(colony.best_cost(), 100 + colony.rank);
  }
}

// No rule would ever stop the other ranks.
TEST_P(Islands, AnErrorOnOneRankEndsAll) {
  for (const Period period : {Period{1, 0}, Period{1000, 0}, Period{0, 0.001}}) {
    for (const int culprit : {0, world().size() - 1}) {
      for (const int iteration : {0, 1, 7}) {
        exchange_.period = period;
        script_.failing_iteration = world().rank() == culprit ? iteration : -1;
        const Gathered outcome = run();
        if (!world().is_root()) continue;
        EXPECT_THAT(outcome.failure.value_or(Failure{}).message, testing::EndsWith("as scripted"));
        EXPECT_EQ(outcome.colonies.at(culprit).stop, StopReason::kError);
      }
    }
  }
}

TEST_P(Islands, ASignalOnOneRankStopsAllWithTheirSolutions) {
  interrupt_ = is_last();
  for (const auto& colony : run().colonies) EXPECT_EQ(colony.solutions.size(), 1);
}

TEST_P(Islands, ATargetMetOnOneRankStopsAll) {
  stop_.target = 1;
  exchange_.cargo = Cargo::kPheromone;
  if (is_last()) script_.cost = 1;
  for (const auto& colony : run().colonies) {
    EXPECT_EQ(colony.stop, colony.best_cost() == 1 ? StopReason::kTarget : StopReason::kPeer);
  }
}

TEST_P(Islands, RanksMayStopAtDifferentIterations) {
  stop_.stall = 3;
  exchange_.period = {2, 0};
  for (const auto& colony : run().colonies) {
    EXPECT_EQ(colony.iterations, colony.iteration_of_best + 3);
  }
}

// Ranks that waited would take in a parcel from the slow one at each iteration but the first.
TEST_P(Islands, ExchangeByTimeDoesNotWaitForASlowRank) {
  stop_.iterations = 40;
  exchange_.period = {0, 0.001};
  script_.pause_ms = is_last() ? 20 : 0;
  const Gathered outcome = run();
  for (const auto& colony : outcome.colonies) {
    EXPECT_EQ(colony.iterations, 40);
    const auto from_slow = testing::Field(&io::Migration::sender, world().size() - 1);
    EXPECT_THAT(colony.migrations, testing::Contains(from_slow).Times(testing::Lt(39)));
  }
}

// A slow rank holds at most four parcels from a sender, however long the ring.
TEST_P(Islands, NoRankRunsFarAheadOfASlowReceiver) {
  stop_.iterations = 12;
  script_.pause_ms = world().is_root() ? 10 : 0;
  checkpoints_ = {0, [](const std::vector<std::string>& frames) {
                    IslandState state;
                    from_bytes(frames.front(), state);
                    for (const auto& [sender, queue] : state.parcels) EXPECT_LE(queue.size(), 4);
                  }};
  EXPECT_FALSE(run().failure);
}

// Each blend changes the level of the trails, so a parcel that is lost or taken twice shows.
TEST_P(Islands, EveryCheckpointTakenOnTheRunResumesToTheSameEnd) {
  stop_.iterations = 12;
  exchange_.blend = 0.05;
  script_.pause_ms = world().rank() % 3;
  std::vector<std::vector<std::string>> saved;
  checkpoints_ = {0, [&](const std::vector<std::string>& frames) { saved.push_back(frames); }};
  const Gathered whole = run();
  checkpoints_.reset();
  const int count = world().from_root(static_cast<int>(saved.size()));
  EXPECT_GT(count, 1);
  saved.resize(count);
  for (const auto& frames : saved) {
    for (const auto& colony : run(deal_frames(world(), frames)).colonies) {
      EXPECT_EQ(colony.trace.back().trail_entropy,
                whole.colonies[colony.rank].trace.back().trail_entropy);
      EXPECT_EQ(colony.messages, 11 * senders_to(colony.rank, world().size(), GetParam()).size());
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, Islands,
                         testing::Values(Topology::kRing, Topology::kHypercube, Topology::kAll));

}  // namespace
}  // namespace atta::test
