#include "io/results/table_output.hpp"

#include <algorithm>
#include <set>

#include "colonies/core/error.hpp"
#include "io/problem_kind.hpp"
#include "io/results/atomic_file.hpp"
#include "io/sheets/workbook.hpp"

namespace atta::io {
namespace {

void write_csv(const std::filesystem::path& path, const LongTable& table) {
  bool has_other_letters = false;
  table.for_each_block([&](const DataTable& block) { has_other_letters |= !is_ascii(block); });
  AtomicFile file(path);
  file.append(csv_heading(table.headings(), has_other_letters));
  table.for_each_block([&](const DataTable& block) { file.append(csv_rows(block)); });
  file.commit();
}

}  // namespace

void check_table_output(const std::filesystem::path& path,
                        const std::vector<std::filesystem::path>& inputs) {
  if (!is_workbook(path)) return make_writable_folder(path);
  require_workbooks(path);
  if (lower_case(path.extension().string()) != ".xlsx")
    throw InputError(path.string() + ": a workbook is written as .xlsx");
  check_output(path, inputs);
  // In an input's folder, a workbook with the name of a table would replace that, or be taken for
  // it.
  const auto folder = std::filesystem::absolute(path).parent_path();
  const auto is_beside = [&](const std::filesystem::path& input) {
    std::error_code error;
    return std::filesystem::equivalent(
        folder,
        input.extension() == ".toml" ? std::filesystem::absolute(input).parent_path() : input,
        error);
  };
  if (is_table_name(path.stem().string()) && std::ranges::any_of(inputs, is_beside))
    throw InputError(path.string() + ": cannot be written: it has the name of an input's table");
}

void write_tables(const std::filesystem::path& path, std::vector<DataTable> tables,
                  const Attributes& summary, const Warnings& warnings) {
  if (!is_workbook(path)) {
    for (const DataTable& table : tables)
      write_atomically(path / (table.name + ".csv"), to_csv(table));
    return;
  }
  if (!summary.empty()) tables.insert(tables.begin(), {"summary", repeated(summary, 1).columns});
  if (!warnings.empty()) tables.push_back({"warnings", {{"text", warnings}}});
  write_atomically(path, workbook_bytes(tables));
}

void write_tables(const std::filesystem::path& path, const StudyResults& results) {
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
  if (!is_workbook(path)) {
    for (const auto& [name, table] : named) write_csv(path / (name + ".csv"), *table);
    return;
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
  write_tables(path, std::move(tables),
               results.groups.contains("summary") ? results.groups.at("summary") : Attributes(),
               results.remarks.warnings);
}

}  // namespace atta::io
