#include "io/tables/table_input.hpp"

#include <fmt/format.h>

#include <set>

#include "colonies/core/error.hpp"
#include "io/sheets/workbook.hpp"
#include "io/tables/doubtful_zeros.hpp"
#include "io/tables/problem_sheet.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"
#include "io/text/sources.hpp"
#include "io/text/spelling.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

namespace fs = std::filesystem;

/// In any case.
std::optional<fs::path> find_problem_file(const fs::path& folder) {
  if (fs::exists(folder / "problem.toml")) return folder / "problem.toml";
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (lower_case(entry.path().filename().string()) == "problem.toml") return entry.path();
  }
  return std::nullopt;
}

std::vector<std::string> names_listed(const TomlValue& value) {
  if (value.kind() != TomlValue::Kind::kList) return {value.scalar()};
  std::vector<std::string> names;
  for (const TomlValue& item : value.list()) names.push_back(item.scalar());
  return names;
}

}  // namespace

TableInput::TableInput(const fs::path& path, Remarks& remarks)
    : TableInput(is_workbook(path)
                     ? Shelf::of_file(path)
                     : Shelf::of_folder(fs::is_directory(path) ? path : path.parent_path()),
                 remarks) {
  const auto file = !shelf_.is_folder()      ? std::nullopt
                    : fs::is_directory(path) ? find_problem_file(path)
                                             : path;
  if (!file) return;
  keys_ = TomlValue::read(*file);
  check_keys();
}

TableInput::TableInput(Shelf shelf, Remarks& remarks) : shelf_(std::move(shelf)), reader_(remarks) {
  if (shelf_.is_folder() || !shelf_.has("problem")) return;
  keys_ = read_problem_sheet(shelf_.take("problem", remarks.warnings), reader_);
  check_keys();
}

void TableInput::check_keys() {
  if (problem() == nullptr && keys_.find("input") != nullptr)
    keys_.fail("this is a study, for atta sweep, plan or design");
  keys_.allow_only(
      std::vector<std::string>{"problem", "parameters", "decimal", "columns", "ignore"});
  if (problem() == nullptr) {
    keys_.fail(shelf_.is_folder() ? R"(a line like problem = "tour" is missing)"
                                  : "a row with 'problem' and a value such as 'tour' is missing");
  }
  if (const TomlValue* decimal = keys_.find("decimal")) {
    if (decimal->text() != "." && decimal->text() != ",")
      decimal->fail(R"('decimal' must be "." or ",")");
    reader_.notation.decimal_mark = decimal->text().front();
  }
  if (const TomlValue* ignored = keys_.find("ignore")) {
    for (const std::string& name : names_listed(*ignored)) ignored_.ignored.push_back(name);
  }
}

void TableInput::declare(Schema schema) {
  schema_ = std::move(schema);
  if (shelf_.is_folder()) note_source_folder(shelf_.path(), names_of(schema_.tables));
  std::vector<std::string> known = names_of(schema_.parameters);
  known.emplace_back("no_lane");
  if (const TomlValue* parameters = keys_.find("parameters")) parameters->allow_only(known);
  if (const TomlValue* marks = parameter("no_lane")) read_marks(*marks);
  if (const TomlValue* columns = keys_.find("columns")) {
    columns->allow_only(names_of(schema_.tables));
    for (const TomlValue& table : columns->entries()) read_mapping(table);
  }
}

void TableInput::use_former_defaults(bool wanted) {
  columns_.former_defaults = wanted;
  if (wanted) std::erase(reader_.notation.no_lane, Notation::kUsualMark);
}

void TableInput::read_marks(const TomlValue& marks) {
  for (const std::string& mark : names_listed(marks)) {
    // A sheet cannot hold an empty list in any other way.
    if (mark == "[]") continue;
    const auto number = parse_number(mark);
    if (!number) marks.fail(fmt::format("'no_lane' takes numbers, not {}", quote(mark)));
    reader_.notation.no_lane.push_back(*number);
  }
}

void TableInput::read_mapping(const TomlValue& table) {
  std::vector<std::string> keys = names_of(schema_.table(table.key()).columns);
  keys.emplace_back("ignore");
  table.allow_only(keys);
  Mapping& mapping = mappings_[table.key()];
  for (const TomlValue& entry : table.entries()) {
    if (entry.key() == "ignore") {
      mapping.ignored = names_listed(entry);
    } else {
      mapping.entries.push_back({entry.key(), entry.scalar(), entry.place()});
    }
  }
}

const TomlValue* TableInput::parameter(std::string_view key) const {
  const TomlValue* parameters = keys_.find("parameters");
  return parameters != nullptr ? parameters->find(key) : nullptr;
}

std::optional<double> TableInput::amount(std::string_view key) const {
  const TomlValue* value = parameter(key);
  if (value == nullptr) return std::nullopt;
  if (value->number() < 0 || value->number() > kLargestAmount)
    value->fail(fmt::format("'{}' must be from 0 to {:g}", key, kLargestAmount));
  return value->number();
}

int TableInput::choice(std::string_view key, const std::vector<std::string>& choices) const {
  const TomlValue* value = parameter(key);
  if (value == nullptr) return 0;
  return parse_choice(fmt::format("{}: '{}'", value->place(), key), value->text(), choices);
}

bool TableInput::has(const std::string& name) const {
  return shelf_.has(name) && !ignored_.ignores(name) && !ignored_.ignores(title(name));
}

std::optional<Table> TableInput::optional_table(const std::string& name) {
  return has(name) ? std::optional(table(name)) : std::nullopt;
}

Grid TableInput::grid(const std::string& name) {
  if (shelf_.has(name)) return shelf_.take(name, remarks().warnings);
  std::string hint;
  for (const Shelf::Entry& entry : shelf_.entries()) {
    if (entry.taken || meant_table(entry) != name) continue;
    hint = fmt::format("; is {} meant to be it{}?", entry.title,
                       entry.is_readable() ? "" : ", once it is saved as .csv or .xlsx");
  }
  throw InputError(
      shelf_.is_folder()
          ? fmt::format("{}: there is no such file{}", (shelf_.path() / title(name)).string(), hint)
          : fmt::format("{}: there is no {}{}", shelf_.path().string(), title(name), hint));
}

Table TableInput::table(const Grid& grid, const TableSpec& spec) {
  InputColumns::Table& noted = columns_.tables[spec.name];
  const auto read_noting_columns = [&](TableReader& reader) {
    Table table = reader.read(grid, spec, mappings_[spec.name]);
    for (const ColumnSpec& column : spec.columns) {
      if (!table.has(column.name)) continue;
      noted.columns[folded(column.name)] = column.name;
      noted.columns.emplace(folded(table.heading(column.name)), column.name);
    }
    return table;
  };
  if (selectors_.empty()) return read_noting_columns(reader_);

  // A selector may name a column that is read anyway, and must not take its heading from it.
  Remarks unsaid;
  TableReader first_look(unsaid);
  first_look.notation = reader_.notation;
  read_noting_columns(first_look);
  TableSpec wider = spec;
  const auto column_for = [&](const std::string& selector) {
    const std::string known = columns_.column(spec.name, selector);
    return std::ranges::find(wider.columns, folded(known.empty() ? selector : known),
                             [](const ColumnSpec& own) { return folded(own.name); });
  };
  for (const std::string& selector : selectors_) {
    if (column_for(selector) == wider.columns.end())
      wider.columns.push_back(ColumnSpec{selector, ColumnSpec::kLabel}.optional());
  }
  Table table = reader_.read(grid, wider, mappings_[spec.name]);
  for (const std::string& selector : selectors_) {
    if (const ColumnSpec& column = *column_for(selector); table.has(column.name))
      note_labels(table, column, noted.labels[folded(selector)]);
  }
  return table;
}

void TableInput::note_labels(const Table& table, const ColumnSpec& column,
                             InputColumns::Labels& labels) const {
  const auto choice = std::ranges::find(schema_.row_choices, table.name(), &RowChoice::table);
  const bool is_named =
      std::ranges::count(spec(table.name()).columns, "name", &ColumnSpec::name) > 0;
  if (choice == schema_.row_choices.end() && !is_named) return;
  labels.are_amounts = column.type != ColumnSpec::kLabel && column.type != ColumnSpec::kText;
  const auto has_table = [&](const char* name) { return has(name); };
  for (int row = 0; row < table.rows(); ++row) {
    const auto cell = [&](const char* name) { return std::string(table.cell(row, name)); };
    const std::string text = composed(table.cell(row, column.name));
    InputColumns::Label& label = labels.by_text[text];
    label.number = labels.are_amounts   ? table.optional_number(row, column.name)
                   : parse_number(text) ? parse_number(text)
                                        : parse_number(text, ',');
    const auto keys = is_named ? std::vector{row_key(cell("name"))} : choice->keys(cell, has_table);
    label.rows.insert(keys.begin(), keys.end());
  }
}

bool TableInput::is_list(const Grid& grid, const TableSpec& spec) {
  const Mapping& mapping = mappings_[spec.name];
  return !mapping.entries.empty() || find_table_header(grid, spec, mapping).score > 1;
}

Matrix TableInput::matrix(const std::string& name, const Grid& grid, const NameIndex& senders,
                          const NameIndex& receivers) {
  const auto type = name == "fixed_costs" ? ColumnSpec::kCharge : ColumnSpec::kPrice;
  Matrix matrix(name, type, grid, senders, receivers, mappings_[name], reader_);
  if ((name != "distances" && name != "arcs") || has_former_defaults()) return matrix;
  matrix.fill_blank_diagonal();
  if (parameter("no_lane") == nullptr) refuse_doubtful_zeros(matrix, senders, receivers);
  return matrix;
}

std::optional<std::string> TableInput::meant_table(const Shelf::Entry& entry) const {
  const auto meant = nearest_name(entry.name, names_of(schema_.tables));
  return meant && !shelf_.has(*meant) && !is_descriptive(entry.name) ? meant : std::nullopt;
}

void TableInput::finish(const std::vector<std::string>& read_elsewhere) {
  for (const Shelf::Entry& entry : shelf_.entries()) {
    const auto is_its_file = [&](const std::string& path) {
      std::error_code error;
      return fs::equivalent(entry.file, path, error);
    };
    if (entry.taken || ignored_.ignores(entry.name) ||
        ignored_.ignores(entry.file.filename().string()) ||
        (!entry.sheet && std::ranges::any_of(read_elsewhere, is_its_file)))
      continue;
    const auto meant = meant_table(entry);
    const std::string hint = !meant ? ""
                             : entry.is_readable()
                                 ? fmt::format(" (did you mean {}?)", title(*meant))
                                 : " (save it as .csv or .xlsx)";
    reader_.leave_unread(entry.title + hint, is_descriptive(entry.name));
  }
  reader_.report_unread(shelf_.path().empty() ? "." : shelf_.path().string(),
                        ". The keys 'columns' and 'ignore' can map them or set them aside");
}

}  // namespace atta::io
