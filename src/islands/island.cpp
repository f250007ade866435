#include "src/islands/island.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/diagnosis.hpp"
#include "colonies/trails/vector_kernels.hpp"
#include "io/migrations/colony_state.hpp"
#include "src/islands/collect.hpp"
#include "src/islands/device_watch.hpp"
#include "src/islands/guarded_colony.hpp"
#include "src/islands/island_state.hpp"

namespace atta {
namespace {

/// Of the trails that a colony starts from. Choices that they lack keep a little of their own.
constexpr double kInheritedShare = 0.9;

class Island {
 public:
  Island(const World& world, const IslandTask& task) : world_(world), task_(task) {}

  RunOutcome run() {
    std::optional<Failure> failure = Failure::of([&] { set_up(); });
    join_crew();
    if (!failure) failure = Failure::of([&] { record().stop = search(); });
    if (failure) record().stop = StopReason::kError;
    RunOutcome outcome;
    const auto fatal = Failure::of([&] {
      outcome = finish(failure);
      if (task_.checkpoints) save_at_end(outcome);
    });
    if (fatal) world_.abort(*fatal);
    if (!failure) leave(outcome);
    return outcome;
  }

 private:
  io::ColonyRecord& record() { return state_.record; }
  double seconds() const { return earlier_seconds_ + task_.watch.seconds(); }
  bool signalled() const { return task_.interrupt != nullptr && task_.interrupt->load(); }

  void set_up() {
    const Resumption& resumed = task_.resumed;
    const bool is_newcomer = resumed.own.empty() && !resumed.others.empty();
    std::optional<SavedColony> own;
    if (!resumed.own.empty()) own = read_frame(resumed.own, task_.parameters, state_);
    if (is_newcomer) {
      from_bytes(fetch(resumed.others.front().second), state_);
      state_.become_newcomer();
    }
    if (resumed.is_regrouped) state_.regroup();
    record().rank = world_.rank();
    earlier_seconds_ = record().seconds;
    record().host = host_name();
    record().instruction_set = instruction_set_in_use();
    record().device = task_.device;
    record().threads = task_.parameters.threads;
    // Work that a signal cut short could not be resumed exactly.
    deadline_ = {task_.watch, task_.stop.seconds.value_or(kInfinity) - earlier_seconds_,
                 task_.checkpoints ? nullptr : task_.interrupt};
    make_colony();
    if (own) colony_->load(std::move(*own));
    // A migrated colony may have gained by its new set-up.
    if (own && !state_.iteration_open) note_best();
    for (const auto& [rank, frame] : resumed.others) learn_from(rank, frame, is_newcomer);
    note_bound();
    last_exchange_ = seconds();
    if (!resumed.own.empty() || is_newcomer) {
      if (task_.start && task_.start->cost < colony_->elite().best_cost())
        colony_->offer(*task_.start);
      return;
    }
    record().setup_seconds = seconds();
    if (record().bound.infeasible()) return;
    if (task_.start) colony_->offer(*task_.start);
    inherit();
    hear_strangers();
    note_best();
  }

  void make_colony() {
    colony_ = task_.on_leaving_device
                  ? make_guarded_colony(task_.problem, task_.parameters, deadline_,
                                        [this](const std::string& why) { set_device_aside(why); })
                  : task_.problem.make_colony(task_.parameters, deadline_);
  }

  void set_device_aside(const std::string& reason) {
    record().device.clear();
    task_.on_leaving_device(reason);
  }

  std::string fetch(const std::string& frame) const {
    return task_.checkpoints && task_.checkpoints->folder ? task_.checkpoints->folder->fetch(frame)
                                                          : frame;
  }

  SavedColony read_frame(const std::string& frame, const Parameters& parameters,
                         IslandState& state) const {
    std::string colony;
    from_bytes(frame, state, colony);
    return io::read_colony(colony, task_.problem, parameters, state.record.iterations);
  }

  /// Takes in the solutions and trails that another rank saved.
  void learn_from(int rank, const std::string& frame, bool is_newcomer) {
    IslandState other;
    const SavedColony saved = read_frame(fetch(frame), task_.parameters_of(rank), other);
    for (const Solution& solution : saved.solutions) colony_->offer(solution);
    if (!saved.trails.empty())
      colony_->blend_trails(saved.trails.front(),
                            is_newcomer ? kInheritedShare : task_.exchange.blend);
    if (!is_newcomer) state_.absorb(other);
    note_best();
  }

  void join_crew() {
    const int ranks = task_.exchange.cargo == Cargo::kNone ? 1 : world_.size();
    const int rank = world_.rank() % ranks;
    crew_.emplace(world_, senders_to(rank, ranks, task_.exchange.topology),
                  receivers_of(rank, ranks, task_.exchange.topology),
                  std::exchange(state_.parcels, {}),
                  task_.exchange.period.timed() ? Delivery::kLatest : Delivery::kAll,
                  SnapshotHooks{[this] { return note_state(); },
                                task_.checkpoints ? task_.checkpoints->write : nullptr});
  }

  void inherit() {
    const Parcel& parcel = task_.inheritance;
    if (parcel.trails.rows > 0) colony_->blend_trails(parcel.trails, kInheritedShare);
    if (parcel.best.choices.empty()) return;
    const Solution repaired = task_.problem.repair(parcel.best, deadline_.portion(0.5));
    if (repaired.cost < kInfinity) colony_->offer(repaired);
  }

  void hear_strangers() {
    if (!task_.strangers) return;
    auto parcels = task_.strangers->take();
    for (auto& [sender, parcel] : parcels) {
      if (parcel.best.cost < kInfinity)
        parcel.best = task_.problem.repair(parcel.best, deadline_.portion(0.5));
      unpack(sender, parcel, parcels.size());
    }
  }

  void leave(RunOutcome& outcome) const {
    if (task_.returns_trails && world_.is_root()) outcome.trails = colony_->trail_shares();
    if (task_.strangers && state_.best < kInfinity) task_.strangers->send(pack(), true);
  }

  StopReason search() {
    if (record().bound.infeasible()) return StopReason::kInfeasible;
    for (;;) {
      if (state_.iteration_open && !close_iteration())
        return signalled() ? StopReason::kSignal : StopReason::kPeer;
      if (record().iterations > 0) {
        if (const auto reason = reason_to_stop()) return *reason;
        if (signalled()) return StopReason::kSignal;
        if (crew_->halted()) return StopReason::kPeer;
      }
      open_iteration();
    }
  }

  void open_iteration() {
    const double before = colony_->elite().best_cost();
    state_.step = colony_->step(deadline_);
    note_gain(gain_from(before, colony_->elite().best_cost()));
    ++record().iterations;
    record().ants_built += state_.step.ants;
    note_bound();
    state_.iteration_open = true;
    state_.senders_heard = 0;
    const Period& period = task_.exchange.period;
    const bool due = period.timed() ? seconds() - last_exchange_ >= period.seconds
                                    : record().iterations % period.iterations == 0;
    if (due) send_parcels();
    crew_->poll();
  }

  void send_parcels() {
    last_exchange_ = seconds();
    if (!crew_->senders().empty()) crew_->send(pack());
    if (task_.strangers) task_.strangers->send(pack(), false);
    hear_strangers();
  }

  void note_gain(double gain) {
    const double device_gain = std::min(state_.step.device_gain, gain);
    record().gain += gain;
    record().device_gain += device_gain;
    if (!task_.on_leaving_device || !task_.parameters.timed) return;
    device_watch_.note(gain, device_gain, task_.watch.seconds());
    if (device_watch_.is_idle(task_.watch.seconds(), task_.stop.seconds.value_or(kInfinity)) &&
        colony_->leave_device()) {
      set_device_aside(fmt::format("at {:.1f} s only the host was still gaining", seconds()));
    }
  }

  /// False if the run is halted while a parcel is awaited.
  bool close_iteration() {
    const Period& period = task_.exchange.period;
    if (period.timed()) {
      for (const int sender : crew_->senders()) {
        while (const auto parcel = crew_->take(sender))
          unpack(sender, *parcel, crew_->senders().size());
      }
    } else if (record().iterations % period.iterations == 0 &&
               record().iterations - period.iterations > state_.regrouped_at) {
      for (; state_.senders_heard < crew_->senders().size(); ++state_.senders_heard) {
        if (!await(crew_->senders()[state_.senders_heard])) return false;
      }
      if (!wait_until([&] { return !crew_->is_far_ahead(); })) return false;
    }
    state_.iteration_open = false;
    note_best();
    if (state_.trace.wants(record().iterations, state_.best) || reason_to_stop()) {
      state_.trace.add({record().iterations, seconds(), state_.step.best_cost, state_.best,
                        colony_->trail_entropy()});
    }
    keep_in_touch();
    return true;
  }

  bool await(int sender) {
    std::optional<Parcel> parcel;
    const bool goes_on =
        wait_until([&] { return crew_->exhausted(sender) || (parcel = crew_->take(sender)); });
    if (parcel) unpack(sender, *parcel, crew_->senders().size());
    return goes_on;
  }

  /// Or until the time is up. False if the run is halted first.
  bool wait_until(const std::function<bool()>& is_ready) {
    bool is_halted = false;
    crew_->wait_until(
        [&] {
          return is_ready() || (is_halted = crew_->halted() || signalled()) || deadline_.expired();
        },
        [&] { keep_in_touch(); });
    return !is_halted;
  }

  /// A set-up that was cut shorter than before the checkpoint must not lower the bound.
  void note_bound() {
    if (record().bound.infeasible()) return;
    const double known = record().bound.value;
    record().bound = diagnosed(colony_->bound(), task_.problem, deadline_);
    record().bound.value = std::max(known, record().bound.value);
  }

  void note_best() {
    if (colony_->elite().best_cost() >= state_.best) return;
    state_.best = colony_->elite().best_cost();
    record().iteration_of_best = record().iterations;
    record().seconds_to_best = seconds();
  }

  /// For good, and not just until the run is resumed.
  std::optional<StopReason> reason_to_stop() const {
    const io::ColonyRecord& own = state_.record;
    const auto reason = task_.stop.reason_to_stop(
        {own.bound, colony_->elite(), own.iterations, own.iteration_of_best, state_.step.exhausted},
        deadline_);
    return !reason && state_.told_of_goal ? StopReason::kPeer : reason;
  }

  Parcel pack() const {
    Parcel parcel;
    parcel.iteration = state_.record.iterations;
    const auto& solutions = colony_->elite().solutions();
    if (task_.exchange.carries_best() && !solutions.empty()) parcel.best = solutions.front();
    if (task_.exchange.carries_trails(colony_->trails_are_worth_sending()))
      parcel.trails = colony_->trail_shares();
    return parcel;
  }

  void unpack(int sender, const Parcel& parcel, std::size_t senders) {
    state_.told_of_goal = state_.told_of_goal || parcel.goal_reached;
    if (parcel.last) return;
    io::Migration entry{.sender = sender,
                        .receiver = world_.rank(),
                        .sent_iteration = parcel.iteration,
                        .iteration = record().iterations,
                        .seconds = seconds(),
                        .bytes = parcel.bytes,
                        .migrant_cost = parcel.best.cost,
                        .blended = parcel.trails.rows > 0,
                        .best_before = colony_->elite().best_cost(),
                        .entropy_before = colony_->trail_entropy()};
    if (entry.blended)
      colony_->blend_trails(parcel.trails, task_.exchange.blend / static_cast<double>(senders));
    if (entry.blended && !deadline_.expired()) colony_->follow_trails(parcel.trails, deadline_);
    entry.accepted = parcel.best.cost < kInfinity && colony_->offer(parcel.best);
    entry.best_after = colony_->elite().best_cost();
    entry.entropy_after = colony_->trail_entropy();
    record().log(entry);
  }

  void keep_in_touch() {
    crew_->report_best(state_.best);
    if (!world_.is_root()) return;
    if (task_.checkpoints) crew_->save_if_due(task_.checkpoints->period);
    if (task_.on_progress)
      task_.on_progress(
          {seconds(), record().iterations, crew_->best_reported(), record().bound.value});
  }

  /// In a run that must repeat exactly, news of the goal travels with the parcels. Otherwise all
  /// stop at once.
  bool stops_all(StopReason reason) const {
    const bool repeatable = task_.stop.counted() && !task_.exchange.period.timed();
    return reason >= (repeatable ? StopReason::kInfeasible : StopReason::kTarget);
  }

  RunOutcome finish(const std::optional<Failure>& failure) {
    record().seconds = seconds();
    has_stopped_ = true;
    io::ColonyRecord own = record();
    own.trace = state_.trace.rows();
    if (colony_) own.solutions = colony_->elite().solutions();
    Parcel last;
    last.paused =
        !state_.told_of_goal && (own.stop == StopReason::kPeer || own.stop == StopReason::kSignal);
    last.goal_reached = !last.paused && (state_.told_of_goal || own.stop >= StopReason::kTarget);
    if (stops_all(own.stop)) crew_->call_halt();
    CrewReport crew_report = crew_->finish(last, own.brief(), failure, [&] {
      // The others may go on for hours, and only a checkpoint has a use for what they send.
      if (!task_.checkpoints) crew_->drop_parcels();
      if (world_.is_root()) keep_in_touch();
    });
    return {std::move(crew_report), std::move(own)};
  }

  Snapshot::Save note_state() {
    if (!has_stopped_) record().seconds = seconds();
    return [this, state = state_,
            colony = io::write_colony(colony_->save())](ParcelQueues parcels) mutable {
      state.parcels = std::move(parcels);
      std::string bytes = to_bytes(state, colony);
      const auto& folder = task_.checkpoints->folder;
      return folder && world_.size() > 1 ? folder->stow(world_.rank(), std::move(bytes)) : bytes;
    };
  }

  /// Collective. No parcel is under way any more, so the states fit together as they are.
  void save_at_end(RunOutcome& outcome) {
    const bool is_wanted =
        task_.checkpoints->saves_end ||
        std::ranges::count(outcome.briefs, StopReason::kSignal, &io::ColonyRecord::stop) > 0;
    if (world_.from_root(is_wanted && !outcome.failure ? 1 : 0) == 0) return;
    std::string frame;
    outcome.failure = world_.attempt([&] { frame = note_state()(crew_->waiting_parcels()); });
    if (outcome.failure) return;
    const auto frames = gather(world_, std::move(frame));
    if (world_.is_root()) outcome.failure = Failure::of([&] { task_.checkpoints->write(frames); });
  }

  const World& world_;
  const IslandTask& task_;
  Deadline deadline_;
  std::unique_ptr<Colony> colony_;
  IslandState state_;
  std::optional<Crew> crew_;
  DeviceWatch device_watch_;
  double earlier_seconds_ = 0;  ///< before the checkpoint that this run resumed
  double last_exchange_ = 0;
  bool has_stopped_ = false;
};

}  // namespace

RunOutcome run_island(const World& world, const IslandTask& task) {
  return Island(world, task).run();
}

void with_records(const World& world, const RunOutcome& outcome,
                  const std::function<void(const io::RunRecords&)>& work) {
  if (world.size() == 1) return work({outcome.briefs, [&](int /*rank*/) { return outcome.own; }});
  serve(world, to_bytes(outcome.own), [&](const Fetch& fetch) {
    work({outcome.briefs, [&](int rank) {
            io::ColonyRecord record;
            from_bytes(fetch(rank), record);
            return record;
          }});
  });
}

}  // namespace atta
