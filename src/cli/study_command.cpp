#include "src/cli/study_command.hpp"

#include <fmt/format.h>

#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/environment.hpp"
#include "src/cli/signals.hpp"
#include "src/planning/ranks.hpp"
#include "src/setup/configuration.hpp"

namespace atta {

void add_provenance(io::StudyResults& results, const Settings& settings, io::Attributes study,
                    const io::Fingerprint& fingerprint) {
  results.groups["study"] = std::move(study);
  results.set_fingerprint(fingerprint);
  results.groups["settings"] = describe(settings, false);
  results.groups["build"] = build_facts();
  results.groups["host"] = host_facts();
}

int deliver_study(const World& world, const Settings& settings,
                  const std::optional<io::TableOutput>& tables, const io::StudyResults& results,
                  const std::function<std::string(const io::Remarks&)>& print,
                  const std::optional<Failure>& fault) {
  const auto write_file = [&] {
    if (!settings.out.empty()) io::write_study_file(settings.out, results);
  };
  const auto write_tables = [&] {
    if (tables) tables->write(results);
  };
  int status = kSolved;
  for (const auto& failure : {Failure::of(write_file), Failure::of(write_tables),
                              Failure::of([&] { print_result(print(results.remarks)); }), fault}) {
    if (failure) report(world, *failure);
    if (failure && status == kSolved) status = failure->status;
  }
  return status;
}

planning::Team make_team(const World& world, const Settings& settings, Stopwatch watch) {
  return {planning::peers_in(world), settings.threads.value_or(default_threads(world)), watch,
          catch_stop_signals()};
}

std::string describe_rounds(const Settings& settings, bool has_default_stop) {
  return describe_stop(planning::search_rules(settings, has_default_stop, 1)) +
         ", in all; an iteration is a round of the search";
}

int stopped_by_signal(const std::string& when, int status) {
  print_note(fmt::format("atta: stopped by a signal {}\n", when));
  return status == kBadInput ? status : kStoppedBySignal;
}

int conduct(const World& world, const Settings& settings, planning::Campaign& campaign,
            const io::CheckpointLabel& label, const std::vector<std::string>& resumed,
            Stopwatch watch, const std::function<int(bool is_whole)>& deliver) {
  if (!resumed.empty() && !settings.quiet)
    print_note(format_lines({{"resumed", "from " + settings.checkpoint}}));
  planning::Team team = make_team(world, settings, watch);
  ProgressDisplay display;
  const planning::CampaignEnd end =
      planning::run_campaign(world, team, campaign, settings, label, resumed, [&] {
        if (!settings.quiet && display.is_due(team.seconds()))
          display.show(team.seconds(), campaign.describe());
      });
  if (!world.is_root()) return world.from_root(0);
  display.clear();
  int status = end.has_begun ? deliver(campaign.is_finished()) : kBadInput;
  if (end.failure) {
    status = report(world, *end.failure);
  } else if (end.signalled) {
    status = stopped_by_signal("at: " + campaign.describe(), status);
  }
  return world.from_root(status);
}

int close_jobs(const World& world, const JobsEnd& end, const Ledger& ledger,
               const std::string& noun, int status) {
  if (end.failure) return report(world, *end.failure);
  if (!end.signalled || ledger.finished() == ledger.total()) return status;
  return stopped_by_signal(
      fmt::format("after {} of {} {}", ledger.finished(), ledger.total(), noun), status);
}

}  // namespace atta
