#include "src/studies/sweep.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/error.hpp"
#include "io/text/values.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"
#include "src/studies/cooperation.hpp"

namespace atta {
namespace {

RunOutcome search_run(const World& world, Study& study, const Report& order, const Shift& shift,
                      std::optional<Cooperation>& cooperation) {
  const Stopwatch watch;
  const Case own = study.case_at(study.case_of(order.job));
  const Problem& problem = study.model_of(own).problem();
  const Placement placement = place_colony(problem, own.settings, world);
  IslandTask task{
      .problem = problem,
      .parameters =
          resolved(own.settings, problem, 0, default_threads(world), placement.backend).colony,
      .device = placement.device,
      .on_leaving_device = placement.on_leaving_device,
      .stop = own.settings.stop,
      .exchange = own.settings.exchange,
      .watch = watch,
      .interrupt = &shift.halting,
      .resumed = {order.bytes}};
  task.parameters.seed = study.seed_of(order.job, own);
  task.on_progress = [&](const Progress& /*progress*/) {
    shift.poll();
    if (cooperation) cooperation->poll();
  };
  if (cooperation) task.strangers = cooperation->strangers(order.job, study.group_of(order.job));
  if (!own.settings.checkpoint.empty()) {
    task.checkpoints = {own.settings.checkpoint_every, [&](const std::vector<std::string>& states) {
                          shift.deliver({order.job, false, states.at(0)});
                        }};
  }
  return run_island(World::alone(), task);
}

}  // namespace

Shard Shard::parse(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw InputError(fmt::format("--shard must be like 2/8, not {}", io::quote(text)));
  const auto count = io::parse_whole("N in --shard I/N", text.substr(slash + 1), 1, 1'000'000);
  return {static_cast<int>(io::parse_whole("I in --shard I/N", text.substr(0, slash), 0, count) %
                           count),
          static_cast<int>(count)};
}

std::vector<int> Shard::runs(const Study& study) const {
  std::vector<int> own;
  for (int run = index; run < study.runs(); run += count) own.push_back(run);
  if (study.cooperates())
    std::stable_sort(own.begin(), own.end(),
                     [&](int a, int b) { return study.group_of(a) < study.group_of(b); });
  return own;
}

JobsEnd run_sweep(const World& world, Study& study, Jobs jobs) {
  std::optional<Cooperation> cooperation;
  if (study.cooperates()) cooperation.emplace(world, study.shared().exchange.topology);
  JobsEnd end = dispatch(world, std::move(jobs), [&](const Report& order, const Shift& shift) {
    RunResult result;
    const auto failure = Failure::of([&] {
      RunOutcome outcome = search_run(world, study, order, shift, cooperation);
      result = {std::move(outcome.own), outcome.failure.value_or(Failure{}).message};
    });
    if (failure) result.error = failure->message;
    result.record.rank = world.rank();
    if (!result.error.empty()) result.record.stop = StopReason::kError;
    if (result.record.stop != StopReason::kSignal)
      shift.deliver({order.job, true, to_bytes(result)});
  });
  if (cooperation) cooperation->finish();
  return end;
}

}  // namespace atta
