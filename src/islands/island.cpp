#include "src/islands/island.hpp"

#include <algorithm>
#include <utility>

#include "colonies/core/vector_kernels.hpp"
#include "src/islands/trace.hpp"

namespace atta {
namespace {

using io::StopReason;

Crew make_crew(const World& world, const ExchangeRules& rules) {
  if (rules.cargo == Cargo::kNone) return {world, {}, {}};
  return {world, senders_to(world.rank(), world.size(), rules.topology),
          receivers_of(world.rank(), world.size(), rules.topology)};
}

class Island {
 public:
  Island(const World& world, const IslandTask& task)
      : world_(world),
        task_(task),
        deadline_(task.watch, task.stop.seconds.value_or(kInfinity), task.interrupt),
        crew_(make_crew(world, task.exchange)) {
    record_.rank = world.rank();
    record_.host = host_name();
    record_.instruction_set = instruction_set_in_use();
    record_.device = task.device;
    record_.threads = task.parameters.threads;
  }

  RunOutcome run() {
    const auto failure = Failure::of([&] { record_.stop = search(); });
    if (failure) record_.stop = StopReason::kError;
    RunOutcome outcome;
    if (const auto fatal = Failure::of([&] { outcome = finish(failure); })) world_.abort(*fatal);
    return outcome;
  }

 private:
  StopReason search() {
    colony_ = task_.problem.make_colony(task_.parameters, deadline_);
    record_.bound = colony_->bound();
    record_.setup_seconds = last_exchange_ = task_.watch.seconds();
    if (record_.bound.infeasible()) return StopReason::kInfeasible;
    if (task_.start) colony_->offer(*task_.start);
    note_best();
    while (true) {
      const Step step = colony_->step(deadline_);
      ++record_.iterations;
      record_.ants_built += step.ants;
      record_.bound = colony_->bound();
      crew_.poll();
      task_.exchange.period.timed() ? exchange_by_time() : exchange_by_iterations();
      note_best();
      const auto reason = reason_to_stop(step);
      if (reason || trace_.wants(record_.iterations, best_)) {
        trace_.add({record_.iterations, task_.watch.seconds(), step.best_cost, best_,
                    colony_->trail_entropy()});
      }
      show_progress();
      if (reason) return *reason;
    }
  }

  void note_best() {
    const EliteSet& elite = colony_->elite();
    if (elite.best_cost() < best_) {
      best_ = elite.best_cost();
      record_.iteration_of_best = record_.iterations;
      record_.seconds_to_best = task_.watch.seconds();
    }
  }

  std::optional<StopReason> reason_to_stop(const Step& step) const {
    const StopRules& rules = task_.stop;
    if (record_.bound.infeasible()) return StopReason::kInfeasible;
    // With several solutions to keep, the search is over only when all of them are optimal.
    if (record_.bound.proves_optimal(colony_->elite().entry_cost())) return StopReason::kOptimal;
    if (rules.target && best_ <= *rules.target) return StopReason::kTarget;
    if (deadline_.interrupted()) return StopReason::kSignal;
    if (rules.iterations && record_.iterations >= *rules.iterations) return StopReason::kIterations;
    if (rules.stall && record_.iterations - record_.iteration_of_best >= *rules.stall) {
      return StopReason::kStall;
    }
    if (step.exhausted) return StopReason::kExhausted;
    if (deadline_.expired()) return StopReason::kTime;
    if (crew_.halted() || told_of_goal_) return StopReason::kPeer;
    return std::nullopt;
  }

  void exchange_by_iterations() {
    const std::int64_t period = task_.exchange.period.iterations;
    if (record_.iterations % period != 0 || crew_.senders().empty()) return;
    crew_.send(pack(), false);
    if (record_.iterations == period) return;
    for (const int sender : crew_.senders()) {
      if (const auto parcel = await(sender)) unpack(sender, *parcel);
    }
  }

  std::optional<Parcel> await(int sender) {
    for (; !crew_.exhausted(sender); crew_.poll()) {
      if (auto parcel = crew_.take(sender)) return parcel;
      if (crew_.halted() || deadline_.expired()) break;
      show_progress();
      pause_briefly();
    }
    return std::nullopt;
  }

  void exchange_by_time() {
    const double now = task_.watch.seconds();
    if (now - last_exchange_ >= task_.exchange.period.seconds && !crew_.senders().empty()) {
      last_exchange_ = now;
      crew_.send(pack(), true);
    }
    for (const int sender : crew_.senders()) {
      while (const auto parcel = crew_.take(sender)) unpack(sender, *parcel);
    }
  }

  Parcel pack() const {
    Parcel parcel;
    parcel.iteration = record_.iterations;
    const auto& solutions = colony_->elite().solutions();
    if (task_.exchange.carries_best() && !solutions.empty()) parcel.best = solutions.front();
    if (task_.exchange.carries_trails()) parcel.trails = colony_->trail_shares();
    return parcel;
  }

  void unpack(int sender, const Parcel& parcel) {
    told_of_goal_ = told_of_goal_ || parcel.goal_reached;
    if (parcel.last) return;
    io::Migration entry{.sender = sender,
                        .receiver = world_.rank(),
                        .sent_iteration = parcel.iteration,
                        .iteration = record_.iterations,
                        .seconds = task_.watch.seconds(),
                        .bytes = parcel.bytes,
                        .migrant_cost = parcel.best.cost,
                        .blended = parcel.trails.rows > 0,
                        .best_before = colony_->elite().best_cost(),
                        .entropy_before = colony_->trail_entropy()};
    if (entry.blended) {
      colony_->blend_trails(parcel.trails,
                            task_.exchange.blend / static_cast<double>(crew_.senders().size()));
    }
    entry.accepted = parcel.best.cost < kInfinity && colony_->offer(parcel.best);
    entry.best_after = colony_->elite().best_cost();
    entry.entropy_after = colony_->trail_entropy();
    record_.migrations.push_back(entry);
  }

  void show_progress() {
    crew_.report_best(best_);
    if (!world_.is_root() || !task_.on_progress) return;
    task_.on_progress(
        {task_.watch.seconds(), record_.iterations, crew_.best_reported(), record_.bound.value});
  }

  RunOutcome finish(const std::optional<Failure>& failure) {
    record_.seconds = task_.watch.seconds();
    record_.trace = trace_.rows();
    if (colony_) record_.solutions = colony_->elite().solutions();
    colony_.reset();

    // In a run that must repeat exactly, news of the goal travels with the parcels. Otherwise all
    // stop at once.
    Parcel last;
    last.goal_reached = told_of_goal_ || record_.stop >= StopReason::kTarget;
    const bool repeatable = task_.stop.counted() && !task_.exchange.period.timed();
    if (record_.stop >= (repeatable ? StopReason::kInfeasible : StopReason::kTarget)) {
      crew_.call_halt();
    }
    return crew_.finish(last, record_, failure, [&] {
      if (world_.is_root()) show_progress();
    });
  }

  const World& world_;
  const IslandTask& task_;
  Deadline deadline_;
  Crew crew_;
  std::unique_ptr<Colony> colony_;
  io::ColonyRecord record_;
  Trace trace_;
  double best_ = kInfinity;
  double last_exchange_ = 0;
  bool told_of_goal_ = false;
};

}  // namespace

RunOutcome run_island(const World& world, const IslandTask& task) {
  return Island(world, task).run();
}

}  // namespace atta
