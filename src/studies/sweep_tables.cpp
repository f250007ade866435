#include "src/studies/sweep_tables.hpp"

#include <fmt/core.h>

#include <utility>

#include "colonies/core/archive.hpp"
#include "io/results/result_file.hpp"

namespace atta {
namespace {

/// A column for each varied key: numbers if all its values are, and blank where a case lacks it.
io::DataTable case_table(const std::vector<Case>& cases) {
  std::vector<std::pair<std::string, bool>> keys;
  for (const Case& own : cases) {
    for (const auto& entry : own.varied) {
      auto known = std::find_if(keys.begin(), keys.end(),
                                [&](const auto& key) { return key.first == entry.first; });
      if (known == keys.end()) known = keys.emplace(keys.end(), entry.first, true);
      known->second = known->second && std::holds_alternative<double>(entry.second);
    }
  }
  io::DataTable table;
  table.add("case", cases, [&](const Case& own) { return &own - cases.data(); })
      .add("label", cases, Study::label);
  for (const auto& key : keys) {
    const auto value_in = [&](const Case& own, const io::Value& otherwise) {
      const auto found = std::find_if(own.varied.begin(), own.varied.end(),
                                      [&](const auto& entry) { return entry.first == key.first; });
      return found == own.varied.end() ? otherwise : found->second;
    };
    if (key.second) {
      table.add(key.first, cases,
                [&](const Case& own) { return std::get<double>(value_in(own, io::kMissing)); });
    } else {
      table.add(key.first, cases, [&](const Case& own) { return io::to_text(value_in(own, "")); });
    }
  }
  return table;
}

/// With `rows` 0, only the columns.
io::DataTable run_row(const Study& study, int id, const RunResult& result, io::RunSummary run,
                      std::size_t rows) {
  if (!result.error.empty()) {
    run.status = "error";
    run.bound.infeasibility = result.error;
  }
  io::Attributes values{{"case", study.case_of(id)},
                        {"seed", static_cast<std::int64_t>(study.seed_of(id))}};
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

io::StudyResults sweep_tables(Study& study, const std::map<int, Report>& reports) {
  io::StudyResults results{.kind = "sweep", .tables = {{"cases", case_table(study.cases())}}};
  // A shard without runs still has the columns.
  const io::Attributes no_run{{"run", 0}};
  results.add("runs", no_run, run_row(study, 0, {}, {}, 0));
  results.add("traces", no_run, io::trace_table({}));
  if (study.has_regret())
    results.add("design_members", no_run, {"", {{"name", std::vector<std::string>()}}});
  std::map<int, double> best_of_scenario;
  for (const auto& [id, report] : reports) {
    if (!report.finished) continue;
    RunResult result;
    from_bytes(report.bytes, result);
    const Case& own = study.cases()[study.case_of(id)];
    const io::Model& model = study.model_of(own);
    const io::RunSummary run =
        io::summarise(model.problem(), {result.record}, own.settings.colony.keep);
    const io::Attributes key{{"run", id}};
    results.add("runs", key, run_row(study, id, result, run, 1));
    results.add("traces", key, io::trace_table(result.record.trace));
    for (io::Migration& migration : result.record.migrations) migration.receiver = id;
    if (study.cooperates()) results.add("migrations", key, io::migration_table({result.record}));
    add_solutions(results, id, model, run.solutions);
    double& best = best_of_scenario.try_emplace(own.scenario, kInfinity).first->second;
    if (!study.has_regret() || run.cost() >= best) continue;
    best = run.cost();
    results.add("design_members", key,
                {"", {{"name", model.variations()->design(run.solutions.front())}}});
  }
  return results;
}

}  // namespace atta
