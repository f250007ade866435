#include "io/tables/table_input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"
#include "io/sheets/workbook.hpp"
#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"
#include "io/text/sources.hpp"
#include "io/text/values.hpp"

namespace atta::io {
namespace {

Shelf shelf_of(const std::filesystem::path& path) {
  if (std::filesystem::is_directory(path)) return Shelf::of_folder(path);
  const bool is_problem_file = lower_case(path.extension().string()) == ".toml";
  return is_problem_file ? Shelf::of_folder(path.parent_path()) : Shelf::of_file(path);
}

/// What its reader would find wrong with each cell by itself.
void check_cells(const Table& table, const TableSpec& spec) {
  for (const ColumnSpec& column : spec.columns) {
    for (int row = 0; column.holds_numbers() && table.has(column.name) && row < table.rows(); ++row)
      table.optional_number(row, column.name);
  }
}

}  // namespace

TableInput::TableInput(const std::filesystem::path& path, const ReadOptions& options,
                       Remarks& remarks)
    : options_(options),
      shelf_(shelf_of(path)),
      reader_(remarks),
      keys_(path, shelf_, options, reader_) {
  reader_.spans_periods = options.spans_periods;
  reader_.former_defaults = options.former_defaults;
}

TableInput::TableInput(Shelf shelf, Remarks& remarks)
    : shelf_(std::move(shelf)), reader_(remarks), keys_({}, shelf_, {}, reader_) {
  reader_.is_from_a_model = true;
}

void TableInput::declare(Schema schema) {
  schema_ = std::move(schema);
  if (shelf_.is_folder()) note_source_folder(shelf_.path(), schema_.all_table_names());
  keys_.declare(schema_, shelf_, reader_);

  // A lone file or sheet of whatever name is a tour's nodes if it fits those, and else the first
  // matrix.
  const auto is_data = [](const Shelf::Entry& entry) { return !entry.taken; };
  const auto& entries = shelf_.entries();
  if (shelf_.is_folder() || std::ranges::count_if(entries, is_data) != 1 ||
      std::ranges::any_of(schema_.tables, [&](const TableSpec& own) { return has(own.name); }))
    return;
  const auto lone = std::ranges::find_if(entries, is_data);
  if (!lone->is_readable()) return;
  const TableSpec& first = schema_.tables[0];
  const auto matrix =
      std::ranges::find_if(schema_.tables, [](const TableSpec& own) { return !own.holds.empty(); });
  const bool is_first =
      first.side == TableSpec::kBothSides &&
      find_table_header(shelf_.peek(lone - entries.begin()), first, mapping(first.name)).score > 2;
  keys_.mapping(is_first ? first.name : matrix->name).source = lone->name;
}

std::optional<double> TableInput::amount(std::string_view key) const {
  const TomlValue* value = parameter(key);
  if (value == nullptr) return std::nullopt;
  if (value->number() < 0 || value->number() > kLargestAmount)
    value->fail(fmt::format("'{}' must be from 0 to {:g}", key, kLargestAmount));
  return value->number();
}

std::optional<double> TableInput::amount(std::string_view key, const Measure& measure) {
  const auto value = amount(key);
  if (value) reader_.units.factor({fmt::format("the parameter '{}'", key), measure}, {});
  return value;
}

int TableInput::choice(std::string_view key, const std::vector<std::string>& choices) const {
  const TomlValue* value = parameter(key);
  if (value == nullptr) return 0;
  return parse_choice(fmt::format("{}: '{}'", value->place(), key), value->text(), choices);
}

std::optional<std::size_t> TableInput::source_of(const std::string& name) {
  if (const std::string& source = mapping(name).source; !source.empty()) return shelf_.find(source);
  std::vector<std::string> names = spec(name).synonyms;
  names.insert(names.begin(), name);
  for (const std::string& own : names) {
    const auto index = shelf_.find(own);
    if (index && !keys_.ignores(shelf_.entries()[*index])) return index;
  }
  return std::nullopt;
}

std::set<std::size_t> TableInput::all_sources() {
  std::set<std::size_t> sources;
  for (const TableSpec& own : schema_.tables) {
    if (const auto index = source_of(own.name)) sources.insert(*index);
  }
  return sources;
}

bool TableInput::are_one_grid(const std::string& first, const std::string& second) {
  return source_of(first) == source_of(second) && !mapping(first).range;
}

Grid TableInput::grid(const std::string& name) {
  begun_.insert(name);
  if (const auto index = source_of(name)) {
    const Grid whole = shelf_.take(*index);
    return mapping(name).range ? whole.cropped(*mapping(name).range) : whole;
  }
  const std::string advice = advice_for_absent(name);
  throw InputError(shelf_.is_folder() ? fmt::format("{}: there is no such file{}",
                                                    (shelf_.path() / title(name)).string(), advice)
                                      : fmt::format("{}: there is no {}{}", shelf_.path().string(),
                                                    title(name), advice));
}

// It may have another name, or share a sheet with other tables.
std::string TableInput::advice_for_absent(const std::string& name) {
  std::string advice;
  int best = 1;
  const std::set<std::size_t> sources = all_sources();
  for (std::size_t index = 0; index < shelf_.entries().size(); ++index) {
    const Shelf::Entry entry = shelf_.entries()[index];
    if (keys_.ignores(entry) || (entry.sheet && shelf_.is_folder()) || is_descriptive(entry.name))
      continue;
    const std::string from = columns_advice(name, "from", toml_string(entry.full_name()));
    if (!entry.taken && meant_table(entry.name, {spec(name)})) {
      return entry.is_readable()
                 ? fmt::format("; if {} is it, add {}", entry.title, from)
                 : fmt::format("; if {} is it, save that as .csv or .xlsx", entry.title);
    }
    try {
      if (!entry.is_readable()) continue;
      const Grid whole = shelf_.peek(index);
      const std::vector<Block> blocks = whole.blocks(whole.find_widest().delimiter);
      if (blocks.size() < 2 && sources.contains(index)) continue;
      for (const Block& block : blocks) {
        const Header header = find_table_header(whole.cropped(block), spec(name));
        if (header.score <= best || !fits(header, spec(name))) continue;
        best = header.score;
        advice = fmt::format(
            "; if it is in {}, add {}{}", entry.title, from,
            blocks.size() < 2 ? ""
                              : " and " + columns_advice(name, "range", toml_string(block.text())));
      }
    } catch (const InputError&) {
      continue;  // what cannot be read is not it
    }
  }
  return advice;
}

// A selector may name a column that is read anyway, and must not take its heading from it.
TableSpec TableInput::widened(const Grid& grid, const TableSpec& spec) {
  TableSpec wider = spec;
  if (options_.selectors.empty()) return wider;
  const Header header = find_table_header(grid, spec, mapping(spec.name));
  const std::vector<Match> matches = match_headings(header.cells, spec.columns, mapping(spec.name));
  std::set<std::string> known;
  for (std::size_t index = 0; index < matches.size(); ++index) {
    known.insert(folded(spec.columns[index].name));
    if (matches[index].positions.size() == 1)
      known.insert(folded(header.cells[matches[index].positions[0]]));
  }
  for (const std::string& selector : options_.selectors) {
    if (known.insert(folded(selector)).second)
      wider.columns.push_back(ColumnSpec{selector, ColumnSpec::kLabel}.optional());
  }
  return wider;
}

const Table& TableInput::table(const Grid& grid, const TableSpec& spec) {
  begun_.insert(spec.name);
  Mapping own = mapping(spec.name);
  own.skips_recent_columns = reader_.former_defaults;
  if (grid.origin().is_turned) own.transpose = false;
  return tables_.emplace_back(reader_.read(grid, widened(grid, spec), own));
}

const Table* TableInput::places_on(TableSpec::Side side) const {
  const auto found =
      std::ranges::find(tables_, side, [&](const Table& own) { return spec(own.name()).side; });
  return found != tables_.end() ? &*found : nullptr;
}

InputColumns TableInput::columns() {
  InputColumns all{.code_page = shelf_.text_options.code_page};
  for (const Table& table : tables_) {
    InputColumns::Table& noted = all.tables[table.name()];
    for (const ColumnSpec& column : list_spec(table.name()).columns) {
      if (!table.declares(column.name) || !table.has(column.name)) continue;
      noted.columns[folded(column.name)] = column.name;
      noted.columns.emplace(folded(table.heading(column.name)), column.name);
    }
    for (const std::string& selector : options_.selectors) note_labels(table, selector, all);
  }
  for (const Table& table : tables_) {
    for (const std::string& selector : options_.selectors) inherit_labels(table, selector, all);
  }
  refuse_faults();
  return all;
}

void TableInput::note_labels(const Table& table, const std::string& selector,
                             InputColumns& columns) {
  const TableSpec& own = spec(table.name());
  const auto choice = std::ranges::find(schema_.row_choices, table.name(), &RowChoice::table);
  const bool is_named = table.declares("name");
  const std::string known = columns.column(table.name(), selector);
  const std::string column = known.empty() ? selector : known;
  if ((choice == schema_.row_choices.end() && !is_named) || !table.declares(column) ||
      !table.has(column))
    return;
  InputColumns::Labels& labels = columns.tables[table.name()].labels[folded(selector)];
  const auto spec = std::ranges::find(own.columns, known, &ColumnSpec::name);
  labels.are_amounts = spec != own.columns.end() && spec->holds_numbers();
  const auto has_table = [&](const char* name) { return has(name); };
  for (int row = 0; row < table.rows(); ++row) {
    const std::string text = composed(table.name_in(row, column));
    InputColumns::Label& label = labels.by_text[text];
    label.number = labels.are_amounts   ? table.optional_number(row, column)
                   : parse_number(text) ? parse_number(text)
                                        : parse_number(text, ',');
    const auto cell = [&](const char* name) { return std::string(table.name_in(row, name)); };
    const auto cell_backwards = [&](const char* name) {
      const std::string& from = own.columns[0].name;
      const std::string& to = own.columns[1].name;
      return cell(name == from ? to.c_str() : name == to ? from.c_str() : name);
    };
    const auto keys = is_named ? std::vector{row_key(cell("name"))} : choice->keys(cell, has_table);
    label.rows.insert(keys.begin(), keys.end());
    if (!table.serves_backwards(row)) continue;
    for (const std::uint64_t key : choice->keys(cell_backwards, has_table)) label.rows.insert(key);
  }
}

void TableInput::inherit_labels(const Table& table, const std::string& selector,
                                InputColumns& columns) {
  const auto choice = std::ranges::find(schema_.row_choices, table.name(), &RowChoice::table);
  if (choice == schema_.row_choices.end()) return;
  for (const auto& [column, other] : choice->joins) {
    auto& own = columns.tables[table.name()].labels;
    if (own.contains(folded(selector)) || !columns.tables.contains(other) ||
        !columns.tables[other].labels.contains(folded(selector)))
      continue;
    InputColumns::Labels& labels = own[folded(selector)] =
        columns.tables[other].labels[folded(selector)];
    std::unordered_map<std::uint64_t, RowKeys*> by_name;
    for (auto& [text, label] : labels.by_text) {
      for (const std::uint64_t key : std::exchange(label.rows, {})) by_name[key] = &label.rows;
    }
    for (int row = 0; row < table.rows(); ++row) {
      const auto cell = [&](const char* name) { return std::string(table.name_in(row, name)); };
      const auto found = by_name.find(row_key(cell(column.c_str())));
      if (found != by_name.end()) found->second->insert(choice->keys(cell, {}).front());
    }
  }
}

void TableInput::account_for_entries() {
  const std::set<std::size_t> sources = all_sources();
  std::vector<TableSpec> absent;
  std::ranges::copy_if(schema_.tables, std::back_inserter(absent),
                       [&](const TableSpec& own) { return !has(own.name); });
  for (std::size_t index = 0; index < shelf_.entries().size(); ++index) {
    const Shelf::Entry& entry = shelf_.entries()[index];
    const auto is_its_file = [&](const std::string& path) {
      std::error_code error;
      return std::filesystem::equivalent(entry.file, path, error);
    };

    if (entry.taken || keys_.ignores(entry) ||
        (!entry.sheet && std::ranges::any_of(options_.solutions, is_its_file)))
      continue;
    // A reader that has stopped early might have gone on to it.
    if (!is_finished_ && sources.contains(index)) continue;
    reader_.unread.add_entry(shelf_, index, absent);
  }
  reader_.unread.report(shelf_.shown_path());
  reader_.units.finish();
}

void TableInput::refuse_faults() {
  // Work that was begun under the former rules must be able to go on.
  if (reader_.former_defaults || reader_.is_from_a_model)
    add_new(reader_.remarks.warnings, reader_.faults.take_doubts());
  reader_.faults.refuse(is_workbook(shelf_.path()) ? "the sheet problem" : "problem.toml");
}

void TableInput::finish() {
  if (std::exchange(is_finished_, true)) return;
  account_for_entries();
  refuse_faults();
  for (const auto& [key, dimension] :
       {std::pair("currency", Dimension::kMoney), std::pair("unit", Dimension::kQuantity)}) {
    const UnitWord* stated = reader_.units.base(dimension);
    if (parameter(key) != nullptr || stated != nullptr)
      reader_.remarks.labels.emplace(
          key, parameter(key) != nullptr ? parameter(key)->text() : stated->name);
  }
}

void TableInput::fail(const std::string& error) {
  if (is_finished_) throw InputError(error);
  reader_.faults.add(error);
  const auto attempt = [&](const std::function<void()>& work) {
    try {
      work();
    } catch (const InputError& other) {
      reader_.faults.add(other.what());
    }
  };
  for (const TableSpec& own : schema_.tables) {
    if (begun_.contains(own.name) || !own.holds.empty() || !has(own.name)) continue;
    attempt([&] {
      if (own.one_of.empty() || find_table_header(grid(own.name), own, mapping(own.name)).score > 1)
        table(own.name);
    });
  }
  for (const Table& table : tables_) check_cells(table, spec(table.name()));
  account_for_entries();
  refuse_faults();
  throw InputError(error);
}

}  // namespace atta::io
