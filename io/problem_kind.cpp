#include "io/problem_kind.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/core/error.hpp"
#include "io/input_advice.hpp"
#include "io/network/network_io.hpp"
#include "io/purchasing/purchasing_io.hpp"
#include "io/results/csv_output.hpp"
#include "io/results/table_output.hpp"
#include "io/sheets/workbook.hpp"
#include "io/sites/site_kinds.hpp"
#include "io/sites/site_model.hpp"
#include "io/tables/coordinate_checks.hpp"
#include "io/text/sources.hpp"
#include "io/text/spelling.hpp"
#include "io/tour/tour_kind.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {
namespace {

std::unique_ptr<Model> read_tables(TableInput&& input) {
  if (input.problem() == nullptr) throw InputError(advice_without_problem(input.shelf()));
  const std::string& wanted = input.problem()->text();
  const auto kind =
      std::ranges::find(problem_kinds(), lower_case(trim(wanted)), &ProblemKind::name);
  if (kind == problem_kinds().end()) {
    input.problem()->fail(fmt::format("there is no problem {}{}", quote(wanted),
                                      suggest_or_list(wanted, names_of(problem_kinds()))));
  }
  input.declare(kind->schema);
  try {
    auto model = kind->read_tables(input);
    model->columns = input.columns();
    return model;
  } catch (const InputError& error) {
    input.fail(error.what());
  }
}

/// With the word that its points lie on a plane, if they happen to look like degrees.
Attributes keys_of(const Model& model, const std::vector<DataTable>& tables) {
  std::vector<Point> points;
  for (const DataTable& table : tables) {
    if (std::ranges::count(table.columns, "x", &DataTable::Column::name) == 0) continue;
    for (std::size_t row = 0; row < table.rows(); ++row)
      points.push_back({table.values<double>("x")[row], table.values<double>("y")[row]});
  }
  Attributes keys = model.parameters();
  if (look_like_degrees(points)) keys.emplace_back("plane", "true");
  return keys;
}

std::unique_ptr<Model> read_benchmark(const std::filesystem::path& input,
                                      const ReadOptions& options, std::vector<std::string>& notes) {
  const std::string& name = options.format;
  const std::string text = read_text(input, {.ends_at_nuls = true});
  if (trim(text).empty()) throw InputError(fmt::format("{}: the file is empty", input.string()));
  std::vector<std::string> names;
  for (const ProblemKind& kind : problem_kinds()) {
    for (const BenchmarkFormat& format : kind.formats) {
      if (name.empty() ? format.recognises && format.recognises(text) : name == format.name) {
        if (!options.problem.empty() && lower_case(options.problem) != kind.name) {
          throw InputError(fmt::format("{}: the problem is '{}', but {} was asked for",
                                       input.string(), kind.name, quote(options.problem)));
        }
        return format.read({text, input.string(), options, notes});
      }
      names.push_back(format.name);
    }
  }
  if (!name.empty()) {
    throw InputError(
        fmt::format("there is no format {}{}", quote(name), suggest_or_list(name, names)));
  }
  if (is_text_table(input)) throw InputError(advice_for_lone_table(input));
  throw InputError(fmt::format(
      "{}: the content does not show its format. Give --format {}, or for tables their folder",
      input.string(), fmt::join(names, "|")));
}

}  // namespace

const std::vector<ProblemKind>& problem_kinds() {
  static const std::vector<ProblemKind> kinds{tour_kind(),      location_kind(),   inventory_kind(),
                                              transport_kind(), purchasing_kind(), network_kind()};
  return kinds;
}

const ProblemKind& problem_kind(const std::string& name) {
  return *std::ranges::find(problem_kinds(), name, &ProblemKind::name);
}

std::unique_ptr<Model> read_model(const std::filesystem::path& input, const ReadOptions& options,
                                  Remarks& remarks) {
  std::error_code error;
  const bool tables = std::filesystem::is_directory(input, error) || is_workbook(input) ||
                      lower_case(input.extension().string()) == ".toml" ||
                      (is_text_table(input) && !options.problem.empty() && options.format.empty());
  if (tables && (!options.format.empty() || options.capacity))
    throw InputError(fmt::format("{}: tables take no --format or --capacity", input.string()));
  if (!tables && !options.keys.empty())
    throw InputError(
        fmt::format("{}: --keys is for tables, and not for a benchmark file", input.string()));
  auto model = tables ? read_tables({input, options, remarks})
                      : read_benchmark(input, options, remarks.notes);
  model->columns.former_defaults = options.former_defaults;
  if (options.capacity && !problem_kind(model->problem().kind()).formats_take_capacity)
    remarks.warnings.emplace_back("--capacity is for location benchmarks, and has no effect here");
  return options.sourcing ? with_sourcing(std::move(model), *options.sourcing) : std::move(model);
}

std::unique_ptr<Model> read_model(const std::string& name, std::vector<Sheet> sheets) {
  Remarks unsaid;
  return read_tables({Shelf::of_sheets(name, std::move(sheets)), unsaid});
}

DataTable problem_table(const std::string& problem, Attributes parameters) {
  parameters.insert(parameters.begin(), {"problem", problem});
  return DataTable{"problem"}
      .add("key", parameters, &Attributes::value_type::first)
      .add("value", parameters, [](const auto& entry) { return to_text(entry.second); });
}

void write_input(const std::filesystem::path& path, const Model& model, bool overwrite) {
  WritePermit permit(overwrite);
  std::vector<DataTable> tables = model.instance_tables();
  const Attributes keys = keys_of(model, tables);
  if (is_workbook(path)) {
    check_workbook_name(path);
    permit.claim(path, WritePermit::kInput);
    tables.insert(tables.begin(), problem_table(model.problem().kind(), keys));
    return write_workbook(path, tables, WorkbookOf::kAnInput);
  }
  std::string toml = fmt::format("problem = \"{}\"\n\n[parameters]\n", model.problem().kind());
  for (const auto& [key, value] : keys) {
    const char* mark = std::holds_alternative<std::string>(value) ? "\"" : "";
    toml += fmt::format("{} = {}{}{}\n", key, mark, to_text(value), mark);
  }
  make_writable_folder(path);
  TableFolder folder(path, TableFolder::kInput);
  // Any file with the name of one of its tables would become part of the instance.
  const Shelf earlier = Shelf::of_folder(path);
  for (const TableSpec& table : problem_kind(model.problem().kind()).schema.tables) {
    if (!earlier.has(table.name)) continue;
    permit.claim(path / earlier.title(table.name), WritePermit::kInput);
    folder.remove_unless_added(earlier.title(table.name));
  }
  permit.claim(path / "problem.toml", WritePermit::kInput);
  folder.add("problem.toml").append(toml);
  for (const DataTable& table : tables) write_csv(folder.add(table.name + ".csv"), table);
  folder.commit();
}

}  // namespace atta::io
