#include "io/results/result_file.hpp"

#include <cmath>
#include <limits>

#include "io/results/hdf5.hpp"

namespace atta::io {
namespace {

template <class Row>
auto cost_in(double Row::*field) {
  return [field](const Row& row) { return or_missing(row.*field); };
}

Attributes colony_attributes(const ColonyRecord& colony) {
  return {{"host", colony.host},
          {"instruction_set", colony.instruction_set},
          {"device", colony.device},
          {"threads", colony.threads},
          {"cost", or_missing(colony.best_cost())},
          {"stop", to_string(colony.stop)},
          {"iterations", colony.iterations},
          {"ants_built", colony.ants_built},
          {"messages", colony.messages},
          {"gain", colony.gain},
          {"device_gain", colony.device_gain},
          {"setup_seconds", colony.setup_seconds},
          {"seconds", colony.seconds}};
}

void write_solution(const Hdf5Group& group, const std::vector<DataTable>& tables,
                    const std::vector<CostPart>& parts) {
  for (const DataTable& table : tables) group.add_table(table);
  group.add_table(DataTable{"cost_parts"}
                      .add("name", parts, &CostPart::name)
                      .add("cost", parts, &CostPart::cost));
}

void write_baseline(const Hdf5Group& root, const Comparison& comparison) {
  const Baseline& baseline = comparison.baseline;
  const Hdf5Group group = root.add_group("baseline", {{"input", baseline.input},
                                                      {"cost", baseline.evaluation.cost},
                                                      {"saving", comparison.saving()}});
  write_solution(group.add_group("solution"), baseline.tables, baseline.evaluation.parts);
  group.add_table(comparison.change_table());
  group.add_table({"violations", {{"text", baseline.evaluation.violations}}});
}

void write_solutions(const Hdf5Group& group, const Model& model, const RunSummary& run) {
  for (std::size_t place = 0; place < run.solutions.size(); ++place) {
    const Solution& solution = run.solutions[place];
    write_solution(group.add_group(std::to_string(place), {{"cost", solution.cost}}),
                   model.solution_tables(solution), model.problem().evaluate(solution).parts);
  }
}

void write_colonies(const Hdf5Group& root, const RunRecords& records, const Provenance& provenance,
                    const std::filesystem::path& folder) {
  const Hdf5Group all = root.add_group("colonies");
  LongTable migrations(std::make_shared<Spool>(folder));
  for (int rank = 0; rank < std::ssize(records.briefs); ++rank) {
    const ColonyRecord colony = records.whole(rank);
    const Hdf5Group group = all.add_group(std::to_string(rank), colony_attributes(colony));
    group.add_group("settings", provenance.colony_settings.at(rank));
    group.add_table(trace_table(colony.trace));
    migrations.append(migration_table(colony.migrations));
  }
  root.add_table("migrations", migrations);
}

}  // namespace

DataTable migration_table(const std::vector<Migration>& rows) {
  DataTable table{"migrations", {}};
  table.add("sender", rows, &Migration::sender)
      .add("receiver", rows, &Migration::receiver)
      .add("sent_iteration", rows, &Migration::sent_iteration)
      .add("iteration", rows, &Migration::iteration)
      .add("seconds", rows, &Migration::seconds)
      .add("bytes", rows, &Migration::bytes)
      .add("migrant_cost", rows, cost_in(&Migration::migrant_cost))
      .add("accepted", rows, &Migration::accepted)
      .add("blended", rows, &Migration::blended)
      .add("best_before", rows, cost_in(&Migration::best_before))
      .add("best_after", rows, cost_in(&Migration::best_after))
      .add("entropy_before", rows, &Migration::entropy_before)
      .add("entropy_after", rows, &Migration::entropy_after);
  return table;
}

DataTable trace_table(const std::vector<TraceRow>& rows) {
  DataTable table{"trace", {}};
  table.add("iteration", rows, &TraceRow::iteration)
      .add("seconds", rows, &TraceRow::seconds)
      .add("iteration_best", rows, cost_in(&TraceRow::iteration_best))
      .add("best", rows, cost_in(&TraceRow::best))
      .add("trail_entropy", rows, &TraceRow::trail_entropy);
  return table;
}

std::vector<DataTable> remark_tables(const Remarks& remarks) {
  std::vector<DataTable> tables{{"warnings", {{"text", remarks.warnings}}},
                                {"notes", {{"text", remarks.notes}}}};
  if (remarks.labels.empty()) return tables;
  const std::vector<std::pair<std::string, std::string>> labels(remarks.labels.begin(),
                                                                remarks.labels.end());
  tables.emplace_back(DataTable{"labels"})
      .add("key", labels, &decltype(labels)::value_type::first)
      .add("text", labels, &decltype(labels)::value_type::second);
  return tables;
}

Attributes summary_attributes(const RunSummary& run) {
  return {{"status", run.status},
          {"cost", or_missing(run.cost())},
          {"bound", or_missing(run.bound.value)},
          {"gap", relative_gap(run.cost(), run.bound.value).value_or(kMissing)},
          {"stop", to_string(run.stop)},
          {"reason", run.bound.infeasibility},
          {"iterations", run.iterations},
          {"ants_built", run.ants_built},
          {"seconds", run.seconds},
          {"seconds_to_best", run.solutions.empty() ? kMissing : run.seconds_to_best},
          {"ranks", run.ranks},
          {"backend", run.backend}};
}

void write_result_file(const std::filesystem::path& path, const Model& model,
                       const RunSummary& summary, const RunRecords& records,
                       const Provenance& provenance, const Comparison* comparison) {
  write_hdf5(path, [&](const Hdf5Group& root) {
    root.set({{"format", "atta-result"},
              {"format_version", kResultFormatVersion},
              {"kind", "solve"},
              {"problem", model.problem().kind()}});
    root.add_group("summary", summary_attributes(summary))
        .set({{"device_share", summary.device_share.value_or(kMissing)}});

    const Hdf5Group instance = root.add_group(
        "instance", {{"input", provenance.input}, {"description", model.description()}});
    instance.add_group("parameters", model.parameters());
    for (const DataTable& table : model.instance_tables()) instance.add_table(table);
    const Hdf5Group places = root.add_group("places");
    for (const DataTable& table : model.place_tables()) places.add_table(table);

    root.add_group("settings", provenance.settings);
    root.add_group("build", provenance.build);
    root.add_group("host", provenance.host);
    write_solutions(root.add_group("solutions"), model, summary);
    if (comparison != nullptr) write_baseline(root, *comparison);
    write_colonies(root, records, provenance, path.parent_path());
    for (const DataTable& table : remark_tables(provenance.remarks)) root.add_table(table);
  });
}

}  // namespace atta::io
