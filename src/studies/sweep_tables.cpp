#include "src/studies/sweep_tables.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/archive.hpp"
#include "io/results/result_file.hpp"
#include "src/setup/outputs.hpp"

namespace atta {
namespace {

/// A column for each varied key: numbers if all its values are, and blank where a case lacks it.
void add_cases(const Study& study, io::StudyResults& results) {
  std::vector<std::pair<std::string, bool>> keys;
  for (int index = 0; index < study.cases(); ++index) {
    const Case own = study.case_at(index);
    for (const auto& entry : own.varied) {
      auto known = std::find_if(keys.begin(), keys.end(),
                                [&](const auto& key) { return key.first == entry.first; });
      if (known == keys.end()) known = keys.emplace(keys.end(), entry.first, true);
      known->second = known->second && std::holds_alternative<double>(entry.second);
    }
  }
  for (int index = 0; index < study.cases(); ++index) {
    const Case own = study.case_at(index);
    io::Attributes row{{"case", index}, {"label", Study::label(own)}};
    for (const auto& [key, is_number] : keys) {
      const auto found = std::ranges::find(own.varied, key, &io::Attributes::value_type::first);
      const io::Value value = found == own.varied.end() ? io::Value(io::kMissing) : found->second;
      row.emplace_back(key, is_number ? value : io::to_text(value));
    }
    results.add("cases", io::repeated(row, 1));
  }
}

/// With `rows` 0, only the columns.
io::DataTable run_row(int case_index, std::uint64_t seed, const RunResult& result,
                      io::RunSummary run, std::size_t rows) {
  if (!result.error.empty()) {
    run.status = "error";
    run.bound.infeasibility = result.error;
  }
  io::Attributes values{{"case", case_index}, {"seed", static_cast<std::int64_t>(seed)}};
  for (auto& entry : io::summary_attributes(run)) {
    if (entry.first != "ranks") values.push_back(std::move(entry));
  }
  values.insert(values.end(), {{"rank", result.record.rank}, {"host", result.record.host}});
  return io::repeated(values, rows);
}

void add_solutions(io::StudyResults& results, int id, const io::Model& model,
                   const std::vector<Solution>& solutions) {
  for (std::int64_t place = 0; place < std::ssize(solutions); ++place) {
    for (io::DataTable& table : model.solution_tables(solutions[place])) {
      const std::string path = fmt::format("solutions/{}/{}", model.problem().kind(), table.name);
      results.add(path, {{"run", id}, {"place", place}}, std::move(table));
    }
  }
}

}  // namespace

io::StudyResults sweep_tables(Study& study, const Ledger& ledger) {
  io::StudyResults results{.kind = "sweep",
                           .spool = std::make_shared<io::Spool>(scratch_folder(study.shared()))};
  add_cases(study, results);
  if (study.inputs().size() == 1) results.add_places(study.model_of(study.case_at(0)));
  // A shard without runs still has the columns.
  const io::Attributes no_run{{"run", 0}};
  results.add("runs", no_run, run_row(0, 0, {}, {}, 0));
  results.add("traces", no_run, io::trace_table({}));
  if (study.has_regret())
    results.add("design_members", no_run, {"", {{"name", std::vector<std::string>()}}});
  std::map<int, double> best_of_scenario;
  ledger.for_each_report([&](const Report& report) {
    if (!report.finished) return;
    const int id = report.job;
    RunResult result;
    from_bytes(report.bytes, result);
    const int index = study.case_of(id);
    const Case own = study.case_at(index);
    const io::Model& model = study.model_of(own);
    const io::RunSummary run =
        io::summarise(model.problem(), io::RunRecords::of(result.record), own.settings.colony.keep);
    const io::Attributes key{{"run", id}};
    results.add("runs", key, run_row(index, study.seed_of(id, own), result, run, 1));
    results.add("traces", key, io::trace_table(result.record.trace));
    for (io::Migration& migration : result.record.migrations) migration.receiver = id;
    if (study.cooperates())
      results.add("migrations", key, io::migration_table(result.record.migrations));
    add_solutions(results, id, model, run.solutions);
    if (!study.has_regret()) return;
    double& best = best_of_scenario.try_emplace(study.scenario_of(index), kInfinity).first->second;
    if (run.cost() >= best) return;
    best = run.cost();
    results.add("design_members", key,
                {"", {{"name", model.variations()->design(run.solutions.front())}}});
  });
  return results;
}

}  // namespace atta
