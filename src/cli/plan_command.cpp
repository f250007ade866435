#include <fmt/format.h>

#include <numeric>

#include "io/results/plan_report.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/signals.hpp"
#include "src/cli/study_command.hpp"
#include "src/planning/batching.hpp"
#include "src/planning/look_ahead.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"
#include "src/studies/paths.hpp"

namespace atta {
namespace {

void list_paths(const Plan& plan) {
  std::string text;
  for (int path = 0; path < plan.paths(); ++path) {
    text += fmt::format("path {}:", path);
    for (const int state : plan.path(path)) text += ' ' + plan.states()[state].name;
    text += '\n';
  }
  print_result(text);
}

std::string plan_closing(const io::PlanRecord& record) {
  const io::Estimate estimate = record.expected_cost();
  std::string mean = format_cost(estimate.mean);
  if (estimate.paths > 1 && std::isfinite(estimate.mean)) {
    mean += fmt::format(", 95% from {} to {} over {} paths", format_cost(estimate.low),
                        format_cost(estimate.high), estimate.paths);
  }
  const io::Outlook& outlook = record.outlook;
  const bool is_exact = std::isfinite(outlook.policy_cost);
  const bool is_sampled = is_exact && !record.certain && outlook.policy_cost != estimate.mean;
  io::Attributes lines{
      {"status", outlook.status},
      {"expected", is_sampled ? format_cost(outlook.policy_cost) + ", exactly" : mean}};
  if (is_sampled) lines.emplace_back("sampled", mean);
  if (std::isfinite(outlook.bound)) {
    lines.insert(
        lines.end(),
        {{"bound", format_cost(outlook.bound)},
         {"gap", format_gap(is_exact ? outlook.policy_cost : estimate.mean, outlook.bound)}});
  }
  if (outlook.looked_ahead && std::isfinite(estimate.mean) && std::isfinite(outlook.myopic_cost)) {
    lines.emplace_back("saving", fmt::format("{} against {} one period at a time{}",
                                             format_saving(estimate.mean, outlook.myopic_cost),
                                             format_cost(outlook.myopic_cost),
                                             record.certain ? "" : ", on the sampled paths"));
  }
  lines.emplace_back("discount", record.discount);
  return io::plan_periods(record) + io::plan_policy(record) + format_lines(lines);
}

/// The first error, or else the first period without a solution.
std::optional<Failure> first_fault(const io::PlanRecord& record) {
  std::optional<Failure> unsolved;
  for (const io::PathRecord& path : record.paths) {
    if (!path.error.empty()) return Failure{kInternalError, path.error};
    for (const io::PeriodRecord& period : path.periods) {
      if (unsolved || period.cost < kInfinity) continue;
      unsolved = {kNoSolution,
                  fmt::format("path {}, period {} ({}): {}", &path - record.paths.data(),
                              &period - path.periods.data(), period.state, period.reason)};
    }
  }
  return unsolved;
}

/// One rank's `atta plan`. Making it reads and checks everything.
class PlanCommand {
 public:
  PlanCommand(const World& world, const StudyRequest& request, io::Remarks& remarks)
      : world_(world),
        file_(request.file),
        remarks_(remarks),
        plan_(request.file, request.flags, remarks) {
    if (!plan_.has_sites() && plan_.look_ahead() && plan_.has_switching_costs())
      remarks.notes.emplace_back(
          "this input has no sites, so its periods are solved one at a time");
    io::refuse_if_strict(settings().strict, remarks.warnings);
    if (request.dry_run) return;
    if (settings().colony.on_device())
      place_colony(plan_.model(0, 0)->problem(), settings(), world);
    if (!world.is_root()) return;
    tables_ = check_outputs(
        settings(), {plan_.problem()},
        {"paths", "periods", "changes", "policy", "search", "traces", "initial_sites"});
    study_ = {{"input", request.file}, {"text", io::read_text(request.file)}};
  }

  const Plan& plan() const { return plan_; }

  /// On the root. A checkpoint of one period at a time goes on so.
  bool is_to_look_ahead() const {
    if (!plan_.look_ahead() || !plan_.has_site_prices()) return false;
    bool is_myopic = false;
    Failure::of([&] {
      const auto checkpoint = checkpoint_to_resume(settings());
      is_myopic = checkpoint && checkpoint->label().kind == myopic_label().kind;
    });
    if (is_myopic)
      remarks_.notes.push_back(settings().checkpoint +
                               ": this plan was begun one period at a time, and goes on so");
    return !is_myopic;
  }

  /// Throws InputError.
  void prepare(bool looks_ahead) {
    if (looks_ahead) {
      look_ahead_.emplace(plan_);
      batching_.emplace(look_ahead_->batch_method(), static_cast<int>(look_ahead_->states().size()),
                        settings(), remarks_.warnings);
      if (world_.is_root())
        resumed_ = open_checkpoint(settings(), look_ahead_label(), remarks_.warnings);
      io::refuse_if_strict(settings().strict, remarks_.warnings);
    } else if (world_.is_root()) {
      std::vector<int> paths(plan_.paths());
      std::iota(paths.begin(), paths.end(), 0);
      ledger_.emplace(std::move(paths), settings(), myopic_label(), remarks_.warnings);
    }
  }

  /// Collective. Returns the exit status.
  int run(Stopwatch watch) {
    deal_devices(world_, look_ahead_ ? batching_->wanted() : settings().colony.backend);
    return look_ahead_ ? run_looking_ahead(watch) : run_myopically();
  }

 private:
  const Settings& settings() const { return plan_.settings(); }
  io::CheckpointLabel myopic_label() const { return {"plan", plan_.fingerprint()}; }
  io::CheckpointLabel look_ahead_label() const {
    return {"plan that looks ahead", plan_.fingerprint(),
            fmt::format("discount {}", plan_.discount())};
  }

  void announce(const std::string& more, const std::string& stop) const {
    if (!world_.is_root() || settings().quiet) return;
    print_note(format_lines({{"plan", fmt::format("{}: {} periods on {} path(s), {}", file_,
                                                  plan_.periods(), plan_.paths(), more)},
                             {"stop", stop}}));
  }

  int run_looking_ahead(Stopwatch watch) {
    if (!world_.all_equal(settings().colony.on_device() ? "cuda" : ""))
      return report(world_, {kBadInput, "the ranks differ in their back end"});
    const auto open_batch = [&] {
      look_ahead_->use(batching_->open(look_ahead_->states(), world_));
    };
    if (const auto failure = world_.attempt(open_batch)) return report(world_, *failure);
    announce("looking ahead on " + batching_->where(),
             describe_rounds(settings(), plan_.has_default_stop()));
    return conduct(world_, settings(), *look_ahead_, look_ahead_label(), resumed_, watch,
                   [&](bool /*is_whole*/) {
                     io::Remarks late;
                     const io::PlanRecord record = look_ahead_->record(late);
                     print_remarks(late, settings().quiet);
                     io::add_new(remarks_.notes, late.notes);
                     return deliver(record);
                   });
  }

  int run_myopically() {
    Jobs jobs{catch_stop_signals(), job_folder(settings())};
    if (world_.is_root()) {
      ledger_->supply(jobs);
      announce(fmt::format("of which {} are done", ledger_->finished()),
               "each period " + describe_stop(settings().stop));
    }
    ProgressDisplay display;
    const Stopwatch watch;
    const JobsEnd end =
        run_plan(world_, plan_, std::move(jobs), [&](int period, const Progress& progress) {
          if (settings().quiet || !display.is_due(watch.seconds())) return;
          display.show(watch.seconds(),
                       plan_.paths() > 1
                           ? fmt::format("{} of {} paths", ledger_->finished(), ledger_->total())
                           : fmt::format("period {}  iteration {}", period, progress.iteration));
        });
    display.clear();
    io::PlanRecord record = world_.is_root() ? plan_record(plan_, *ledger_) : io::PlanRecord();
    planning::Team team = make_team(world_, settings(), watch);
    bool is_cut_short = false;
    const auto unbounded = Failure::of([&] {
      try {
        planning::add_myopic_outlook(world_, team, plan_, record);
      } catch (const planning::Halted&) {
        is_cut_short = true;
      }
    });
    if (!world_.is_root()) return world_.from_root(0);
    if (unbounded) print_warnings({"the bound is left out: " + unbounded->message});
    const int status = close_jobs(world_, end, *ledger_, "paths", deliver(record));
    return world_.from_root(is_cut_short ? stopped_by_signal("before the bound", status) : status);
  }

  int deliver(const io::PlanRecord& record) const {
    io::StudyResults results;
    if (!settings().out.empty() || !settings().tables.empty()) results = record.tables();
    results.add_places(*plan_.model_of_state(plan_.first_state()));
    if (const auto& today = plan_.initial())
      results.add("initial_sites", {"", {{"name", today->open_names()}}});
    add_provenance(results, settings(), study_, plan_.fingerprint());
    results.remarks = remarks_;
    const auto print = [&](const io::Remarks& remarks) {
      return settings().json ? io::plan_json(record, remarks) + '\n' : plan_closing(record);
    };
    return deliver_study(world_, settings(), tables_, results, print, first_fault(record));
  }

  const World& world_;
  std::string file_;
  io::Remarks& remarks_;
  Plan plan_;
  std::optional<planning::LookAhead> look_ahead_;
  std::optional<planning::Batching> batching_;
  io::Attributes study_;  ///< these four on the root
  std::optional<io::TableOutput> tables_;
  std::optional<Ledger> ledger_;
  std::vector<std::string> resumed_;
};

}  // namespace

int plan(const World& world, const StudyRequest& request, Stopwatch watch) {
  std::optional<PlanCommand> command;
  io::Remarks remarks;
  auto failure = world.attempt([&] {
    command.emplace(world, request, remarks);
    if (request.dry_run && world.is_root()) list_paths(command->plan());
  });
  if (!failure && !request.dry_run) {
    const bool looks_ahead =
        world.from_root(world.is_root() && command->is_to_look_ahead() ? 1 : 0) != 0;
    failure = world.attempt([&] { command->prepare(looks_ahead); });
  }
  if (world.is_root()) print_remarks(remarks, command && command->plan().settings().quiet);
  if (failure) return report(world, *failure);
  if (request.dry_run) return kSolved;
  const Plan& own = command->plan();
  if (!world.all_equal(fmt::format("{} {} {}", own.fingerprint().text(), own.discount(),
                                   own.settings().checkpoint.empty())))
    return report(world, {kBadInput, "the ranks differ in their plan"});
  return command->run(watch);
}

}  // namespace atta
