#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/study_command.hpp"
#include "src/planning/batching.hpp"
#include "src/planning/hedging.hpp"
#include "src/setup/backend.hpp"
#include "src/setup/configuration.hpp"

namespace atta {
namespace {

void list_scenarios(const DesignStudy& study) {
  std::string text;
  for (int index = 0; index < study.size(); ++index) {
    const DesignStudy::Scenario own = study.scenario(index);
    text += fmt::format("{}: probability {:.4g}\n", own.name, own.probability);
  }
  print_result(text);
}

std::string describe_average(const io::DesignRecord& record) {
  const std::string sites =
      fmt::format("the average's design ({})", fmt::join(*record.mean_value_open, ", "));
  if (record.mean_value_unserved() > 0)
    return fmt::format("{}: no plan found in {} of {} scenarios", sites,
                       record.mean_value_unserved(), record.scenarios.size());
  return fmt::format("{} against {} for {}",
                     format_saving(record.objective, record.mean_value_cost),
                     format_cost(record.mean_value_cost), sites);
}

std::string describe_fresh(const io::FreshRecord& fresh) {
  return fmt::format(
      "{}, 95% from {} to {}, on {} fresh samples{}", format_cost(fresh.cost.mean),
      format_cost(fresh.cost.low), format_cost(fresh.cost.high), fresh.samples - fresh.unserved,
      fresh.unserved > 0 ? fmt::format("; no plan found in {} more", fresh.unserved) : "");
}

std::string design_closing(const io::DesignRecord& record) {
  io::Attributes lines{{"status", record.status},
                       {"open", fmt::format("{}", fmt::join(record.open, ", "))}};
  if (record.criterion != "expected")
    lines.emplace_back(record.criterion, format_cost(record.objective));
  lines.insert(lines.end(), {{"expected", format_cost(record.expected_cost)},
                             {"bound", format_cost(record.bound)},
                             {"gap", format_gap(record.objective, record.bound)}});
  if (record.mean_value_open && std::isfinite(record.objective))
    lines.emplace_back("saving", describe_average(record));
  if (record.fresh) lines.emplace_back("fresh", describe_fresh(*record.fresh));
  std::vector<std::string> scenarios;
  for (const io::ScenarioRecord& own : record.scenarios) {
    if (!own.reason.empty()) scenarios.push_back(fmt::format("{}: {}", own.name, own.reason));
  }
  for (const io::ScenarioRecord& own : record.scenarios) {
    if (own.reason.empty() && !record.fresh)
      scenarios.push_back(
          fmt::format("{}: {} at {:.4g}", own.name, format_cost(own.cost), own.probability));
  }
  return format_lines(lines) + format_lines(io::listed_lines("scenarios", scenarios));
}

std::optional<Failure> first_unserved(const io::DesignRecord& record) {
  const auto is_unserved = [](const io::ScenarioRecord& own) { return !own.reason.empty(); };
  const auto first = std::ranges::find_if(record.scenarios, is_unserved);
  if (first == record.scenarios.end()) return std::nullopt;
  return Failure{kNoSolution, fmt::format("{} of {} scenarios are not served; {}: {}",
                                          std::ranges::count_if(record.scenarios, is_unserved),
                                          record.scenarios.size(), first->name, first->reason)};
}

}  // namespace

int design(const World& world, const StudyRequest& request, Stopwatch watch) {
  std::optional<DesignStudy> study;
  std::optional<planning::Scenarios> scenarios;
  std::optional<planning::Batching> batching;
  std::unique_ptr<io::Model> average;
  io::CheckpointLabel label{"design"};
  std::vector<std::string> resumed;
  io::Attributes about;
  std::optional<io::TableOutput> tables;
  io::Remarks remarks;
  const auto failure = world.attempt([&] {
    const Settings& settings = study.emplace(request.file, request.flags, remarks).settings();
    batching.emplace(study->batch_method(), study->size(), settings, remarks.warnings);
    label.work = study->fingerprint();
    if (world.is_root() && request.dry_run) list_scenarios(*study);
    if (world.is_root() && !request.dry_run) {
      tables = check_outputs(settings, {study->problem()}, {"sites", "scenarios", "search"});
      about = {{"input", request.file}, {"text", io::read_text(request.file)}};
      resumed = open_checkpoint(settings, label, remarks.warnings);
    }
    if (!request.dry_run) {
      scenarios.emplace(*study, world, settings.threads.value_or(default_threads(world)));
      average = planning::average_of(*study, remarks.warnings);
    }
    io::refuse_if_strict(settings.strict, remarks.warnings);
  });
  if (world.is_root()) print_remarks(remarks, study && study->settings().quiet);
  if (failure) return report(world, *failure);
  if (request.dry_run) return kSolved;
  const Settings& settings = study->settings();
  if (!world.all_equal(fmt::format("{} {} {}", study->fingerprint().text(),
                                   settings.checkpoint.empty(), settings.colony.on_device())))
    return report(world, {kBadInput, "the ranks differ in their design"});
  scenarios->complete(world);
  deal_devices(world, batching->wanted());
  std::optional<planning::Hedging> hedging;
  if (const auto fault = world.attempt([&] {
        hedging.emplace(*scenarios, batching->open(scenarios->situations, world),
                        std::move(average));
      }))
    return report(world, *fault);

  if (world.is_root() && !settings.quiet) {
    print_note(format_lines(
        {{"design", fmt::format("{}: {} sites, {} {}", request.file, study->site_names().size(),
                                study->size(), study->is_sampled() ? "samples" : "scenarios")},
         {"backend", batching->where()},
         {"stop", describe_rounds(settings, study->has_default_stop())}}));
  }
  return conduct(world, settings, *hedging, label, resumed, watch, [&](bool is_whole) {
    const io::DesignRecord record = hedging->record();
    io::StudyResults results = record.tables();
    results.spool = std::make_shared<io::Spool>(scratch_folder(settings));
    hedging->add_solutions(results);
    results.add_places(*study->model(study->listed().front()));
    add_provenance(results, settings, about, label.work);
    results.remarks = remarks;
    const auto print = [&](const io::Remarks& all) {
      return settings.json ? record.json(all) + '\n' : design_closing(record);
    };
    return deliver_study(world, settings, tables, results, print,
                         is_whole ? first_unserved(record) : std::nullopt);
  });
}

}  // namespace atta
