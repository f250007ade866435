#include "io/tables/unread.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/results/table_folder.hpp"
#include "io/sheets/workbook.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/spelling.hpp"
#include "io/units/figure.hpp"

namespace atta::io {
namespace {

/// 0 for a heading that has nothing in common with the column's names.
int likeness(const std::string& heading, const ColumnSpec& column) {
  std::vector<std::string> names = column.synonyms;
  names.push_back(column.name);
  if (nearest_name(heading, names)) return 100;
  const std::vector<std::string> words = words_of(heading);
  int shared = 0;
  for (const std::string& word : words_of(fmt::format("{}", fmt::join(names, " "))))
    shared += std::ranges::count(words, word) > 0 ? 1 : 0;
  return shared;
}

const TableSpec::Beyond* beyond_for(const TableSpec& spec, const std::string& heading) {
  const std::vector<std::string> names = Heading(heading).names();
  const auto found = std::ranges::find_if(spec.beyond, [&](const TableSpec::Beyond& own) {
    return std::ranges::any_of(own.headings, [&](const std::string& other) {
      return std::ranges::count(names, folded(other)) > 0;
    });
  });
  return found != spec.beyond.end() ? &*found : nullptr;
}

/// Why a column of numbers may matter, and how to say what it is.
std::string doubt_of_numbers(const Table& table, const TableSpec& spec,
                             const std::string& heading) {
  if (const auto* beyond = beyond_for(spec, heading)) return beyond->cause + '.';
  std::vector<ColumnSpec> absent;
  std::ranges::copy_if(spec.columns, std::back_inserter(absent), [&](const ColumnSpec& own) {
    return own.holds_numbers() && !table.has(own.name) &&
           (!own.is_coordinate || likeness(heading, own) > 0);
  });
  std::string doubt = "its numbers are not read, and may be a limit or a cost.";
  if (absent.empty()) return doubt;
  const ColumnSpec likely = std::ranges::max(absent, {}, [&](const ColumnSpec& own) {
    return std::pair(likeness(heading, own), own.required);
  });
  return fmt::format("{} If it is {}{}, say so, as in {}.", doubt,
                     absent.size() > 1 ? "one of " : "", fmt::join(names_of(absent), ", "),
                     columns_advice(spec.name, likely.name, toml_string(heading)));
}

/// Prose and a lone number are none.
bool holds_a_table(const Grid& grid) {
  const auto is_number = [](const Cell& cell) { return is_figure(cell.text); };
  int rows = 0;
  bool is_wide = false;
  bool has_numbers = false;
  const auto is_one = [&] {
    return (rows > 1 && (is_wide || has_numbers)) || (is_wide && has_numbers);
  };
  grid.scan(grid.find_widest().delimiter, [&](const Record& record) {
    ++rows;
    is_wide |= record.count_filled() > 1;
    has_numbers |= std::ranges::any_of(record.cells, is_number);
    return !is_one();
  });
  return is_one();
}

bool may_matter(const Shelf& shelf, std::size_t index, bool has_a_tables_name) {
  const Shelf::Entry& entry = shelf.entries()[index];
  if (is_descriptive(entry.name)) return false;
  if (!entry.sheet) {
    if (is_workbook(entry.file)) return !is_result_workbook(entry.file);
    if (TableFolder::is_result_table(entry.file)) return false;
    // Most of these are logs.
    const std::string ending = lower_case(entry.file.extension().string());
    if (ending == ".txt" || ending == ".dat" || ending == ".gz") return has_a_tables_name;
  }
  try {
    return !entry.is_readable() || has_a_tables_name || holds_a_table(shelf.peek(index));
  } catch (const InputError&) {
    std::error_code error;
    return std::filesystem::file_size(entry.file, error) > 2;
  }
}

}  // namespace

SpareColumns::SpareColumns(const Header& header, const std::vector<Table::Placed>& placed)
    : is_read_(header.cells.size()) {
  for (const Table::Placed& column : placed) {
    if (column.position >= 0) is_read_[column.position] = true;
  }
  for (int position = 0; position < std::ssize(header.cells); ++position) {
    is_headed_.push_back(!header.cells[position].empty());
    if (is_headed_.back() && !is_read_[position]) contents_[position];
  }
}

bool SpareColumns::add_row(const Record& record, int shift) {
  constexpr int kMostSampled = 1000;
  constexpr std::size_t kMostTexts = 8;
  const int width = static_cast<int>(record.cells.size()) - shift;
  const auto text_at = [&](int position) -> const std::string& {
    return record.cells[position + shift].text;
  };
  bool is_row = false;
  for (int position = 0; !is_row && position < std::min<int>(width, is_read_.size()); ++position)
    is_row = (is_read_[position] || is_headed_[position]) && !text_at(position).empty();
  for (int position = 0; is_row && position < width; ++position) {
    const Cell& cell = record.cells[position + shift];
    if (cell.text.empty() || (position < std::ssize(is_read_) && is_read_[position])) continue;
    Content& content = contents_[position];
    ++content.filled;
    if (content.texts.size() < kMostTexts) content.texts.insert(cell.text);
    if (content.sampled == kMostSampled || means_none(cell.text) || means_no_limit(cell.text))
      continue;
    ++content.sampled;
    content.figures += cell.kind == Cell::kFault || is_figure(cell.text) ? 1 : 0;
  }
  return is_row;
}

std::string Unread::doubt_of_words(const Table& table, const TableSpec& spec,
                                   const std::string& heading,
                                   const SpareColumns::Content& content) {
  if (const std::string name = folded(heading); name.starts_with("currency") || name == "ccy") {
    for (const std::string& text : content.texts) {
      const Unit unit(unit_words(text), kOneOffCost);
      if (!unit.of) continue;
      reading_->units.note_currency(
          *unit.of, fmt::format("a row of {}", table.origin().path),
          "convert it, or set the column aside with " + flag_advice("--ignore", heading));
    }
  }
  for (const ColumnSpec& column : spec.columns) {
    if (table.has(column.name) || !nearest_name(heading, std::array{column.name})) continue;
    return fmt::format("this is not read. If it is {}, add {}.", column.name,
                       columns_advice(spec.name, column.name, toml_string(heading)));
  }
  const auto* beyond = beyond_for(spec, heading);
  if (beyond == nullptr) return {};
  std::set<std::string>& met = words_[beyond->cause];
  for (const std::string& text : content.texts) met.insert(folded(text));
  return met.size() > 1 ? beyond->cause + '.' : "";
}

void Unread::add_columns(const Table& table, const TableSpec& spec, const SpareColumns& spare,
                         const Mapping& mapping) {
  constexpr std::size_t kMostNoted = 40;
  const Origin& origin = table.origin();
  const Header& header = table.header();
  std::vector<std::string> noted;
  for (const auto& entry : spare.contents()) {
    const int position = entry.first;
    const SpareColumns::Content& content = entry.second;
    const bool is_headed = position < std::ssize(header.cells) && !header.cells[position].empty();
    const std::string name = is_headed ? header.cells[position] : origin.column(position);
    // Programs number the rows in a first column without a heading.
    if (mapping.ignores(name) || (!is_headed && position == 0)) continue;
    std::string doubt;
    if (!is_headed) {
      if (content.holds_numbers() && 2 * content.filled > table.rows())
        doubt = "its numbers have no heading, and may be a limit or a cost.";
    } else if (content.filled > 0) {
      doubt = content.holds_numbers() && !is_descriptive(name)
                  ? doubt_of_numbers(table, spec, name)
                  : doubt_of_words(table, spec, name, content);
    }
    if (doubt.empty() || is_lenient) {
      if (noted.size() < kMostNoted) noted.push_back(is_headed ? quote(name) : name);
      continue;
    }
    reading_->faults.doubt("unread columns in " + origin.title, [&] {
      return fmt::format("{}{}: {} To go on without it, give {}", origin.at(header.line, position),
                         is_headed ? " (" + name + ')' : "", doubt, flag_advice("--ignore", name));
    });
  }
  if (!noted.empty()) add_harmless(fmt::format("{} in {}", fmt::join(noted, ", "), origin.title));
}

void Unread::add_entry(const Shelf& shelf, std::size_t index,
                       const std::vector<TableSpec>& absent) {
  const Shelf::Entry& entry = shelf.entries()[index];
  const auto meant = meant_table(entry.name, absent);
  if (!may_matter(shelf, index, meant.has_value())) return add_harmless(entry.title);
  const std::string name = entry.full_name();
  std::string advice;
  if (!entry.is_readable()) {
    advice = " To have it read, save it as .csv or .xlsx.";
  } else if (meant && (!entry.sheet || !shelf.is_folder())) {
    advice = fmt::format(" If it is the table {}, add {}.", *meant,
                         columns_advice(*meant, "from", toml_string(name)));
  }
  reading_->faults.doubt("unread tables", [&] {
    return fmt::format(
        "{}: {} is not read, and may hold limits or costs.{} To go on without it, give {}",
        shelf.shown_path(), entry.title, advice, flag_advice("--ignore", name));
  });
}

void Unread::report(const std::string& input) {
  constexpr std::size_t kMostListed = 30;
  if (harmless_.empty()) return;
  const std::size_t more = harmless_.size() - std::min(harmless_.size(), kMostListed);
  harmless_.resize(harmless_.size() - more);
  reading_->note(fmt::format("{}: not read: {}{}", input, fmt::join(harmless_, "; "),
                             more > 0 ? fmt::format(" and {} more", more) : ""));
  harmless_.clear();
}

std::string mapping_advice(const std::string& table, const ColumnSpec& column, const Header& header,
                           std::map<int, SpareColumns::Content>& spare) {
  const auto merit = [&](const auto& entry) {
    const auto& [position, content] = entry;
    if (position >= std::ssize(header.cells) || header.cells[position].empty()) return -1;
    const std::string& heading = header.cells[position];
    if (column.holds_numbers() && (!content.holds_numbers() || is_descriptive(heading)))
      return likeness(heading, column) - 100;
    return 2 * likeness(heading, column) +
           (content.holds_numbers() == column.holds_numbers() ? 1 : 0);
  };
  const auto best = std::ranges::max_element(spare, {}, merit);
  if (best == spare.end() || merit(*best) < 0) return {};
  const std::string& heading = header.cells[best->first];
  spare.erase(best);
  return fmt::format("if it is {}, add {}", quote(heading),
                     columns_advice(table, column.name, toml_string(heading)));
}

}  // namespace atta::io
