#include "io/results/table_output.hpp"

#include <algorithm>
#include <set>

#include "colonies/core/error.hpp"
#include "io/results/csv_output.hpp"
#include "io/sheets/workbook.hpp"

namespace atta::io {

void check_workbook_name(const std::filesystem::path& path) {
  require_workbooks(path);
  if (lower_case(path.extension().string()) != ".xlsx")
    throw InputError(path.string() + ": a workbook is written as .xlsx");
}

TableOutput::TableOutput(std::filesystem::path path, std::vector<std::string> names,
                         WritePermit& permit)
    : path_(std::move(path)), names_(std::move(names)) {
  if (is_workbook(path_)) {
    check_workbook_name(path_);
    permit.claim(path_, WritePermit::kWorkbook);
    return;
  }
  make_writable_folder(path_);
  for (const std::string& name : names_) permit.claim(path_ / (name + ".csv"), WritePermit::kTable);
}

AtomicFile& TableOutput::start_table(TableFolder& folder, const std::string& name) const {
  if (std::ranges::count(names_, name) == 0)
    throw std::logic_error("the table " + name + " was not checked before the search");
  return folder.add(name + ".csv");
}

void TableOutput::commit(TableFolder& folder) const {
  for (const std::string& name : names_) folder.remove_unless_added(name + ".csv");
  folder.commit();
}

void TableOutput::write(std::vector<DataTable> tables, const Attributes& summary,
                        const Warnings& warnings) const {
  if (!is_workbook(path_)) {
    TableFolder folder(path_, TableFolder::kResults);
    for (const DataTable& table : tables) write_csv(start_table(folder, table.name), table);
    return commit(folder);
  }
  if (!summary.empty()) tables.insert(tables.begin(), {"summary", repeated(summary, 1).columns});
  if (!warnings.empty()) tables.push_back({"warnings", {{"text", warnings}}});
  write_workbook(path_, tables, WorkbookOf::kResults);
}

void TableOutput::write(const StudyResults& results) const {
  // A sweep keeps solutions/PROBLEM/TABLE, and needs the problem in a name only if it has several.
  std::set<std::filesystem::path> groups;
  for (const auto& [place, table] : results.tables) {
    if (place.starts_with("solutions/")) groups.insert(std::filesystem::path(place).parent_path());
  }
  std::vector<std::pair<std::string, const LongTable*>> named;
  for (const auto& [place, table] : results.tables) {
    if (table.headings().columns.empty() || place.starts_with("places/")) continue;
    std::string name = place.substr((groups.size() > 1 ? place.find('/') : place.rfind('/')) + 1);
    std::ranges::replace(name, '/', '_');
    named.emplace_back(std::move(name), &table);
  }
  if (!is_workbook(path_)) {
    TableFolder folder(path_, TableFolder::kResults);
    for (const auto& [name, table] : named) write_csv(start_table(folder, name), *table);
    return commit(folder);
  }
  std::vector<DataTable> tables;
  tables.reserve(named.size());
  for (const auto& [name, table] : named) tables.push_back({name, table->whole().columns});
  std::stable_partition(tables.begin(), tables.end(), [](const DataTable& own) {
    return own.name == "runs" || own.name == "periods" || own.name == "sites";
  });
  std::stable_partition(tables.begin(), tables.end(), [](const DataTable& own) {
    return own.name != "traces" && own.name != "migrations";
  });
  write(std::move(tables),
        results.groups.contains("summary") ? results.groups.at("summary") : Attributes(),
        results.remarks.warnings);
}

}  // namespace atta::io
