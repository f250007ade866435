#include "io/results/csv_output.hpp"

#include <algorithm>

#include "io/sheets/csv.hpp"

namespace atta::io {
namespace {

bool is_ascii(const DataTable& table) {
  const auto is_plain = [](const std::string& text) {
    return std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; });
  };
  return std::ranges::all_of(table.columns, [&](const DataTable::Column& column) {
    const auto* texts = std::get_if<std::vector<std::string>>(&column.values);
    return is_plain(column.name) && (texts == nullptr || std::ranges::all_of(*texts, is_plain));
  });
}

std::string written(const std::string& text) { return csv_cell(text); }
std::string written(const auto& number) { return to_text(number); }

std::string rows_of(const DataTable& table) {
  std::string text;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const auto& column : table.columns) {
      text += std::visit([&](const auto& values) { return written(values[row]); }, column.values);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

void write_blocks(AtomicFile& file, const DataTable& headings, const auto& for_each_block) {
  bool is_plain = is_ascii(headings);
  for_each_block([&](const DataTable& block) { is_plain = is_plain && is_ascii(block); });
  // Without the mark, Excel reads other letters than ASCII in the wrong code page.
  std::string heading = is_plain ? "" : "\uFEFF";
  for (const auto& column : headings.columns) heading.append(csv_cell(column.name)).append(",");
  heading.back() = '\n';
  file.append(heading);
  for_each_block([&](const DataTable& block) { file.append(rows_of(block)); });
}

}  // namespace

void write_csv(AtomicFile& file, const DataTable& table) {
  write_blocks(file, table.slice(0, 0), [&](const auto& visit) { visit(table); });
}

void write_csv(AtomicFile& file, const LongTable& table) {
  write_blocks(file, table.headings(), [&](const auto& visit) { table.for_each_block(visit); });
}

}  // namespace atta::io
