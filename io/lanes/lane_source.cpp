#include "io/lanes/lane_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "colonies/core/error.hpp"

namespace atta::io {
namespace {

ColumnSpec end_column(std::string name, std::string meaning, std::vector<std::string> synonyms) {
  std::erase(synonyms, name);
  return {std::move(name), ColumnSpec::kText, std::move(meaning), std::move(synonyms)};
}

}  // namespace

LaneSource::LaneSource(TableInput& input, const std::vector<std::string>& matrix_names,
                       const Ends& ends) {
  if (!input.has("lanes")) {
    for (const std::string& name : matrix_names) {
      if (input.has(name) && (!input.has_former_defaults() || is_matrix(input, name, ends)))
        add(read_matrix(input, name, ends));
    }
    return;
  }
  if (is_matrix(input, "lanes", ends)) {
    throw InputError(
        input.grid("lanes").origin().path +
        ": this looks like a matrix; name it by what it holds: distances, unit_costs or costs");
  }
  TableSpec spec = input.spec("lanes");
  const bool has_distances = input.has("distances") && !input.has_former_defaults();
  if (has_distances) spec.one_of.clear();
  list = &input.table(input.grid("lanes"), spec);
  if (has_distances && !list->has("distance")) add(read_matrix(input, "distances", ends));
}

void LaneSource::add(Matrix matrix) {
  const std::string column = matrix.holds();
  if (const Matrix* other = this->matrix(column)) {
    throw InputError(fmt::format("{}: {} holds each lane's {} too; give one of them",
                                 matrix.origin().path, other->origin().title, column));
  }
  matrices.emplace(column, std::move(matrix));
}

ColumnSpec sender_column(std::string name, std::string meaning) {
  return end_column(std::move(name), std::move(meaning),
                    {"from", "origin", "source", "facility", "warehouse", "distributor", "depot",
                     "site", "dc", "plant"});
}

ColumnSpec receiver_column(std::string name, std::string meaning) {
  return end_column(std::move(name), std::move(meaning),
                    {"to", "destination", "dest", "customer", "retailer", "client", "store"});
}

ColumnSpec distance_column(std::string meaning) {
  return ColumnSpec{"distance", ColumnSpec::kPrice, std::move(meaning), {"dist", "km", "miles"}}
      .optional()
      .in(kDistance);
}

ColumnSpec unit_cost_column(std::string meaning) {
  return ColumnSpec{"unit_cost",
                    ColumnSpec::kPrice,
                    std::move(meaning),
                    {"variable cost", "unit transport cost", "unit shipping cost", "rate",
                     "freight rate", "unit price", "unit freight"}}
      .optional()
      .in(kUnitPrice);
}

ColumnSpec demand_column(std::string meaning) {
  return ColumnSpec{"demand",
                    ColumnSpec::kNumber,
                    std::move(meaning),
                    {"mean demand", "average demand", "total demand", "requirement", "requirements",
                     "required", "quantity", "qty", "volume"}}
      .in(kThroughput);
}

std::vector<TableSpec> of_one_product(std::vector<TableSpec> tables) {
  const auto needing = [](const char* what) {
    return fmt::format("only the problem 'network' can state {}", what);
  };
  for (TableSpec& table : tables) {
    table.beyond = {
        {{"product", "product name", "product id", "sku", "item", "commodity", "material"},
         needing("several products")},
        {{"period", "month", "season", "quarter", "week"}, needing("several periods")},
        {{"unit", "uom", "unit of measure"},
         "the units differ, and belong in the headings or beside the numbers"}};
    if (std::ranges::count(table.columns, "status", &ColumnSpec::name) > 0) {
      table.beyond.push_back({{"open", "closed", "must open", "must close", "is open", "forced",
                               "forced open", "mandatory"},
                              "sites are kept open or closed by those words in a column 'status'"});
    }
    if (table.name != "lanes") continue;
    table.beyond.push_back({{"min quantity", "minimum quantity", "min qty", "moq", "minimum", "min",
                             "min flow", "min load"},
                            needing("least quantities on lanes")});
  }
  return tables;
}

ParameterSpec two_way_parameter() {
  return {"two_way", "whether a pair that is given one way serves backwards too"};
}

void note_gaps(const Table& table, int gaps, const char* thing) {
  if (gaps <= 0) return;
  table.reading().note(fmt::format("{}: {} no value, which means no {}", table.origin().path,
                                   gaps == 1 ? "1 row has" : fmt::format("{} rows have", gaps),
                                   thing));
}

void check_places_without_lanes(const Table& table, const NameIndex& names,
                                const std::vector<bool>& is_used, bool are_sites) {
  const auto idle = std::ranges::count(is_used, false);
  // After an error, their lanes may be those that could not be read.
  if (idle == 0 || table.reading().faults.has_errors()) return;
  const char* nothing_does = are_sites ? "no lane leaves" : "no lane reaches";
  if (!are_sites)
    doubt_near_names(table, "name", names_in_use(names.names(), is_used), nothing_does);
  const int first = static_cast<int>(std::ranges::find(is_used, false) - is_used.begin());
  table.reading().note(fmt::format(
      "{}: {} {}{}", table.place(first), nothing_does, quote(names.names()[first]),
      idle > 1 ? fmt::format(", or {} more {}", idle - 1, are_sites ? "sites" : "places") : ""));
}

}  // namespace atta::io
