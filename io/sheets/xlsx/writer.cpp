#include <fmt/format.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <regex>

#include "colonies/core/error.hpp"
#include "io/results/atomic_file.hpp"
#include "io/sheets/workbook.hpp"
#include "io/sheets/xlsx/package.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace xlsx {
namespace {

/// The comment of the zip archive, which a spreadsheet program drops when it saves.
constexpr std::string_view kResultMark = "atta-result";

void check(lxw_error error) {
  if (error != LXW_NO_ERROR) throw std::runtime_error(lxw_strerror(error));
}

void write_cell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const std::string& text) {
  // A reader would take _x0041_ for a letter.
  static const std::regex kEscape("_(?=x[0-9A-Fa-f]{4}_)");
  const std::string stored =
      text.find("_x") == std::string::npos ? text : std::regex_replace(text, kEscape, "_x005F_");
  check(worksheet_write_string(sheet, row, column, stored.c_str(), nullptr));
}

void write_cell(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, double value) {
  if (std::isinf(value)) return write_cell(sheet, row, column, format_number(value));
  if (!std::isnan(value)) check(worksheet_write_number(sheet, row, column, value, nullptr));
}

double column_width(const DataTable::Column& column) {
  std::size_t longest = std::max<std::size_t>(column.name.size(), 10);
  if (const auto* texts = std::get_if<std::vector<std::string>>(&column.values)) {
    for (const std::string& text : *texts) longest = std::max(longest, text.size());
  }
  return static_cast<double>(std::min<std::size_t>(longest, 60) + 2);
}

void add_sheets(lxw_workbook* book, lxw_format* bold, const DataTable& table) {
  constexpr std::size_t kRowsOfASheet = LXW_ROW_MAX - 1;
  for (std::size_t first = 0; first == 0 || first < table.rows(); first += kRowsOfASheet) {
    const std::string name =
        first == 0 ? table.name : fmt::format("{} {}", table.name, first / kRowsOfASheet + 1);
    check(workbook_validate_sheet_name(book, name.c_str()));
    lxw_worksheet* sheet = workbook_add_worksheet(book, name.c_str());
    if (sheet == nullptr) throw std::bad_alloc();
    worksheet_freeze_panes(sheet, 1, 0);
    const std::size_t last = std::min(table.rows(), first + kRowsOfASheet);
    for (const DataTable::Column& column : table.columns) {
      const auto place = static_cast<lxw_col_t>(&column - table.columns.data());
      check(worksheet_set_column(sheet, place, place, column_width(column), nullptr));
      check(worksheet_write_string(sheet, 0, place, column.name.c_str(), bold));
      const auto write_all = [&](const auto& values) {
        for (std::size_t row = first; row < last; ++row)
          write_cell(sheet, row - first + 1, place, values[row]);
      };
      std::visit(write_all, column.values);
    }
  }
}

/// The library's scratch files go beside it, since a node's own disk may be tiny.
void write_sheets(const std::filesystem::path& path, const std::vector<DataTable>& tables) {
  std::string folder = path.parent_path();
  lxw_workbook_options options{};
  options.tmpdir = folder.data();
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> book(
      workbook_new_opt(path.c_str(), &options), lxw_workbook_free);
  if (!book) throw std::bad_alloc();
  lxw_format* bold = workbook_add_format(book.get());
  format_set_bold(bold);
  for (const DataTable& table : tables) add_sheets(book.get(), bold, table);
  check(workbook_close(book.release()));
  try {
    Package(path, SIZE_MAX).parse_all();  // the library overlooks failed writes of those files
  } catch (const InputError&) {
    throw std::runtime_error("a sheet was cut short, as by a full disk or a limit on file sizes");
  }
}

/// An archive ends with the length of its comment, in two bytes, and the comment.
void mark_as_result(const std::filesystem::path& path) {
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  file.seekp(-2, std::ios::end) << static_cast<char>(kResultMark.size()) << '\0' << kResultMark;
  if (!file.flush()) throw std::system_error(errno, std::generic_category());
}

}  // namespace
}  // namespace xlsx

void write_workbook(const std::filesystem::path& path, const std::vector<DataTable>& tables,
                    WorkbookOf contents) {
  AtomicFile file(path);
  try {
    xlsx::write_sheets(file.temporary(), tables);
    if (contents == WorkbookOf::kResults) xlsx::mark_as_result(file.temporary());
  } catch (const std::runtime_error& error) {
    refuse_write(path, error.what());
  }
  file.commit();
}

bool is_result_workbook(const std::filesystem::path& path) {
  std::string end(xlsx::kResultMark.size(), '\0');
  std::ifstream(path, std::ios::binary)
      .seekg(-std::ssize(end), std::ios::end)
      .read(end.data(), std::ssize(end));
  return end == xlsx::kResultMark;
}

}  // namespace atta::io
