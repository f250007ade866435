#include "io/tables/solution_tables.hpp"

#include "io/sheets/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"

namespace atta::io {

Table SolutionTables::main(const std::vector<TableSpec>& forms) {
  const auto named =
      std::ranges::find_if(forms, [&](const TableSpec& form) { return shelf_.has(form.name); });
  if (named == forms.end() && (shelf_.is_folder() || shelf_.entries().size() != 1)) {
    throw InputError(fmt::format("{}: there is no {} with a solution", shelf_.path().string(),
                                 shelf_.title(forms[0].name)));
  }
  Warnings& warnings = reader_.remarks().warnings;
  const Grid grid =
      named != forms.end() ? shelf_.take(named->name, warnings) : shelf_.take(0, warnings);
  for (const TableSpec& form : forms) {
    if (fits(find_table_header(grid, form), form)) return reader_.read(grid, form);
  }
  std::string wanted;
  for (const ColumnSpec& column : forms[0].columns)
    wanted += !column.required ? "" : (wanted.empty() ? "" : ", ") + column.name;
  throw InputError(
      fmt::format("{}: this is neither a result of atta nor a table with the columns {}",
                  grid.origin().path, wanted));
}

std::vector<SolutionTables::OpenSite> SolutionTables::open_sites() {
  if (!shelf_.has("open_sites")) return {};
  Remarks figures;  // its other columns are results
  const TableSpec spec{
      "open_sites", "", {name_column({"site"}), ColumnSpec{"tier", ColumnSpec::kText}.optional()}};
  const Table table = TableReader(figures).read(shelf_.take("open_sites", figures.warnings), spec);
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
