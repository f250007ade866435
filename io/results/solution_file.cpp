#include "io/results/solution_file.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

#include "colonies/core/error.hpp"
#include "io/results/hdf5.hpp"
#include "io/results/result_file.hpp"
#include "io/sheets/data_sheet.hpp"
#include "io/sheets/workbook.hpp"
#include "io/tables/solution_tables.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

using Violations = std::vector<std::string>;

void require_problem(const Model& model, const std::string& problem) {
  if (problem == model.problem().kind()) return;
  throw InputError(fmt::format("this is a result for the problem {}, and the input is a {}",
                               quote(problem), model.problem().kind()));
}

Solution read_json(const Model& model, const std::string& text, CheckedSolution& checked,
                   Violations& violations) {
  constexpr int kDeepest = 64;
  const Json result = Json::parse(text, [](int depth, Json::parse_event_t, Json&) {
    if (depth > kDeepest) throw InputError("the JSON is nested too deeply");
    return true;
  });
  if (result.contains("problem")) require_problem(model, name_in(result["problem"]));
  if (result.contains("cost") && result["cost"].is_number()) checked.stated_cost = result["cost"];
  const Json& solution = result.contains("solution") ? result["solution"] : result;
  if (!solution.is_object()) throw InputError("this result holds no solution");
  return model.solution_from_json(solution, violations);
}

/// A pipe can be read only once, and so is taken for text.
bool is_hdf5(const std::filesystem::path& path) {
  std::array<char, 4> start{};
  return std::filesystem::is_regular_file(path) &&
         std::ifstream(path, std::ios::binary).read(start.data(), start.size()) &&
         std::string_view(start.data(), start.size()) == "\x89HDF";
}

/// The tables of its best solution.
std::vector<Sheet> read_result(const Model& model, const std::string& path,
                               CheckedSolution& checked) {
  const Hdf5Reader file(path);
  note_source(path);
  const auto attribute = [&](const char* group, const char* name) {
    const Attributes all = file.attributes(group);
    const auto found = std::ranges::find(all, name, &Attributes::value_type::first);
    return found != all.end() ? found->second : Value("");
  };
  if (attribute("/", "format") != Value("atta-result"))
    throw InputError("this is not a result of atta");
  if (attribute("/", "format_version") != Value(kResultFormatVersion))
    throw InputError("this is from a later version of atta");
  if (const std::string kind = to_text(attribute("/", "kind")); kind != "solve")
    throw InputError(fmt::format("this is the result of a {}, and not of one solve", kind));
  require_problem(model, to_text(attribute("/", "problem")));
  if (file.members("solutions").empty()) throw InputError("this result holds no solution");
  if (const Value cost = attribute("solutions/0", "cost"); std::holds_alternative<double>(cost))
    checked.stated_cost = std::get<double>(cost);
  std::vector<Sheet> sheets;
  for (const std::string& name : file.members("solutions/0"))
    sheets.push_back(as_sheet(name, file.table("solutions/0/" + name)));
  return sheets;
}

/// For work whose errors do not name the file.
template <class Work>
auto naming(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const std::runtime_error& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();  // starts with a code in brackets
    throw InputError(fmt::format("{}:{}", path.string(), message.substr(message.find(']') + 1)));
  }
}

Solution read_solution(const Model& model, const std::filesystem::path& path,
                       CheckedSolution& checked, Violations& violations, Remarks& remarks) {
  const auto from_tables = [&](Shelf shelf) {
    shelf.text_options.code_page = model.columns.code_page;
    SolutionTables tables(std::move(shelf), remarks);
    const Json json = model.solution_in_tables(tables, violations);
    tables.finish();
    return model.solution_from_json(json, violations);
  };
  if (std::filesystem::is_directory(path)) return from_tables(Shelf::of_folder(path));
  if (is_workbook(path)) return from_tables(Shelf::of_file(path));
  if (is_hdf5(path))
    return from_tables(
        Shelf::of_sheets(path, naming(path, [&] { return read_result(model, path, checked); })));
  const std::string text = read_text(path, {model.columns.code_page});
  const auto solution = naming(path, [&]() -> std::optional<Solution> {
    if (trim(text).starts_with('{')) return read_json(model, text, checked, violations);
    return model.solution_from_text(text, violations);
  });
  return solution ? *solution : from_tables(Shelf::of_file(path));
}

}  // namespace

CheckedSolution check_solution_file(const Model& model, const std::filesystem::path& path,
                                    Remarks& remarks) {
  CheckedSolution checked;
  Violations unreadable;
  checked.solution = read_solution(model, path, checked, unreadable, remarks);
  checked.evaluation = model.problem().evaluate(checked.solution);
  auto& violations = checked.evaluation.violations;
  violations.insert(violations.begin(), unreadable.begin(), unreadable.end());
  checked.evaluation.is_complete &= unreadable.empty();
  checked.solution.cost = violations.empty() ? checked.evaluation.cost : kInfinity;
  return checked;
}

std::string first_violation(const Evaluation& evaluation) {
  const auto& all = evaluation.violations;
  if (all.empty()) return "";
  return all.front() +
         (all.size() > 1 ? fmt::format(" (atta check lists all {} faults)", all.size()) : "");
}

}  // namespace atta::io
