#include "io/sites/site_solution_tables.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/lanes/lane_source.hpp"
#include "io/tables/solution_tables.hpp"

namespace atta::io {
namespace {

struct Delivery {
  std::string site;
  int customer;
  double quantity;
};

/// A row without a quantity is for the customer's whole demand, and one without a site for nothing.
std::vector<Delivery> read_deliveries(const sites::Instance& instance, SolutionTables& tables,
                                      std::vector<std::string>& violations) {
  ColumnSpec receiver = receiver_column("customer", "");
  receiver.synonyms.emplace_back("name");
  const std::vector<ColumnSpec> columns{
      receiver,
      sender_column(instance.service ? "warehouse" : "facility", ""),
      ColumnSpec{"quantity", ColumnSpec::kNumber, "", {"qty", "flow", "volume"}}.optional(),
      output_column("demand"),
      output_column("distance"),
      output_column("cost")};
  const Table table = tables.main({{"assignment", "", columns}, {"flows", "", columns}});
  const char* site = columns[1].name.c_str();
  const NameIndex customers(instance.customer_names, "the instance");
  std::vector<Delivery> deliveries;
  for (int row = 0; row < table.rows(); ++row) {
    const auto customer = customers.find(name_at(table, row, "customer"), violations);
    const auto quantity = table.optional_amount(row, "quantity");
    if (!customer || table.cell(row, site).empty()) continue;
    const double demand = instance.customers[*customer].demand;
    if (quantity != 0 || demand == 0)
      deliveries.push_back({name_at(table, row, site), *customer, quantity.value_or(demand)});
  }
  return deliveries;
}

void add_open_sites(Json& json, const char* key, SolutionTables& tables) {
  for (const auto& [name, tier] : tables.open_sites()) json[key].push_back({{"name", name}});
}

}  // namespace

Json assignment_in_tables(const sites::Instance& instance, const char* list_key,
                          SolutionTables& tables, std::vector<std::string>& violations) {
  const auto& names = instance.customer_names;
  std::vector<Json> assignment(names.size());
  std::vector<double> received(names.size());
  for (const auto& [site, customer, quantity] : read_deliveries(instance, tables, violations)) {
    if (!assignment[customer].is_null() && assignment[customer] != site) {
      violations.push_back(fmt::format("{} is served by both {} and {}, but sourcing is single",
                                       quote(names[customer]), quote(name_in(assignment[customer])),
                                       quote(site)));
    }
    assignment[customer] = site;
    received[customer] += quantity;
  }
  for (std::size_t customer = 0; customer < names.size(); ++customer) {
    const double demand = instance.customers[customer].demand;
    if (assignment[customer].is_null() || std::abs(received[customer] - demand) <= 1e-9 * demand)
      continue;
    violations.push_back(fmt::format("{} gets {:.10g}, and its demand is {:.10g}",
                                     quote(names[customer]), received[customer], demand));
  }
  Json json{{"assignment", assignment}};
  add_open_sites(json, list_key, tables);
  return json;
}

Json flows_in_tables(const sites::Instance& instance, SolutionTables& tables,
                     std::vector<std::string>& violations) {
  Json json{{"flows", Json::array()}};
  for (const auto& [site, customer, quantity] : read_deliveries(instance, tables, violations)) {
    json["flows"].push_back({{"facility", site},
                             {"customer", instance.customer_names[customer]},
                             {"quantity", quantity}});
  }
  add_open_sites(json, "facilities", tables);
  return json;
}

Json assignment_in_json(const sites::Instance& instance, const Json& solution,
                        std::vector<std::string>& violations) {
  const Json& given = solution["assignment"];
  const Json names = solution.value("customers", Json());
  const NameIndex customers(instance.customer_names, "the instance");
  const auto is_known = [&](const Json& name) { return customers.find(name_in(name)).has_value(); };
  if (!names.is_array() || !given.is_array() || std::none_of(names.begin(), names.end(), is_known))
    return given;
  if (names.size() != given.size()) {
    violations.push_back(fmt::format("{} customers are assigned, and the solution names {}",
                                     given.size(), names.size()));
  }
  std::vector<Json> assignment(instance.customers.size());
  std::vector<bool> is_named(assignment.size());
  for (std::size_t row = 0; row < std::min(names.size(), given.size()); ++row) {
    const auto customer = customers.find(name_in(names[row]), violations);
    if (!customer) continue;
    if (is_named[*customer])
      violations.push_back(fmt::format("{} is assigned twice", quote(name_in(names[row]))));
    is_named[*customer] = true;
    assignment[*customer] = given[row];
  }
  return assignment;
}

}  // namespace atta::io
