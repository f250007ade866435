#include "io/tour/tour_solution_tables.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <set>

namespace atta::io {
namespace {

/// Legs follow on from each other. Where several leave one node, they are taken in their order.
std::vector<std::string> stops_of_legs(const Table& legs) {
  if (legs.rows() == 0) return {};
  std::map<std::string, std::deque<int>> leaving;
  std::set<std::string> reached;
  for (int row = 0; row < legs.rows(); ++row) {
    leaving[name_at(legs, row, "from")].push_back(row);
    reached.insert(name_at(legs, row, "to"));
  }
  std::vector<std::string> stops{name_at(legs, 0, "from")};
  for (const auto& [name, rows] : leaving) {
    if (!reached.contains(name)) stops[0] = name;
  }
  for (auto* rows = &leaving[stops[0]]; !rows->empty(); rows = &leaving[stops.back()]) {
    stops.push_back(name_at(legs, rows->front(), "to"));
    rows->pop_front();
  }
  for (const auto& [name, rows] : leaving) {
    if (!rows.empty())
      legs.fault(rows.front(), "from", "this leg does not follow on from the others");
  }
  return stops;
}

std::vector<std::string> listed_stops(const Table& table) {
  std::vector<int> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  if (table.has("sequence"))
    std::ranges::stable_sort(rows, {}, [&](int row) { return table.number(row, "sequence"); });
  std::vector<std::string> stops;
  for (const int row : rows) stops.push_back(name_at(table, row, "name"));
  return stops;
}

}  // namespace

std::vector<std::string> stops_in_tables(SolutionTables& tables, bool is_path) {
  const Table table =
      tables.main({{"tour",
                    "",
                    {{"from", ColumnSpec::kText},
                     {"to", ColumnSpec::kText},
                     output_column("distance"),
                     output_column("structure"),
                     output_column("culture"),
                     output_column("unmet"),
                     output_column("cost")}},
                   {"stops",
                    "",
                    {name_column({"node", "stop"}),
                     ColumnSpec{"sequence", ColumnSpec::kNumber, "", {"order", "position", "seq"}}
                         .optional()}}});
  std::vector<std::string> stops =
      table.name() == "tour" ? stops_of_legs(table) : listed_stops(table);
  if (stops.size() > 1 && stops.back() == stops.front() && (!is_path || stops.size() == 2))
    stops.pop_back();
  return stops;
}

}  // namespace atta::io
