#include "io/sheets/xlsx/worksheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io::xlsx {
namespace {

constexpr int kLastRow = 1 << 20;
constexpr int kColumns = 1 << 14;

/// −1 unless all of the text is a number from 0 up.
int index_in(std::string_view text, int base = 10) {
  int value = -1;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  return error == std::errc() && end == text.data() + text.size() ? std::max(value, -1) : -1;
}

struct Reference {
  int row = -1;     ///< from 1
  int column = -1;  ///< from 0

  /// "B3"
  explicit Reference(std::string_view text) {
    for (; !text.empty() && text[0] >= 'A' && text[0] <= 'Z' && column < kColumns;
         text.remove_prefix(1))
      column = 26 * (column + 1) + (text[0] - 'A');
    row = index_in(text);
  }
};

/// What XML cannot hold is stored as _xHHHH_.
std::string unescaped(std::string_view text) {
  constexpr std::size_t kSize = 7;
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view code = text.substr(at, kSize);
    const bool is_escape = code.size() == kSize && code.starts_with("_x") && code.ends_with('_');
    const int letter = is_escape ? index_in(code.substr(2, 4), 16) : -1;
    if (letter <= 0) {
      result += text[at];
      continue;
    }
    result += utf8_of(letter);
    at += kSize - 1;
  }
  std::erase(result, '\r');
  return std::string(trim(result));
}

/// Gathers a value, or the runs of a text without its phonetic guide.
class TextHandler : public XmlHandler {
 public:
  void open(std::string_view name, const XmlAttributes& /*attributes*/) override {
    in_guide_ = in_guide_ || name == "rPh";
    in_text_ = !in_guide_ && (name == "t" || name == "v");
  }
  void text(std::string_view piece) override {
    if (in_text_) text_ += piece;
  }
  void close(std::string_view name) override {
    in_guide_ = in_guide_ && name != "rPh";
    in_text_ = false;
  }

 protected:
  std::string take_text() { return unescaped(std::exchange(text_, {})); }

 private:
  std::string text_;
  bool in_text_ = false;
  bool in_guide_ = false;
};

struct StringHandler final : TextHandler {
  explicit StringHandler(Package& own) : package(own) {}

  void close(std::string_view name) override {
    TextHandler::close(name);
    if (name != "si") return;
    package.count_bytes(sizeof(std::string));
    strings.push_back(take_text());
  }

  Package& package;
  std::vector<std::string> strings;
};

/// Also one that is stored as text, with whatever separators and signs.
bool has_only_figures(const Cell& cell) {
  const auto has = [&](char first, char last) {
    return std::ranges::any_of(cell.text, [&](char c) { return c >= first && c <= last; });
  };
  return cell.kind == Cell::kNumber || (has('0', '9') && !has('a', 'z') && !has('A', 'Z'));
}

class RowHandler final : public TextHandler {
 public:
  RowHandler(Package& package, const Lookups& lookups) : package_(package), lookups_(lookups) {}

  void open(std::string_view name, const XmlAttributes& attributes) override {
    TextHandler::open(name, attributes);
    if (name == "c") {
      advance(column_, attributes["r"].empty() ? column_ + 1 : Reference(attributes["r"]).column,
              kColumns - 1);
      type_ = attributes["t"];
      style_ = index_in(attributes["s"]);
      has_formula_ = false;
      take_text();
    } else if (name == "row") {
      advance(row_, attributes["r"].empty() ? row_ + 1 : index_in(attributes["r"]), kLastRow);
      column_ = -1;
    } else if (name == "f") {
      has_formula_ = true;
    } else if (name == "mergeCell") {
      const std::string_view range = attributes["ref"];
      fill_merged(Reference(range.substr(0, range.find(':'))),
                  Reference(range.substr(range.find(':') + 1)));
    }
  }

  void close(std::string_view name) override {
    TextHandler::close(name);
    if (name != "c") return;
    Cell cell = value_of(take_text());
    if (cell.text.empty()) return;
    if (rows_.empty() || rows_.back().number != row_) rows_.push_back({row_});
    top_rows_.try_emplace(column_, row_);
    put(rows_.back(), column_, std::move(cell));
  }

  std::vector<Sheet::Row> take_rows() { return std::move(rows_); }

 private:
  void advance(int& place, int next, int last) const {
    if (next <= place || next > last) package_.fail("it is damaged: its cells are out of order");
    place = next;
  }

  Cell value_of(std::string text) const {
    if (has_formula_ && type_ != "str" &&
        (text.empty() || (lookups_.awaits_calculation && parse_number(text) == 0.0))) {
      return {
          "the formula was never calculated; open the workbook in a spreadsheet, recalculate it "
          "(Ctrl+Shift+F9 in LibreOffice), and save it",
          Cell::kFault};
    }
    if (text.empty() || type_ == "str" || type_ == "inlineStr") return {std::move(text)};
    if (type_ == "e") return {"the cell holds the error " + text, Cell::kFault};
    if (type_ == "b") return {text == "0" || text == "false" ? "false" : "true"};
    if (type_ == "s") {
      const int index = index_in(text);
      if (index < 0 || index >= std::ssize(lookups_.strings))
        package_.fail("it is damaged: a cell refers to a text that it lacks");
      return {lookups_.strings[index]};
    }
    if (type_ == "d") return {text.substr(0, text.find('T', 1)), Cell::kTime};
    const auto number = parse_number(text);
    if (!number) return {quote(text) + " is not a finite number", Cell::kFault};
    const bool has_style = style_ >= 0 && style_ < std::ssize(lookups_.styles);
    const Style style = has_style ? lookups_.styles[style_] : Style();
    if (style.shows == Style::kNumber)
      return {format_number(*number), Cell::kNumber, style.currency};
    return {style.shows == Style::kDate ? date_text(*number, lookups_.counts_from_1904)
                                        : duration_text(*number),
            Cell::kTime};
  }

  /// The empty cells before one count too, since a reader of the row is shown them.
  void put(Sheet::Row& row, int column, Cell cell) {
    const auto place = std::ranges::lower_bound(row.cells, column, {}, &Entry::first);
    const int before = place == row.cells.begin() ? -1 : std::prev(place)->first;
    package_.count_bytes(cell.text.size() + 4 * (column - before) + (row.cells.end() - place));
    if (place == row.cells.end() || place->first != column)
      row.cells.emplace(place, column, std::move(cell));
  }

  /// Words merged across are a title or a heading, so only figures go sideways. They go to columns
  /// with something above them, and so not to one that merely widens its neighbour.
  void fill_merged(Reference first, Reference last) {
    const auto top = std::ranges::lower_bound(rows_, first.row, {}, &Sheet::Row::number);
    if (top == rows_.end() || top->number != first.row) return;
    const auto source = std::ranges::lower_bound(top->cells, first.column, {}, &Entry::first);
    if (source == top->cells.end() || source->first != first.column) return;
    const Cell value = source->second;
    package_.count_bytes(value.text.size());
    const int last_column = has_only_figures(value) ? last.column : first.column;
    for (auto own = top_rows_.lower_bound(first.column);
         own != top_rows_.end() && own->first <= last_column; ++own) {
      const auto [column, top_row] = *own;
      package_.count_bytes(sizeof(Entry));
      if (column > first.column && top_row >= first.row) continue;
      for (auto row = top; row != rows_.end() && row->number <= last.row; ++row) {
        package_.count_bytes(sizeof(Entry));
        put(*row, column, value);
      }
    }
  }

  using Entry = std::pair<int, Cell>;

  Package& package_;
  const Lookups& lookups_;
  std::vector<Sheet::Row> rows_;
  std::map<int, int> top_rows_;  ///< the first row with a value, by column
  int row_ = 0;
  int column_ = -1;
  std::string type_;
  int style_ = -1;
  bool has_formula_ = false;
};

}  // namespace

std::vector<std::string> read_shared_strings(Package& package, const std::string& part) {
  StringHandler handler(package);
  package.parse(part, handler);
  return std::move(handler.strings);
}

std::vector<Sheet::Row> read_rows(Package& package, const std::string& part,
                                  const Lookups& lookups) {
  RowHandler handler(package, lookups);
  package.parse(part, handler);
  return handler.take_rows();
}

}  // namespace atta::io::xlsx
