#include "src/studies/paths.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/archive.hpp"
#include "src/islands/collect.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"

namespace atta {
namespace {

/// What the last period with a solution leaves to the next.
struct Handover {
  bool exists = false;
  io::Layout layout;
  TrailMatrix trails;
  io::TrailNames trail_names;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& exists& layout& trails& trail_names;
  }
};

struct PathState {
  io::PathRecord record;
  Handover handover;
  std::vector<std::string> islands;  ///< by rank, within the period under way

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& record& handover& islands;
  }
};

/// Those that improved the best cost, and the last.
std::vector<io::TraceRow> improvements(std::vector<io::TraceRow> all) {
  std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
    return std::pair(a.iteration, a.best) < std::pair(b.iteration, b.best);
  });
  std::vector<io::TraceRow> rows;
  double best = kInfinity;
  for (const io::TraceRow& row : all) {
    if (row.best >= best && &row != &all.back()) continue;
    best = std::min(best, row.best);
    rows.push_back(row);
  }
  return rows;
}

/// The improvements of all colonies together, with an offset to their costs.
std::vector<io::TraceRow> joint_trace(const io::RunRecords& records, double offset) {
  std::vector<io::TraceRow> rows;
  for (int rank = 0; rank < std::ssize(records.briefs); ++rank) {
    const std::vector<io::TraceRow> own = records.whole(rank).trace;
    rows.insert(rows.end(), own.begin(), own.end());
    rows = improvements(std::move(rows));
  }
  double best = kInfinity;
  for (io::TraceRow& row : rows) {
    best = std::min(best, row.best);
    row.best = best + offset;
    row.iteration_best += offset;
  }
  return rows;
}

/// Solves the periods of one path in turn. The root of `team` keeps the state.
class PathWalk {
 public:
  PathWalk(const World& world, const World& team, const Plan& plan, const Shift& shift,
           std::function<void(int, const Progress&)> on_progress)
      : world_(world),
        team_(team),
        plan_(plan),
        settings_(plan.settings()),
        shift_(shift),
        on_progress_(std::move(on_progress)) {}

  /// Collective for the team.
  void walk(const Report& order) {
    path_ = order.job;
    states_ = plan_.path(path_);
    if (plan_.initial()) state_.handover = {true, *plan_.initial()};
    std::optional<Failure> failure = team_.attempt([&] {
      if (!order.bytes.empty()) from_bytes(order.bytes, state_);
    });
    for (bool halted = false; !failure;) {
      const int done = static_cast<int>(state_.record.periods.size());
      const int period =
          team_.from_root(halted || shift_.halting || done == plan_.periods() ? -1 : done);
      if (period < 0) break;
      failure = solve(period, halted);
    }
    if (!team_.is_root()) return;
    state_.record.error = failure ? fmt::format("path {}, period {}: {}", path_,
                                                state_.record.periods.size(), failure->message)
                                  : "";
    save();
    if (state_.islands.empty()) tidy();
  }

 private:
  void save() {
    const bool finished = std::ssize(state_.record.periods) == plan_.periods();
    if (finished) state_.handover = {};
    shift_.deliver({path_, finished, to_bytes(state_)});
    since_save_ = {};
  }
  void save_if_due() {
    if (!settings_.checkpoint.empty() && since_save_.seconds() >= settings_.checkpoint_every)
      save();
  }

  io::StateFolder folder() const { return {settings_.checkpoint, "rank"}; }
  /// A save that failed halts the plan, and then the checkpoint still needs its older states.
  void tidy() const {
    if (plan_.paths() == 1 && !settings_.checkpoint.empty() && !shift_.halting)
      folder().keep_only(state_.islands);
  }

  /// Collective for the team.
  Resumption resumption() {
    // On another number of ranks the period starts again, and so ends as it would have there.
    if (std::ssize(state_.islands) != team_.size()) state_.islands.clear();
    Resumption own = deal_frames(team_, state_.islands);
    const auto lost = team_.attempt([&] { own.fetch(folder()); });
    if (lost && team_.is_root())
      fmt::print(stderr, "atta: warning: {}; the period starts again\n", lost->message);
    return lost ? Resumption() : own;
  }

  std::optional<Failure> solve(int period, bool& halted) {
    const Stopwatch watch;
    if (team_.size() > 1) from_bytes(broadcast(team_, to_bytes(state_.handover)), state_.handover);
    const io::Switching switching(state_.handover.layout, plan_.states()[states_[period]].prices);
    std::shared_ptr<const io::Model> model;
    std::shared_ptr<const io::Model> searched;
    std::optional<IslandTask> task;
    auto failure = team_.attempt([&] {
      searched = model = plan_.model(path_, period);
      if (state_.handover.exists && plan_.has_switching_costs())
        searched = model->variations()->with_switching(switching);
      task.emplace(make_task(*model, searched->problem(), period));
    });
    if (failure) return failure;
    task->watch = watch;
    task->resumed = resumption();
    RunOutcome outcome = run_island(team_, *task);
    return team_.attempt([&] {
      with_records(team_, outcome, [&](const io::RunRecords& records) {
        if (outcome.failure) throw std::runtime_error(outcome.failure->message);
        const io::RunSummary run = io::summarise(searched->problem(), records, 1);
        halted = run.stop == StopReason::kSignal;
        if (!halted)
          close_period(*model, *searched, switching, run, records, std::move(outcome.trails));
      });
    });
  }

  IslandTask make_task(const io::Model& model, const Problem& problem, int period) {
    const Placement placement = place_colony(problem, settings_, world_);
    IslandTask task{.problem = problem,
                    .parameters = resolved(settings_, problem, team_.rank(),
                                           default_threads(world_), placement.backend)
                                      .colony,
                    .device = placement.device,
                    .on_leaving_device = placement.on_leaving_device,
                    .stop = settings_.stop,
                    .exchange = settings_.exchange,
                    .interrupt = &shift_.halting,
                    .returns_trails = plan_.warm_start()};
    task.parameters.seed += static_cast<std::uint64_t>(period) << 32;
    task.on_progress = [this, period](const Progress& progress) {
      shift_.poll();
      if (world_.is_root()) on_progress_(period, progress);
    };
    if (const Handover& handover = state_.handover;
        period > 0 && handover.exists && plan_.warm_start()) {
      const auto variations = model.variations();
      task.inheritance = {.best = variations->draft(handover.layout),
                          .trails = io::carry_trails(handover.trails, handover.trail_names,
                                                     variations->trail_names())};
    }
    if (settings_.checkpoint.empty()) return task;
    task.checkpoints = {settings_.checkpoint_every,
                        [this](const std::vector<std::string>& states) {
                          state_.islands = states;
                          save();
                          tidy();
                        },
                        folder()};
    return task;
  }

  void close_period(const io::Model& model, const io::Model& searched,
                    const io::Switching& switching, const io::RunSummary& run,
                    const io::RunRecords& records, TrailMatrix trails) {
    io::PeriodRecord record{.status = run.status,
                            .reason = run.bound.infeasibility,
                            .iterations = run.iterations,
                            .seconds = run.seconds};
    if (run.status == "unknown")
      record.reason = "no solution was found, but it is not proved that none exists";
    if (!run.solutions.empty()) {
      io::Layout layout = settle_period(model, searched, switching, run.solutions.front(), record);
      if (!state_.handover.exists) record.switches.clear();
      record.trace = joint_trace(records, record.cost + record.switching_cost() - run.cost());
      state_.handover = {true, std::move(layout), std::move(trails),
                         model.variations()->trail_names()};
    }
    state_.islands.clear();
    state_.record.periods.push_back(std::move(record));
    if (std::ssize(state_.record.periods) < plan_.periods()) save_if_due();
  }

  const World& world_;
  const World& team_;
  const Plan& plan_;
  const Settings& settings_;
  const Shift& shift_;
  std::function<void(int, const Progress&)> on_progress_;
  int path_ = 0;
  std::vector<int> states_;
  PathState state_;
  Stopwatch since_save_;
};

}  // namespace

io::Layout settle_period(const io::Model& model, const io::Model& searched,
                         const io::Switching& switching, const Solution& found,
                         io::PeriodRecord& record) {
  const auto variations = model.variations();
  // Which sites stand idle depends on the switching costs.
  const Solution solution = variations->restated(found, searched.variations()->layout(found));
  io::Layout layout = variations->layout(solution);
  const Evaluation evaluation = model.problem().evaluate(solution);
  if (!evaluation.violations.empty()) throw std::logic_error(evaluation.violations.front());
  io::Switching::Settlement settlement =
      switching.settle(layout, [&](const io::Layout& own) { return variations->allows(own); });
  record.cost = evaluation.cost + settlement.idle_cost;
  record.switches = std::move(settlement.switches);
  record.tables = model.solution_tables(solution);
  return layout;
}

JobsEnd run_plan(const World& world, const Plan& plan, Jobs jobs,
                 const std::function<void(int, const Progress&)>& on_progress) {
  if (plan.paths() > 1 || world.size() == 1) {
    return dispatch(world, std::move(jobs), [&](const Report& order, const Shift& shift) {
      PathWalk(world, World::alone(), plan, shift, on_progress).walk(order);
    });
  }
  if (world.from_root(static_cast<int>(jobs.waiting.size())) == 0) return {};
  std::atomic<bool> halting = false;
  JobsEnd end;
  const auto poll = [&] { halting = halting || jobs.interrupt; };
  const auto deliver = [&](const Report& report) {
    if (Failure::note(end.failure, [&] { jobs.on_report(report); })) halting = true;
  };
  PathWalk(world, world, plan, {world.is_root() ? halting : jobs.interrupt, poll, deliver},
           on_progress)
      .walk(world.is_root() ? fetched(jobs.order_of(0), jobs.folder) : Report());
  end.signalled = halting || jobs.interrupt;
  return end;
}

io::PlanRecord plan_record(const Plan& plan, const Ledger& ledger) {
  io::PlanRecord record{plan.problem(), plan.periods(), plan.discount(), plan.is_certain(),
                        std::vector<io::PathRecord>(plan.paths())};
  ledger.for_each_report([&](const Report& report) {
    const int path = report.job;
    PathState state;
    if (const Report whole = fetched(report, job_folder(plan.settings())); !whole.bytes.empty())
      from_bytes(whole.bytes, state);
    const std::vector<int> states = plan.path(path);
    for (std::size_t period = 0; period < state.record.periods.size(); ++period)
      state.record.periods[period].state = plan.states()[states[period]].name;
    record.paths.at(path) = std::move(state.record);
  });
  return record;
}

}  // namespace atta
