#include "io/results/sweep_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "io/model.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

/// Null for what is missing or blank.
Json cell_json(const DataTable::Column& column, std::size_t row) {
  return std::visit(
      [&]<class T>(const std::vector<T>& values) -> Json {
        if constexpr (std::is_same_v<T, double>) return json_number(values.at(row));
        if constexpr (std::is_same_v<T, std::string>) {
          if (values.at(row).empty()) return nullptr;
        }
        return values.at(row);
      },
      column.values);
}

/// The rows that have a run's number in their first column.
std::pair<std::size_t, std::size_t> rows_of(const DataTable& table, std::int64_t run) {
  const auto& runs = table.values<std::int64_t>("run");
  const auto first = std::find(runs.begin(), runs.end(), run);
  return {first - runs.begin(), first - runs.begin() + std::count(first, runs.end(), run)};
}

std::string label_of(LongTable::Cursor& cases, std::int64_t index) {
  const std::size_t row = cases.seek(index);
  return cases.block().values<std::string>("label")[row];
}

Json regret_json(const StudyResults& results) {
  const DataTable designs = results.tables.at("designs").whole();
  const DataTable regret = results.tables.at("regret").whole();
  Json json{{"cases", designs.values<std::int64_t>("case")}, {"safest_run", nullptr}};
  for (std::size_t row = 0; row < designs.rows(); ++row) {
    const std::int64_t run = designs.values<std::int64_t>("run")[row];
    if (designs.values<std::int64_t>("safest")[row] != 0) json["safest_run"] = run;
    Json design{{"run", run},
                {"worst_regret", json_number(designs.values<double>("worst_regret")[row])}};
    for (auto [cell, last] = rows_of(regret, run); cell < last; ++cell) {
      design["costs"].push_back(json_number(regret.values<double>("cost")[cell]));
      design["regrets"].push_back(json_number(regret.values<double>("regret")[cell]));
      design["statuses"].push_back(regret.values<std::string>("status")[cell]);
    }
    json["designs"].push_back(std::move(design));
  }
  return json;
}

/// A to Z, then AA and on, as the report has them.
std::string design_letter(std::size_t index) {
  const std::string last(1, static_cast<char>('A' + index % 26));
  return index < 26 ? last : design_letter(index / 26 - 1) + last;
}

/// The scenarios whose best runs have one design.
struct EqualDesigns {
  std::vector<std::string> members;
  std::vector<std::size_t> rows;  ///< of the table `designs`
};

std::vector<EqualDesigns> distinct_designs(const DataTable& designs, const DataTable& members) {
  std::vector<EqualDesigns> distinct;
  for (std::size_t row = 0; row < designs.rows(); ++row) {
    const auto [first, last] = rows_of(members, designs.values<std::int64_t>("run")[row]);
    const auto names = std::span(members.values<std::string>("name")).subspan(first, last - first);
    auto known = std::ranges::find_if(
        distinct, [&](const EqualDesigns& own) { return std::ranges::equal(own.members, names); });
    if (known == distinct.end()) known = distinct.insert(known, {{names.begin(), names.end()}});
    known->rows.push_back(row);
  }
  return distinct;
}

std::string regret_summary(const StudyResults& results) {
  constexpr std::size_t kNamed = 25;
  const DataTable designs = results.tables.at("designs").whole();
  const auto distinct = distinct_designs(designs, results.tables.at("design_members").whole());
  std::string text =
      fmt::format("\n{:>6} {:>14} {:>14}  best for\n", "design", "worst regret", "mean regret");
  std::string legend;
  std::string verdict = "No design was found to serve every scenario.\n";
  LongTable::Cursor cases(results.tables.at("cases"));
  for (const EqualDesigns& design : distinct) {
    const std::string letter = design_letter(&design - distinct.data());
    const auto shown = [&](const char* column) {
      const double value = designs.values<double>(column)[design.rows.front()];
      const bool is_proved =
          designs.values<std::string>("status")[design.rows.front()] == "infeasible";
      return value < kInfinity ? rounded(value, 8) : is_proved ? "infeasible" : "no plan found";
    };
    std::vector<std::string> labels;
    for (const std::size_t row : design.rows) {
      labels.push_back(label_of(cases, designs.values<std::int64_t>("case")[row]));
      if (designs.values<std::int64_t>("safest")[row] == 0) continue;
      verdict = fmt::format("The least worst-case regret is run {}'s: design {}\n",
                            designs.values<std::int64_t>("run")[row], letter);
    }
    text += fmt::format("{:>6} {:>14} {:>14}  {}\n", letter, shown("worst_regret"),
                        shown("mean_regret"), fmt::join(labels, "; "));
    const auto names = std::span(design.members).first(std::min(design.members.size(), kNamed));
    legend += fmt::format("{:>6}: {}{}\n", letter, fmt::join(names, ", "),
                          names.size() < design.members.size() ? ", …" : "");
  }
  return text + '\n' + legend + verdict;
}

Json run_json(const DataTable& runs, std::size_t row, LongTable::Cursor& cases) {
  Json run{{"id", runs.values<std::int64_t>("run")[row]}, {"settings", Json::object()}};
  const std::size_t own_case = cases.seek(runs.values<std::int64_t>("case")[row]);
  // The first two columns of the cases are their numbers and labels.
  for (const auto& column : std::span(cases.block().columns).subspan(2)) {
    const Json value = cell_json(column, own_case);
    if (!value.is_null()) run["settings"][column.name] = value;
  }
  for (const auto& column : std::span(runs.columns).subspan(1))
    run[column.name] = cell_json(column, row);
  return run;
}

/// The runs of one case.
struct CaseTally {
  std::int64_t index = -1;
  std::vector<double> costs;
  std::map<std::string, int> unsolved;

  void add(const std::string& status, double cost) {
    if (status == "optimal" || status == "feasible") {
      costs.push_back(cost);
    } else {
      ++unsolved[status];
    }
  }

  /// Empty without a case.
  std::string line(LongTable::Cursor& cases) const {
    if (index < 0) return "";
    const auto count = static_cast<double>(costs.size());
    const double mean = std::accumulate(costs.begin(), costs.end(), 0.0) / count;
    double squares = 0;
    for (const double cost : costs) squares += (cost - mean) * (cost - mean);
    std::string text = fmt::format("{:>5} {:>6} {:>14} {:>11} {:>14}  {}", index, costs.size(),
                                   count > 0 ? rounded(mean, 10) : "-",
                                   count > 1 ? rounded(std::sqrt(squares / (count - 1)), 5) : "-",
                                   count > 0 ? rounded(*std::ranges::min_element(costs), 10) : "-",
                                   label_of(cases, index));
    for (const auto& [status, number] : unsolved) text += fmt::format(" ({} {})", number, status);
    return text + '\n';
  }
};

}  // namespace

void print_sweep_json(const StudyResults& results, const Printer& print) {
  LongTable::Cursor cases(results.tables.at("cases"));
  print(R"({"runs":[)");
  const char* separator = "";
  results.tables.at("runs").for_each_block([&](const DataTable& runs) {
    std::string text;
    for (std::size_t row = 0; row < runs.rows(); ++row)
      text.append(std::exchange(separator, ",")).append(one_line(run_json(runs, row, cases)));
    print(text);
  });
  Json rest = Json::object();
  if (results.tables.contains("designs")) rest["regret"] = regret_json(results);
  print("]," + with_remarks(std::move(rest), results.remarks).substr(1) + '\n');
}

void print_sweep_summary(const StudyResults& results, const Printer& print) {
  LongTable::Cursor cases(results.tables.at("cases"));
  print(fmt::format("{:>5} {:>6} {:>14} {:>11} {:>14}  settings\n", "case", "solved", "mean",
                    "deviation", "best"));
  CaseTally tally;
  results.tables.at("runs").for_each_block([&](const DataTable& runs) {
    std::string text;
    for (std::size_t row = 0; row < runs.rows(); ++row) {
      const std::int64_t index = runs.values<std::int64_t>("case")[row];
      if (index != tally.index) text += std::exchange(tally, {index}).line(cases);
      tally.add(runs.values<std::string>("status")[row], runs.values<double>("cost")[row]);
    }
    print(text);
  });
  print(tally.line(cases));
  if (results.tables.contains("designs")) print(regret_summary(results));
}

}  // namespace atta::io
