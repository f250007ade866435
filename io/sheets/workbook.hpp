// Workbooks in the format .xlsx (ECMA-376). A build without their libraries refuses them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/results/data_table.hpp"
#include "io/sheets/sheet.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

inline bool is_workbook(const std::filesystem::path& path) {
  const std::string ending = lower_case(path.extension().string());
  std::error_code error;
  return (ending == ".xlsx" || ending == ".xlsm") && !std::filesystem::is_directory(path, error);
}

bool workbooks_built();

/// Throws InputError, for this path, if this build has no workbooks.
void require_workbooks(const std::filesystem::path& path);

/// The sheets that are not empty, in their order. Formulas give their stored values, and cells that
/// are merged downwards give their value to each row. Throws InputError.
std::vector<Sheet> read_workbook(const std::filesystem::path& path);

enum class WorkbookOf { kResults, kAnInput };

/// With a sheet for each table, whole or not at all. Text stays text, whatever it looks like. A
/// table that is too long for a sheet goes on in "NAME 2" and so forth. Throws InputError.
void write_workbook(const std::filesystem::path& path, const std::vector<DataTable>& tables,
                    WorkbookOf contents);

/// Whether atta wrote it for results, and no other program has saved it since.
bool is_result_workbook(const std::filesystem::path& path);

}  // namespace atta::io
