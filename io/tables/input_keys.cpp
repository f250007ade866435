#include "io/tables/input_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "io/tables/problem_sheet.hpp"
#include "io/tables/table.hpp"
#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

/// In any case.
std::optional<std::filesystem::path> find_problem_file(const std::filesystem::path& folder) {
  if (exists(folder / "problem.toml")) return folder / "problem.toml";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (lower_case(entry.path().filename().string()) == "problem.toml") return entry.path();
  }
  return std::nullopt;
}

std::vector<std::string> names_listed(const TomlValue* value) {
  if (value == nullptr) return {};
  if (value->kind() != TomlValue::Kind::kList) return {value->scalar()};
  std::vector<std::string> names;
  for (const TomlValue& item : value->list()) names.push_back(item.scalar());
  return names;
}

/// A name may have a comma itself, so each line counts whole too.
std::vector<std::string> names_in_flag(const std::string& text) {
  std::vector<std::string> names;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    names.push_back(line);
    std::istringstream parts(line);
    for (std::string part; std::getline(parts, part, ',');) names.emplace_back(trim(part));
  }
  std::erase(names, "");
  return names;
}

bool names_entry(const Mapping& names, const Shelf::Entry& entry) {
  return names.ignores(entry.name) ||
         (!entry.sheet && names.ignores(entry.file.filename().string()));
}

/// `from` is a key for the sheet, and also a column of lanes. A heading of those is often the name
/// of another table, such as "plants".
bool names_a_source(const TomlValue& entry, const TableSpec& spec, const Schema& schema,
                    const Shelf& shelf) {
  if (entry.key() != "from") return entry.key() == "sheet";
  const bool has_senders = std::ranges::any_of(spec.columns, [](const ColumnSpec& own) {
    return own.name == "from" || std::ranges::count(own.synonyms, "from") > 0;
  });
  const auto is_its_name = [&](const TableSpec& own) {
    return folded(own.name) == folded(entry.scalar());
  };
  return !has_senders ||
         (shelf.has(entry.scalar()) &&
          (!shelf.has(spec.name) || std::ranges::none_of(schema.tables, is_its_name)));
}

std::string column_mapped_by(const TomlValue& entry, const TableSpec& spec) {
  const std::string& key = entry.key();
  if (key == "from" || key == "to") return spec.columns[key == "to" ? 1 : 0].name;
  const auto by_trip = std::ranges::find(spec.columns, Measure::kTrip,
                                         [](const ColumnSpec& own) { return own.measure.per; });
  const bool is_by_trip = key.ends_with("cost") && by_trip != spec.columns.end() &&
                          Heading(entry.scalar()).per() == Measure::kTrip;
  return is_by_trip ? by_trip->name : key;
}

}  // namespace

const std::vector<ParameterSpec>& common_keys() {
  static const std::vector<ParameterSpec> kKeys{
      {"problem", "one of the problems below; `--problem` stands in for it"},
      {"columns",
       "for each table: its own headings, `from`, `range`, `transpose`, `scale` and `ignore`"},
      {"ignore", "files, sheets and columns that are not to be read, as for `--ignore`"},
      {"decimal", "`\".\"` or `\",\"`: settles numbers like 1,234"},
      {"encoding", "that of text files which are not Unicode; `windows-1252` by default"},
      {"no_lane", "numbers that mean no lane, such as `[0, -1]`; `[]` says that there are none"},
      {"plane", "`true`: `x, y` lie on a plane; `false`: they are longitude and latitude"},
      {"currency", "that of all costs, such as `\"EUR\"`, which results name"},
      {"unit", "likewise of quantities. With one such as `\"t\"`, other units are converted to it"},
      {"as_written", "names that look like slips, but are right"}};
  return kKeys;
}

InputKeys::InputKeys(const std::filesystem::path& path, Shelf& shelf, const ReadOptions& options,
                     Reading& reading)
    : keys_(TomlValue::empty_table(shelf.shown_path())), flagged_(names_in_flag(options.ignore)) {
  if (shelf.is_folder()) {
    if (const auto file = is_directory(path) ? find_problem_file(path) : path)
      keys_ = TomlValue::read(*file);
  } else if (shelf.has("problem")) {
    keys_ = read_problem_sheet(shelf.take("problem"), reading);
  }
  if (find("problem") == nullptr && find("input") != nullptr)
    keys_.fail("this is a study, for atta sweep, plan or design");
  keys_.dissolve("parameters");
  std::istringstream lines(options.keys);
  for (std::string line; std::getline(lines, line);) {
    TomlValue more = TomlValue::parse(line, "--keys");
    more.dissolve("parameters");
    keys_.add(more);
  }
  if (options.problem.empty()) return;
  const TomlValue* own = find("problem");
  if (own == nullptr) {
    keys_.put(std::array<std::string, 1>{"problem"}, {options.problem}, false, "--problem");
  } else if (lower_case(trim(own->text())) != lower_case(options.problem)) {
    own->fail(fmt::format("the problem is {}, but {} was asked for", quote(own->text()),
                          quote(options.problem)));
  }
}

void InputKeys::declare(const Schema& schema, Shelf& shelf, Reading& reading) {
  std::vector<std::string> known = names_of(schema.parameters);
  std::ranges::copy(names_of(common_keys()), std::back_inserter(known));
  keys_.allow_only(known);
  read_notation(shelf, reading);
  read_units(reading);
  if (const TomlValue* value = find("two_way")) reading.two_way = value->is_on();
  if (const TomlValue* value = find("plane")) reading.plane = value->is_on();
  for (std::string& name : names_listed(find("as_written")))
    reading.as_written.insert(std::move(name));
  if (const TomlValue* columns = find("columns")) {
    columns->allow_only(schema.all_table_names());
    for (const TomlValue& table : columns->entries()) read_mapping(table, schema, shelf);
  }
  for (const auto& names : {names_listed(find("ignore")), flagged_}) {
    for (const std::string& name : names) ignore(name, schema, shelf);
  }
}

void InputKeys::read_notation(Shelf& shelf, Reading& reading) const {
  if (const TomlValue* decimal = find("decimal")) {
    if (decimal->text() != "." && decimal->text() != ",")
      decimal->fail(R"('decimal' must be "." or ",")");
    reading.notation.decimal_mark = decimal->text().front();
  }
  shelf.text_options.notes = &reading.remarks.notes;
  if (const TomlValue* encoding = find("encoding")) {
    if (!is_encoding(encoding->text()))
      encoding->fail(fmt::format(R"(there is no encoding {}; give one such as "windows-1250")",
                                 quote(encoding->text())));
    shelf.text_options = {encoding->text()};
  }
  if (reading.former_defaults) reading.notation.no_lane.clear();
  for (const std::string& mark : names_listed(find("no_lane"))) {
    if (mark == "[]") continue;  // a sheet cannot hold an empty list in any other way
    const auto number = parse_number(mark);
    if (!number) find("no_lane")->fail(fmt::format("'no_lane' takes numbers, not {}", quote(mark)));
    reading.notation.no_lane.push_back(*number);
  }
}

void InputKeys::read_units(Reading& reading) const {
  for (const auto& [key, measure] :
       {std::pair("currency", kOneOffCost), std::pair("unit", kStock)}) {
    const TomlValue* value = find(key);
    if (value == nullptr) continue;
    const Unit unit(unit_words(value->text()), measure);
    if (unit.of && unit.fits && !unit.multiplier)
      reading.units.settle(measure.of, *unit.of, fmt::format("the key '{}'", key));
  }
}

void InputKeys::read_mapping(const TomlValue& table, const Schema& schema, const Shelf& shelf) {
  const TableSpec spec = schema.list_spec(table.key());
  std::vector<std::string> keys = names_of(spec.columns);
  std::vector<std::string> amounts;
  for (const ColumnSpec& column : spec.columns) {
    if (column.holds_numbers()) amounts.push_back(column.name);
    if (std::ranges::count(column.synonyms, "to") > 0) keys.emplace_back("to");
  }
  add_new(keys, {"ignore", "from", "sheet", "range", "transpose", "scale"});
  table.allow_only(keys);
  Mapping& mapping = mappings_[spec.name];
  for (const TomlValue& entry : table.entries()) {
    const std::string& key = entry.key();
    if (key == "ignore") {
      mapping.ignored = names_listed(&entry);
    } else if (key == "range") {
      mapping.range = Block::parse(entry.scalar());
      if (!mapping.range) entry.fail(R"('range' must look like "B4:F20")");
    } else if (key == "transpose") {
      mapping.transpose = entry.is_on();
    } else if (key == "scale") {
      entry.allow_only(amounts);
      for (const TomlValue& scale : entry.entries()) {
        if (scale.number() <= 0 || scale.number() > kLargestAmount)
          scale.fail(fmt::format("a scale must be above 0, and up to {:g}", kLargestAmount));
        mapping.scales[scale.key()] = scale.number();
      }
    } else if (names_a_source(entry, spec, schema, shelf)) {
      mapping.source = entry.scalar();
      if (!shelf.has(mapping.source))
        entry.fail(fmt::format("there is no {} {}", shelf.is_folder() ? "file" : "sheet",
                               quote(mapping.source)));
    } else {
      mapping.entries.push_back({column_mapped_by(entry, spec), entry.scalar(), entry.place()});
    }
  }
}

// The name of a file or sheet means only that, since demand.csv may lie beside a column demand.
void InputKeys::ignore(const std::string& name, const Schema& schema, const Shelf& shelf) {
  const Mapping own{.ignored = {name}};
  ignored_.ignored.push_back(name);
  if (std::ranges::any_of(shelf.entries(),
                          [&](const Shelf::Entry& entry) { return names_entry(own, entry); }))
    return;
  for (const TableSpec& table : schema.tables) {
    const bool is_for_it = name.starts_with(table.name + '.');
    mappings_[table.name].ignored.push_back(is_for_it ? name.substr(table.name.size() + 1) : name);
  }
}

bool InputKeys::ignores(const Shelf::Entry& entry) const {
  return names_entry(ignored_, entry) || ignored_.ignores(entry.file.filename().string());
}

}  // namespace atta::io
