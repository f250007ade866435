#pragma once

// What the commands for sweeps, plans and designs share.

#include "io/results/study_file.hpp"
#include "src/islands/world.hpp"
#include "src/planning/campaign.hpp"
#include "src/setup/outputs.hpp"
#include "src/studies/ledger.hpp"

namespace atta {

/// Adds the groups `study`, `settings`, `build` and `host`.
void add_provenance(io::StudyResults& results, const Settings& settings, io::Attributes study,
                    const io::Fingerprint& fingerprint);

/// Tries every output, whatever happens to the others, and returns the exit status. `print` gets
/// all the remarks, and `fault` is what the results themselves lack.
int deliver_study(const World& world, const Settings& settings,
                  const std::optional<io::TableOutput>& tables, const io::StudyResults& results,
                  const std::function<std::string(const io::Remarks&)>& print,
                  const std::optional<Failure>& fault);

/// Collective. A team of all ranks, with the settings' threads, that stops at a signal.
planning::Team make_team(const World& world, const Settings& settings, Stopwatch watch);

/// A campaign's stopping rules, in its own terms.
std::string describe_rounds(const Settings& settings, bool has_default_stop);

/// Says so, and returns the status on which a job requeues itself, unless an output has failed.
int stopped_by_signal(const std::string& when, int status);

/// Collective. Runs a campaign with a line of progress, and has the root deliver its results.
/// Returns the exit status on every rank.
int conduct(const World& world, const Settings& settings, planning::Campaign& campaign,
            const io::CheckpointLabel& label, const std::vector<std::string>& resumed,
            Stopwatch watch, const std::function<int(bool is_whole)>& deliver);

/// Says how the jobs ended, if not well, and returns the exit status. `status` is that of the
/// outputs.
int close_jobs(const World& world, const JobsEnd& end, const Ledger& ledger,
               const std::string& noun, int status);

}  // namespace atta
