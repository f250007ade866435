#include "io/tables/solution_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/sheets/csv.hpp"

namespace atta::io {

// Beside the decisions, such tables hold results of all kinds.
SolutionTables::SolutionTables(Shelf shelf, Remarks& remarks)
    : shelf_(std::move(shelf)), reader_(remarks) {
  reader_.faults.throws_at_once = true;
  reader_.unread.is_lenient = true;
}

void SolutionTables::finish() {
  reader_.unread.report(shelf_.shown_path());
  for (std::string& doubt : reader_.faults.take_doubts()) reader_.note(std::move(doubt));
}

Table SolutionTables::main(const std::vector<TableSpec>& forms) {
  const auto named =
      std::ranges::find_if(forms, [&](const TableSpec& form) { return shelf_.has(form.name); });
  if (named == forms.end() && (shelf_.is_folder() || shelf_.entries().size() != 1)) {
    throw InputError(fmt::format("{}: there is no {} with a solution", shelf_.path().string(),
                                 shelf_.title(forms[0].name)));
  }
  const Grid grid = named != forms.end() ? shelf_.take(named->name) : shelf_.take(std::size_t{0});
  for (const TableSpec& form : forms) {
    if (fits(find_table_header(grid, form), form))
      return reader_.read(grid, form, {.transpose = false});
  }
  std::string wanted;
  for (const ColumnSpec& column : forms[0].columns)
    wanted += !column.required ? "" : (wanted.empty() ? "" : ", ") + column.name;
  throw InputError(
      fmt::format("{}: this is neither a result of atta nor a table with the columns {}",
                  grid.origin().path, wanted));
}

std::optional<Table> SolutionTables::beside(const TableSpec& form) {
  if (!shelf_.has(form.name)) return std::nullopt;
  return reader_.read(shelf_.take(form.name), form, {.transpose = false});
}

std::vector<SolutionTables::OpenSite> SolutionTables::open_sites() {
  if (!shelf_.has("open_sites")) return {};
  Remarks figures;  // its other columns are results
  const TableSpec spec{
      "open_sites", "", {name_column({"site"}), ColumnSpec{"tier", ColumnSpec::kText}.optional()}};
  TableReader reader(figures);
  reader.faults.throws_at_once = true;
  const Table table = reader.read(shelf_.take("open_sites"), spec, {.transpose = false});
  std::vector<OpenSite> sites;
  for (int row = 0; row < table.rows(); ++row)
    sites.push_back({name_at(table, row, "name"), std::string(table.cell(row, "tier"))});
  return sites;
}

ColumnSpec output_column(std::string name) {
  return ColumnSpec{std::move(name), ColumnSpec::kOutput}.optional();
}

std::string name_at(const Table& table, int row, const char* column) {
  const std::string_view name = table.text(row, column);
  const bool is_guarded = !table.origin().is_sheet && name[0] == '\'' && needs_guard(name);
  return std::string(name.substr(is_guarded ? 1 : 0));
}

}  // namespace atta::io
