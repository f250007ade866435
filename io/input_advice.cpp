#include "io/input_advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/lanes/matrix_frame.hpp"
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

/// The more of a problem's tables and columns it has, the higher; 0 if a required one is absent.
int fit_of(const Shelf& shelf, const ProblemKind& kind) {
  int fit = 0;
  bool lacks_places = false;
  bool has_matrix = false;
  for (const TableSpec& spec : kind.schema.tables) {
    auto index = shelf.find(spec.name);
    fit += index ? 1 : 0;
    for (const std::string& other : spec.synonyms) index = index ? index : shelf.find(other);
    if (!index && spec.required && spec.side == TableSpec::kNoSide) return 0;
    lacks_places |= !index && spec.required;
    has_matrix |= index && !spec.holds.empty();
    if (!index || !spec.holds.empty()) continue;
    const Header header = find_table_header(shelf.peek(*index), spec);
    if (spec.required && !fits(header, spec)) return 0;
    fit += 2 * header.score;
  }
  if (lacks_places) return has_matrix ? 1 : 0;
  return fit + 2;
}

/// Its first column repeats its header.
bool is_square_matrix(const Grid& grid) {
  const auto frame =
      MatrixFrame::find_alone(grid, [](const std::string& /*heading*/) { return false; });
  return frame && frame->names_across().size() > 1 && frame->names_down() == frame->names_across();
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
  const ProblemKind& likely = *std::ranges::max_element(
      problem_kinds(), {}, [&](const ProblemKind& kind) { return fit_of(shelf, kind); });
  const bool fits = fit_of(shelf, likely) > 0;
  std::string hint =
      fits ? fmt::format("; for these tables, add {}, or give {}",
                         key_advice("problem", toml_string(likely.name)),
                         flag_advice("--problem", likely.name))
           : "; --problem stands in for it, and atta generate writes an input to start from";
  if (!shelf.is_folder())
    return fmt::format("{}: there is no sheet 'problem' with a row 'problem'{}", shelf.shown_path(),
                       hint);
  for (const Shelf::Entry& entry : shelf.entries()) {
    if (entry.name == "problem" || entry.name == "problem.toml")
      hint = fmt::format("; is {} meant to be it?", entry.title);
    if (!fits && is_workbook(entry.file) && !is_table_name(entry.name))
      hint = fmt::format("; if {} holds the problem, give that as the input", entry.title);
  }
  const std::filesystem::path file = shelf.path() / "problem.toml";
  return fmt::format("{}: {}{}", file.string(),
                     exists(file) ? "it names no problem" : "there is no such file", hint);
}

std::string advice_for_lone_table(const std::filesystem::path& path) {
  const std::string start = path.string() + ": this is one table, and an input is a folder of them";
  if (std::filesystem::exists(path.parent_path() / "problem.toml") && is_table_name(path.stem()))
    return fmt::format("{}; give {}", start,
                       path.has_parent_path() ? path.parent_path().string() : ".");
  const Grid grid(path, {});
  const std::vector<std::string> uses = uses_of(grid, path.stem());
  if (is_square_matrix(grid) || (!uses.empty() && uses[0].starts_with("as nodes")))
    return fmt::format("{}: this names no problem; for a tour of its places, give {}",
                       path.string(), flag_advice("--problem", "tour"));
  if (uses.empty())
    return start + "; atta tables lists them, and atta generate writes a folder to start from";
  return fmt::format("{}. Put it in a folder {}", start, fmt::join(uses, "; or "));
}

}  // namespace atta::io
