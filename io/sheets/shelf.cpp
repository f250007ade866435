#include "io/sheets/shelf.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "colonies/core/error.hpp"
#include "io/sheets/workbook.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

bool could_hold_a_table(const std::filesystem::path& file) {
  static const std::set<std::string> kEndings{".csv", ".tsv", ".txt", ".xlsx",    ".xlsm", ".xlsb",
                                              ".xls", ".ods", ".dat", ".parquet", ".gz"};
  const std::string name = file.filename().string();
  const bool is_hidden_or_a_lock = name.starts_with('.') || name.starts_with("~$");
  return !is_hidden_or_a_lock && kEndings.contains(lower_case(file.extension().string()));
}

Shelf::Entry entry_of(const std::filesystem::path& file) {
  return {file.stem().string(), "the file " + file.filename().string(), file};
}

}  // namespace

bool Shelf::Entry::is_readable() const { return sheet || is_workbook(file) || is_text_table(file); }

Shelf Shelf::of_folder(const std::filesystem::path& folder) {
  Shelf shelf;
  shelf.path_ = folder;
  shelf.is_folder_ = true;
  std::error_code error;
  for (const auto& own :
       std::filesystem::directory_iterator(folder.empty() ? "." : folder, error)) {
    if (could_hold_a_table(own)) shelf.entries_.push_back(entry_of(folder / own.path().filename()));
  }
  if (error)
    throw InputError(fmt::format("{}: cannot be read: {}", folder.string(), error.message()));
  std::ranges::sort(shelf.entries_, {}, &Entry::title);
  return shelf;
}

Shelf Shelf::of_file(const std::filesystem::path& file) {
  if (is_workbook(file)) return of_sheets(file, read_workbook(file));
  Shelf shelf;
  shelf.path_ = file;
  shelf.entries_.push_back(entry_of(file));
  return shelf;
}

Shelf Shelf::of_sheets(const std::filesystem::path& file, std::vector<Sheet> sheets) {
  Shelf shelf;
  shelf.path_ = file;
  for (Sheet& sheet : sheets) {
    const auto own = std::make_shared<const Sheet>(std::move(sheet));
    shelf.entries_.push_back({own->name, "the sheet " + own->name, file, own});
  }
  return shelf;
}

std::string Shelf::title(const std::string& name) const {
  if (!is_folder_) return "sheet " + name;
  const auto index = find(name);
  return index ? entries_[*index].file.filename().string() : name + ".csv";
}

std::optional<std::size_t> Shelf::find(const std::string& name) const {
  const auto rank = [&](std::size_t index) {
    const Entry& own = entries_[index];
    return std::pair(is_workbook(own.file), own.name != name);
  };
  std::optional<std::size_t> best;
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const Entry& own = entries_[index];
    const bool is_its_file =
        !own.sheet && lower_case(own.file.filename().string()) == lower_case(name);
    const bool is_side_sheet = is_folder_ && own.sheet;
    if (is_side_sheet || !own.is_readable() || (folded(own.name) != folded(name) && !is_its_file))
      continue;
    if (!best || rank(index) < rank(*best)) best = index;
  }
  return best;
}

Grid Shelf::take(std::size_t index) {
  if (!entries_[index].taken) {
    const Grid grid = open(Entry(entries_[index]));
    entries_[index].taken = grid;
  }
  return *entries_[index].taken;
}

Grid Shelf::peek(std::size_t index) const {
  Shelf one;
  one.entries_ = {entries_[index]};
  one.text_options.code_page = text_options.code_page;
  return one.take(std::size_t{0});
}

Grid Shelf::open(const Entry& own) {
  const auto path_of = [&](const Entry& sheet) {
    return fmt::format("{}, sheet {}", own.file.string(), sheet.name);
  };
  if (own.sheet) return {{path_of(own), own.title, true}, own.sheet};
  if (!is_workbook(own.file)) return {own.file, text_options};

  std::vector<Entry> sheets = of_file(own.file).entries_;
  if (sheets.empty()) throw InputError(own.file.string() + ": the workbook is empty");
  const auto chosen = std::ranges::min_element(sheets, {}, [&](const Entry& sheet) {
    return std::pair(folded(sheet.name) != folded(own.name), is_descriptive(sheet.name));
  });
  const std::string file = own.file.filename().string();
  for (Entry& other : sheets) {
    other.title += " of " + file;
    if (&other != &*chosen) entries_.push_back(other);
  }
  return {{path_of(*chosen), file, true}, chosen->sheet};
}

}  // namespace atta::io
