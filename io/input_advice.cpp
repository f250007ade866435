#include "io/input_advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/problem_kind.hpp"
#include "io/sheets/workbook.hpp"

namespace atta::io {
namespace {

/// Of any problem.
bool is_table_name(const std::string& name) {
  return std::ranges::any_of(problem_kinds(), [&](const ProblemKind& kind) {
    return std::ranges::any_of(kind.schema.tables, [&](const TableSpec& table) {
      return folded(table.name) == folded(name);
    });
  });
}

/// Its first column repeats its header.
bool is_square_matrix(const Grid& grid) {
  const Header header = grid.find_header([](const auto& /*cells*/) { return 0; });
  std::size_t rows = 0;
  bool repeats = header.cells.size() > 2;
  grid.scan(header.delimiter, [&](int line, const std::vector<Cell>& cells) {
    if (line > header.line)
      repeats &= ++rows < header.cells.size() && cells[0].text == header.cells[rows];
    return repeats;
  });
  return repeats && rows + 1 == header.cells.size();
}

std::string as_part_of(const ProblemKind& kind, const std::string& table) {
  std::vector<std::string> others;
  for (const TableSpec& own : kind.schema.tables) {
    if (own.required && own.name != table) others.push_back(own.name + ".csv");
  }
  return fmt::format(R"(as {}.csv, beside {}{}a problem.toml with problem = "{}")", table,
                     fmt::join(others, ", "), others.empty() ? "" : " and ", kind.name);
}

/// The ways in which the tables that it fits best are used.
std::vector<std::string> uses_of(const Grid& grid, const std::string& name) {
  if (is_square_matrix(grid)) return {as_part_of(problem_kinds().front(), "arcs")};
  std::vector<std::string> uses;
  std::pair best(false, 1);
  for (const ProblemKind& kind : problem_kinds()) {
    for (const TableSpec& spec : kind.schema.tables) {
      const Header header = find_table_header(grid, spec);
      const std::pair own(folded(name) == folded(spec.name), header.score);
      if (header.score < 2 || !fits(header, spec) || own < best) continue;
      if (std::exchange(best, own) < own) uses.clear();
      uses.push_back(as_part_of(kind, spec.name));
    }
  }
  // Names and coordinates fit every table of sites too, but alone they are a tour.
  const bool is_tour = !uses.empty() && uses[0].starts_with("as nodes");
  uses.resize(std::min<std::size_t>(uses.size(), is_tour ? 1 : 2));
  return uses;
}

}  // namespace

std::string advice_without_problem(const Shelf& shelf) {
  std::string guess;
  for (const ProblemKind& kind : problem_kinds()) {
    const auto is_there = [&](const TableSpec& own) {
      return !own.required || shelf.has(own.name);
    };
    if (std::ranges::all_of(kind.schema.tables, is_there)) guess = kind.name;
  }
  const std::string path = shelf.path().string();
  const char* start = "; atta generate writes an input to start from";
  if (!shelf.is_folder()) {
    return fmt::format(
        "{}: there is no sheet 'problem'. Add one with 'problem' in A1 and {} in B1{}", path,
        guess.empty() ? "the problem's name" : "'" + guess + "'", guess.empty() ? start : "");
  }
  std::string hint = guess.empty()
                         ? start
                         : fmt::format(R"(; for these tables, write problem = "{}" in it)", guess);
  for (const Shelf::Entry& entry : shelf.entries()) {
    if (entry.name == "problem") hint = fmt::format("; is {} meant to be it?", entry.title);
    if (guess.empty() && is_workbook(entry.file) && !is_table_name(entry.name))
      hint = fmt::format("; if {} holds the problem, give that as the input", entry.title);
  }
  return fmt::format("{}: there is no such file{}", (shelf.path() / "problem.toml").string(), hint);
}

std::string advice_for_lone_table(const std::filesystem::path& path) {
  const std::string start = path.string() + ": this is one table, and an input is a folder of them";
  if (std::filesystem::exists(path.parent_path() / "problem.toml") && is_table_name(path.stem()))
    return fmt::format("{}; give {}", start,
                       path.has_parent_path() ? path.parent_path().string() : ".");
  Warnings unsaid;
  const std::vector<std::string> uses = uses_of(Grid(path, unsaid), path.stem());
  if (uses.empty())
    return start + "; atta tables lists them, and atta generate writes a folder to start from";
  return fmt::format("{}. Put it in a folder {}", start, fmt::join(uses, "; or "));
}

}  // namespace atta::io
