#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/results/shard_merge.hpp"
#include "io/results/sweep_report.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/signals.hpp"
#include "src/cli/study_command.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"
#include "src/studies/regret.hpp"
#include "src/studies/sweep_tables.hpp"

namespace atta {
namespace {

void list_runs(const Study& study, Shard shard) {
  for (const int run : shard.runs(study)) {
    const Case own = study.case_at(study.case_of(run));
    print_result(fmt::format("run {}: {}, seed {}; stop {}\n", run, Study::label(own),
                             study.seed_of(run, own), describe_stop(own.settings.stop)));
  }
}

/// With `--backend cuda`, a missing or small device must stop the study before it starts.
void check_devices(const World& world, Study& study) {
  if (!study.backends().contains(Backend::kCuda)) return;
  for (int index = 0; index < study.cases(); ++index) {
    const Case own = study.case_at(index);
    if (own.settings.colony.on_device())
      place_colony(study.model_of(own).problem(), own.settings, world);
  }
}

std::optional<Failure> first_failed_run(const io::LongTable& table) {
  int failed = 0;
  std::string first;
  table.for_each_block([&](const io::DataTable& runs) {
    for (std::size_t row = 0; row < runs.rows(); ++row) {
      if (runs.values<std::string>("status")[row] != "error" || failed++ > 0) continue;
      first = fmt::format("run {}: {}", runs.values<std::int64_t>("run")[row],
                          runs.values<std::string>("reason")[row]);
    }
  });
  if (failed == 0) return std::nullopt;
  return Failure{kInternalError, fmt::format("{} runs failed; the first, {}", failed, first)};
}

/// Tries every output, whatever happens to the others, and returns the exit status. With a study,
/// it adds the regret; that takes time, so the runs are written first.
int deliver_sweep(const World& world, io::StudyResults results, const Settings& settings,
                  const std::optional<io::TableOutput>& tables, Study* study) {
  const auto write = [&] {
    return settings.out.empty() ? std::nullopt
                                : Failure::of([&] { io::write_study_file(settings.out, results); });
  };
  std::optional<Failure> failure = write();
  bool is_cut_short = false;
  if (study != nullptr) {
    const Deadline deadline({}, kInfinity, &catch_stop_signals());
    const auto uncosted = Failure::of([&] {
      add_regret(*study, results, settings.threads.value_or(default_threads(world)), deadline);
    });
    is_cut_short = deadline.expired() && !results.tables.contains("designs");
    if (uncosted || is_cut_short)
      print_warnings(
          {"the regret is left out: " + (uncosted ? uncosted->message : "a signal came")});
    if (!uncosted && results.tables.contains("designs")) failure = write();
  }
  const auto untabled = Failure::of([&] {
    if (tables) tables->write(results);
  });
  const auto unprinted = Failure::of([&] {
    (settings.json ? io::print_sweep_json : io::print_sweep_summary)(results, print_result);
  });
  for (const auto& other : {untabled, unprinted, first_failed_run(results.tables.at("runs"))}) {
    if (!failure) failure = other;
  }
  const int status = failure ? report(world, *failure) : kSolved;
  return is_cut_short ? stopped_by_signal("before the regret", status) : status;
}

/// Throws InputError unless it has the shards' inputs and scenarios.
void read_study_of(const io::StudyResults& merged, const std::string& file,
                   std::optional<Study>& study) {
  io::Fingerprint shards = merged.fingerprint();
  io::Remarks repeated;
  Flags flags;
  if (shards.has_former_defaults()) flags[kFormerDefaults] = "";
  for (const auto& [name, value] : merged.groups.at("settings")) {
    if (name == "problem" || name == "keys" || name == "ignore") flags[name] = io::to_text(value);
  }
  study.emplace(file, flags, repeated);
  const io::Fingerprint& own = study->scenario_fingerprint();
  shards.sum = io::to_text(merged.attribute("study", "scenarios"));
  std::erase_if(shards.aspects,
                [&](const auto& aspect) { return !own.aspects.contains(aspect.first); });
  if (const auto difference = own.difference_from(shards))
    throw InputError(file + ": its scenarios or inputs are not those of the shards" + *difference);
}

}  // namespace

int sweep(const World& world, const StudyRequest& request) {
  std::optional<Study> study;
  std::optional<Ledger> ledger;
  io::Attributes about;
  std::optional<io::TableOutput> tables;
  io::Remarks remarks;
  const auto failure = world.attempt([&] {
    const Shard shard = Shard::parse(request.shard);
    study.emplace(request.file, request.flags, remarks);
    io::refuse_if_strict(study->shared().strict, remarks.warnings);
    if (!request.dry_run) check_devices(world, *study);
    if (!world.is_root()) return;
    if (request.dry_run) return list_runs(*study, shard);
    tables = check_outputs(
        study->shared(), study->problems(),
        {"cases", "runs", "traces", "migrations", "designs", "design_members", "regret"});
    about = {{"scenarios", study->scenario_fingerprint().sum},
             {"runs", study->runs()},
             {"decisions", fmt::format("{}", fmt::join(study->decisions(), ", "))},
             {"input", request.file},
             {"text", io::read_text(request.file)}};
    ledger.emplace(shard.runs(*study), study->shared(),
                   io::CheckpointLabel{"sweep", study->fingerprint(),
                                       fmt::format("shard {}/{}", shard.index, shard.count)},
                   remarks.warnings);
  });
  if (world.is_root()) print_remarks(remarks, study && study->shared().quiet);
  if (failure) return report(world, *failure);
  if (request.dry_run) return kSolved;
  if (!world.all_equal(study->fingerprint().text()))
    return report(world, {kBadInput, "the ranks differ in their study"});
  deal_devices(world,
               study->backends() == std::set{Backend::kCpu} ? Backend::kCpu : Backend::kAuto);

  const Settings& settings = study->shared();
  ProgressDisplay display;
  const Stopwatch watch;
  Jobs jobs{catch_stop_signals(), job_folder(settings)};
  if (world.is_root()) {
    ledger->supply(jobs);
    if (!settings.quiet) {
      print_note(
          format_lines({{"study", fmt::format("{}: {} runs, of which {} are done", request.file,
                                              ledger->total(), ledger->finished())},
                        {"stop", "run 0 " + describe_stop(study->case_at(0).settings.stop)}}));
    }
    jobs.on_report = [&](const Report& report) {
      ledger->enter(report);
      if (!settings.quiet && display.is_due(watch.seconds()))
        display.show(watch.seconds(),
                     fmt::format("{} of {} runs", ledger->finished(), ledger->total()));
    };
  }
  const JobsEnd end = run_sweep(world, *study, std::move(jobs));
  if (!world.is_root()) return world.from_root(0);
  display.clear();
  io::StudyResults results = sweep_tables(*study, *ledger);
  add_provenance(results, settings, about, study->fingerprint());
  results.remarks = remarks;
  const bool with_regret = study->has_regret() && ledger->finished() == study->runs();
  return world.from_root(close_jobs(
      world, end, *ledger, "runs",
      deliver_sweep(world, std::move(results), settings, tables, with_regret ? &*study : nullptr)));
}

int merge(const World& world, const MergeRequest& request) {
  const Settings settings{.out = request.out, .overwrite = request.overwrite, .json = request.json};
  check_outputs({.out = request.out, .overwrite = true}, {}, {});
  io::StudyResults results =
      io::merge_sweep_files(request.shards, std::make_shared<io::Spool>(scratch_folder(settings)));
  io::Warnings warnings;
  const auto found = static_cast<std::int64_t>(results.tables.at("runs").rows());
  if (const io::Value& expected = results.attribute("study", "runs");
      expected != io::Value(found)) {
    warnings.push_back(
        fmt::format("these files hold {} of the study's {} runs", found, io::to_text(expected)));
    if (!request.partial)
      throw InputError(warnings.back() + "; add the other shards, or give --partial");
  }
  std::optional<Study> study;
  const bool has_regret = results.tables.contains("design_members");
  const auto unread = Failure::of([&] {
    if (!has_regret && !std::filesystem::exists(request.out)) return;
    read_study_of(
        results,
        request.study.empty() ? io::to_text(results.attribute("study", "input")) : request.study,
        study);
  });
  check_outputs(settings, {}, {});  // now that the shards and the study's inputs are known
  if (unread && has_regret)
    warnings.push_back("the regret is left out, since it needs the study (--study): " +
                       unread->message);
  print_warnings(warnings);
  io::add_new(results.remarks.warnings, warnings);
  return deliver_sweep(world, std::move(results), settings, {},
                       has_regret && !unread && study->has_regret() ? &*study : nullptr);
}

}  // namespace atta
