#include "io/tables/schema.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

const TableSpec& Schema::table(std::string_view name) const {
  const auto found = std::ranges::find_if(tables, [&](const TableSpec& own) {
    return own.name == name || std::ranges::count(own.synonyms, name) > 0;
  });
  if (found == tables.end()) throw std::logic_error(fmt::format("no table '{}' is declared", name));
  return *found;
}

std::vector<std::string> Schema::all_table_names() const {
  std::vector<std::string> names = names_of(tables);
  for (const TableSpec& own : tables)
    names.insert(names.end(), own.synonyms.begin(), own.synonyms.end());
  return names;
}

TableSpec Schema::list_spec(std::string_view name) const {
  TableSpec spec = table(name);
  if (!spec.columns.empty()) return spec;
  const TableSpec& list = table(spec.list);
  spec.columns = {list.columns[0], list.columns[1]};
  for (const ColumnSpec& column : list.columns) {
    if (std::ranges::count(spec.holds, column.name) > 0)
      spec.columns.push_back(ColumnSpec(column).optional());
  }
  ColumnSpec& usual = *std::ranges::find(spec.columns, spec.holds[0], &ColumnSpec::name);
  usual.synonyms.insert(usual.synonyms.end(), {"value", "cost", spec.name});
  spec.one_of = spec.holds;
  spec.beyond = list.beyond;
  return spec;
}

std::string markdown_of(const std::vector<ParameterSpec>& parameters, std::string_view heading) {
  std::string text = fmt::format("| {} | meaning |\n| --- | --- |\n", heading);
  for (const ParameterSpec& own : parameters)
    text += fmt::format("| `{}` | {} |\n", own.name, own.meaning);
  return text;
}

std::string Schema::markdown() const {
  const auto shown = [](const auto& spec) {
    return spec.required ? '`' + spec.name + '`' : "[`" + spec.name + "`]";
  };
  std::string text;
  for (const TableSpec& own : tables) {
    text += fmt::format("{}{}{}: {}\n\n", shown(own), own.synonyms.empty() ? "" : ", also named ",
                        fmt::join(own.synonyms, " or "), own.meaning);
    if (own.columns.empty()) continue;
    text += "| column | meaning | also read from |\n| --- | --- | --- |\n";
    for (const ColumnSpec& column : own.columns) {
      text += fmt::format("| {} | {} | {} |\n", shown(column), column.meaning,
                          fmt::join(column.synonyms, ", "));
    }
    text += '\n';
  }
  return text + markdown_of(parameters, "parameter");
}

std::optional<std::string> meant_table(const std::string& name,
                                       const std::vector<TableSpec>& tables) {
  const std::vector<std::string> names = names_of(tables);
  const auto starts = std::ranges::find_if(names, [&](const std::string& own) {
    return folded(name).starts_with(folded(own)) || folded(name).ends_with(folded(own));
  });
  return starts != names.end() ? *starts : nearest_name(name, names);
}

ColumnSpec name_column(std::vector<std::string> nouns) {
  nouns.insert(nouns.end(), {"id", "code", "location", "place", "city", "town"});
  return {"name", ColumnSpec::kText, "no two may be the same", std::move(nouns)};
}

}  // namespace atta::io
