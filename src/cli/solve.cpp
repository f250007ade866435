#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/results/atomic_file.hpp"
#include "io/results/fingerprint.hpp"
#include "io/results/result_file.hpp"
#include "io/results/result_json.hpp"
#include "io/results/table_output.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/environment.hpp"
#include "src/cli/signals.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"
#include "src/setup/outputs.hpp"

namespace atta {
namespace {

/// One rank's `atta solve`. Making and preparing it read and check everything, so that a search
/// that starts can also deliver.
class Solve {
 public:
  Solve(const World& world, const SolveRequest& request, io::Remarks& remarks)
      : world_(world),
        request_(request),
        remarks_(remarks),
        configuration_(request.flags, request.config) {
    io::ReadOptions reading = shared().reading;
    reading.solutions = {shared().start, shared().baseline};
    model_ = request.changes.read(request.input, reading, remarks);
    configuration_.validate(model_->problem(), world.size(), remarks.warnings);
    wanted_ = wanted_backend(model_->problem(), configuration_.given(world.rank()).colony);
  }

  Backend wanted() const { return wanted_; }

  /// Once the devices are dealt.
  void prepare() {
    io::Warnings& warnings = remarks_.warnings;
    placement_ = place_colony(model_->problem(), configuration_.given(world_.rank()), world_);
    settings_ = settings_of(world_.rank(), default_threads(world_), placement_.backend);
    if (!shared().start.empty()) start_ = read_start();
    if (world_.is_root() && !shared().baseline.empty())
      baseline_ = io::Baseline::read(*model_, shared().baseline, remarks_);
    if (world_.is_root()) {
      using Names = std::vector<std::string>;
      tables_ = check_outputs(shared(), {model_->problem().kind()},
                              baseline_ ? Names{"comparison", "changes"} : Names());
      open_checkpoint();
    }
    if (settings_.colony.threads > world_.allowed_cores()) {
      warnings.push_back(
          fmt::format("{} threads share {} core(s); under mpirun, try --bind-to none",
                      settings_.colony.threads, world_.allowed_cores()));
    }
    io::refuse_if_strict(shared().strict, warnings);
  }

  bool is_quiet() const { return shared().quiet; }

  /// What all ranks must agree on, or they would wait for each other in vain.
  std::string common_ground() const {
    const ExchangeRules& exchange = shared().exchange;
    return fmt::format("{} {} {} {} {} {} {}", model_->description(), shared().checkpoint.empty(),
                       describe_stop(shared().stop), static_cast<int>(exchange.cargo),
                       static_cast<int>(exchange.topology), exchange.period.iterations,
                       exchange.period.seconds);
  }

  /// Collective. Has each rank read its part of the checkpoint.
  std::optional<Failure> resume() {
    if (shared().checkpoint.empty()) return std::nullopt;
    resumed_ = deal_frames(world_, std::exchange(frames_, {}));
    return world_.attempt([&] {
      resumed_.fetch(folder());
      if (world_.is_root() && world_.size() > 1) folder().make();
    });
  }

  /// Collective. Ranks that are placed alike say so once.
  void announce() const {
    const std::string where =
        placement_.note.empty() ? placement_.device : "cpu, since " + placement_.note;
    const bool alike = world_.all_equal(where);
    if (shared().quiet) return;
    if (world_.is_root()) announce_settings();
    if (where.empty() || (alike && !world_.is_root())) return;
    print_note(format_lines(
        {{"backend", alike ? where : fmt::format("rank {}: {}", world_.rank(), where)}}));
  }

  void announce_settings() const {
    io::Attributes lines{{"input", fmt::format("{}: {}, {}", request_.input,
                                               model_->problem().kind(), model_->description())}};
    for (auto& line : request_.changes.describe()) lines.push_back(std::move(line));
    const int kinds = std::clamp(configuration_.colony_tables(), 1, world_.size());
    for (int rank = 0; rank < kinds; ++rank) {
      const Backend wanted = configuration_.given(rank).colony.backend;
      const Settings settings = settings_of(rank, settings_.colony.threads,
                                            wanted == Backend::kAuto ? placement_.backend : wanted);
      lines.emplace_back(kinds == 1 ? "colony" : fmt::format("colony {}", rank),
                         joined(describe(settings, true)));
    }
    if (world_.size() > 1) {
      lines.emplace_back("ranks", fmt::format("{}; {}", world_.size(),
                                              joined(describe_group(shared(), "Islands"))));
    }
    lines.emplace_back("stop",
                       describe_stop(shared().stop) +
                           (configuration_.has_default_stop() ? " (the default rule)" : ""));
    if (saved_ranks_ > 0) {
      lines.emplace_back("resumed", "from " + shared().checkpoint +
                                        (saved_ranks_ == world_.size()
                                             ? ""
                                             : fmt::format(", saved by {} rank(s)", saved_ranks_)));
    }
    print_note(format_lines(lines));
  }

  /// Collective.
  RunOutcome search(Stopwatch watch) {
    ProgressDisplay display;
    IslandTask task{.problem = model_->problem(),
                    .parameters = settings_.colony,
                    .device = placement_.device,
                    .on_leaving_device = placement_.on_leaving_device,
                    .stop = shared().stop,
                    .exchange = shared().exchange,
                    .start = start_,
                    .watch = watch,
                    .interrupt = &catch_stop_signals(),
                    .on_progress = [&](const Progress& progress) {
                      if (!shared().quiet) display.update(progress);
                    }};
    if (!shared().checkpoint.empty()) {
      task.resumed = std::move(resumed_);
      task.parameters_of = [&](int rank) { return settings_of(rank, 1, Backend::kCpu).colony; };
      task.checkpoints = {.period = shared().checkpoint_every,
                          .write = [&](const std::vector<std::string>& frames) { save(frames); },
                          .folder = folder(),
                          .saves_end = true};
    }
    RunOutcome outcome = run_island(world_, task);
    display.clear();
    return outcome;
  }

  /// On the root. Tries every output, whatever happens to the others, and returns the exit status.
  int deliver(const RunOutcome& outcome, const io::RunRecords& records) const {
    const io::RunSummary run = io::summarise(model_->problem(), records, shared().colony.keep);
    if (outcome.failure && run.solutions.empty()) return report(world_, *outcome.failure);
    std::vector<Failure> failures;
    if (outcome.failure) failures.push_back(*outcome.failure);
    std::optional<io::Comparison> compared;
    if (baseline_ && !run.solutions.empty())
      compared.emplace(*model_, *baseline_, run.solutions.front());
    const io::Comparison* comparison = compared ? &*compared : nullptr;
    io::Attributes written;
    const auto write = [&](const std::string& path, const std::function<void()>& work) {
      if (const auto failure = Failure::of(work)) {
        failures.push_back(*failure);
      } else if (!path.empty()) {
        written.emplace_back("wrote", path);
      }
    };
    if (!shared().out.empty()) {
      write(shared().out, [&] {
        io::write_result_file(shared().out, *model_, run, records, provenance(outcome), comparison);
      });
    }
    if (tables_)
      write(run.solutions.empty() ? "" : shared().tables, [&] { write_tables(run, comparison); });
    write("", [&] { print(run, comparison, written); });

    for (const Failure& failure : failures) report(world_, failure);
    if (!failures.empty()) return failures.front().status;
    if (run.stop == StopReason::kSignal) return kStoppedBySignal;
    return run.solutions.empty() ? kNoSolution : kSolved;
  }

 private:
  const Settings& shared() const { return configuration_.shared(); }
  Settings settings_of(int rank, int threads, Backend backend) const {
    return resolved(configuration_.given(rank), model_->problem(), rank, threads, backend);
  }

  io::StateFolder folder() const { return {shared().checkpoint, "rank"}; }

  void open_checkpoint() {
    if (shared().checkpoint.empty()) return;
    fingerprint_ = io::Fingerprint::of(*model_);
    fingerprint_.note_former_defaults(shared().reading.former_defaults);
    const auto checkpoint = checkpoint_to_resume(shared());
    if (!checkpoint) return;
    saved_ranks_ = static_cast<int>(checkpoint->frames_written_whole());
    checkpoint->require(checkpoint_label(saved_ranks_));
    frames_ = checkpoint->all_frames(remarks_.warnings);
  }

  void save(const std::vector<std::string>& frames) {
    // Another job may have taken the name since this one began.
    if (saved_ranks_ == 0)
      io::WritePermit(shared().overwrite)
          .claim(shared().checkpoint, io::WritePermit::kNewCheckpoint);
    io::write_checkpoint(shared().checkpoint, checkpoint_label(world_.size()), frames);
    saved_ranks_ = world_.size();
    folder().keep_only(frames);
    if (world_.size() == 1) folder().remove_if_empty();
  }

  /// Threads, back ends and stopping rules may change between a checkpoint and its resumption.
  io::CheckpointLabel checkpoint_label(int ranks) const {
    std::string settings = fmt::format("ranks={}", ranks);
    if (ranks > 1) settings += ' ' + exchange_settings(shared());
    for (int rank = 0; rank < std::max(1, std::min(configuration_.colony_tables(), ranks));
         ++rank) {
      settings += "; " + search_settings(configuration_.given(rank));
    }
    return {"solve", fingerprint_, settings};
  }

  Solution read_start() const {
    const io::CheckedSolution checked = io::check_solution_file(*model_, shared().start, remarks_);
    if (checked.evaluation.violations.empty()) return checked.solution;
    throw InputError(fmt::format("{}: --start needs a feasible solution, but {}", shared().start,
                                 io::first_violation(checked.evaluation)));
  }

  io::Provenance provenance(const RunOutcome& outcome) const {
    io::Provenance result{
        request_.input, describe(settings_, false), {}, build_facts(), host_facts(), remarks_};
    for (auto& change : request_.changes.describe()) result.settings.push_back(std::move(change));
    for (const io::ColonyRecord& colony : outcome.briefs) {
      const Backend backend = colony.device.empty() ? Backend::kCpu : Backend::kCuda;
      result.colony_settings.push_back(
          describe(settings_of(colony.rank, colony.threads, backend), true));
    }
    return result;
  }

  /// Without a solution, an earlier run's must still go.
  void write_tables(const io::RunSummary& run, const io::Comparison* comparison) const {
    std::vector<io::DataTable> tables;
    if (!run.solutions.empty()) tables = model_->solution_tables(run.solutions.front());
    io::Attributes summary = io::summary_attributes(run);
    if (comparison != nullptr) {
      tables.insert(tables.end(), {comparison->cost_table(), comparison->change_table()});
      summary.insert(summary.end(), {{"baseline_cost", comparison->baseline.evaluation.cost},
                                     {"saving", comparison->saving()}});
      if (const std::string fault = comparison->baseline.fault(); !fault.empty())
        summary.emplace_back("baseline_is_infeasible", fault);
    }
    tables_->write(std::move(tables), summary, remarks_.warnings);
  }

  void print(const io::RunSummary& run, const io::Comparison* comparison,
             const io::Attributes& written) const {
    const std::string text =
        format_lines(closing_report(run, shared().json ? nullptr : model_.get())) +
        (comparison != nullptr ? format_lines(comparison_report(*comparison)) : "") +
        format_lines(written);
    if (!shared().json) return print_result(text);
    if (!shared().quiet || run.solutions.empty()) print_note(text);
    print_result(io::result_json(*model_, run, shared().colony.seed, remarks_, comparison) + '\n');
  }

  const World& world_;
  const SolveRequest& request_;
  io::Remarks& remarks_;
  Configuration configuration_;
  std::unique_ptr<io::Model> model_;
  Backend wanted_ = Backend::kCpu;
  Placement placement_;
  Settings settings_;
  std::optional<Solution> start_;
  Resumption resumed_;
  std::optional<io::Baseline> baseline_;  ///< these five on the root
  std::optional<io::TableOutput> tables_;
  io::Fingerprint fingerprint_;
  int saved_ranks_ = 0;
  std::vector<std::string> frames_;
};

}  // namespace

int solve(const World& world, const SolveRequest& request, Stopwatch watch) {
  std::optional<Solve> job;
  io::Remarks remarks;
  auto failure = world.attempt([&] { job.emplace(world, request, remarks); });
  if (!failure) {
    deal_devices(world, job->wanted());
    failure = world.attempt([&] { job->prepare(); });
  }
  if (world.is_root()) print_remarks(remarks, job && job->is_quiet());
  if (failure) return report(world, *failure);
  if (!world.all_equal(job->common_ground())) {
    return report(world,
                  {kBadInput, "the ranks differ in their input, or in when to stop or exchange"});
  }
  if (const auto unread = job->resume()) return report(world, *unread);
  job->announce();
  const RunOutcome outcome = job->search(watch);
  int status = kSolved;
  with_records(world, outcome,
               [&](const io::RunRecords& records) { status = job->deliver(outcome, records); });
  return world.from_root(status);
}

}  // namespace atta
