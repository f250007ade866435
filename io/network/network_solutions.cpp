#include "io/network/network_solutions.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "colonies/core/error.hpp"
#include "colonies/network/model/ledger.hpp"
#include "io/lanes/lane_source.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/solution_tables.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

template <class Rows>
NameIndex index_of(const Rows& rows, const char* source) {
  return {names_of(rows), source};
}

class PlanReader {
 public:
  PlanReader(const network::Network& network, std::vector<std::string>& violations)
      : network_(network),
        instance_(network.instance()),
        violations_(violations),
        sites_(index_of(instance_.sites, "the sites")),
        customers_(index_of(instance_.customers, "the customers")),
        products_(index_of(instance_.products, "the products")),
        periods_(instance_.periods, "the periods"),
        modes_(instance_.modes, "the modes") {}

  network::Plan read(const Json& json) {
    for (const Json& flow : records_in(json, "flows", {"from", "to", "quantity"})) read_flow(flow);
    for (const Json& name : json.value("open", Json::array())) {
      if (const auto site = find(sites_, name_in(name))) plan_.open.push_back(*site);
    }
    if (!json.contains("made")) make_what_is_missing();
    for (const Json& batch :
         json.contains("made") ? records_in(json, "made", {"site", "quantity"}) : Json::array())
      read_batch(batch);
    return std::move(plan_);
  }

 private:
  static std::string text_in(const Json& record, const char* key) {
    return record.contains(key) && !record[key].is_null() ? name_in(record[key]) : "";
  }

  static std::optional<int> find_quietly(const NameIndex& names, const std::string& name) {
    const auto found = names.find(name);
    return found ? found : names.find_loosely(name);
  }
  std::optional<int> find(const NameIndex& names, const std::string& name) {
    const auto found = find_quietly(names, name);
    return found ? found : names.find(name, violations_);
  }
  /// It may be left out if the network has just one.
  std::optional<int> find(const NameIndex& names, const Json& record, const char* key) {
    const std::string name = text_in(record, key);
    if (names.names().size() == 1 && (name.empty() || names.names()[0].empty())) return 0;
    if (name.empty())
      throw InputError(fmt::format(
          "the network has several of them, so each record of the solution needs a {}", key));
    return find(names, name);
  }

  void read_flow(const Json& record) {
    const double quantity = record["quantity"].get<double>();
    const std::string to = text_in(record, "to");
    const std::string role = lower_case(text_in(record, "to_kind"));
    const auto from = find(sites_, text_in(record, "from"));
    const auto product = find(products_, record, "product");
    const auto period = find(periods_, record, "period");
    const auto mode =
        record.contains("mode") ? find(modes_, text_in(record, "mode")) : network::kAny;
    if (!from || !product || !period || !mode || quantity == 0) return;
    const auto lane_to = [&](std::optional<int> place, int first) {
      return place ? network_.lanes().find(*from, first + *place, *mode, *product, *period) : -1;
    };
    int lane = role != kAllCustomers ? lane_to(find_quietly(sites_, to), 0) : -1;
    if (lane < 0 && (role.empty() || role == kAllCustomers))
      lane = lane_to(find_quietly(customers_, to), network_.sites());
    if (lane < 0) {
      return add_new(violations_, {fmt::format("no lane from {} to {}{} carries goods{}",
                                               quote(instance_.name_of(*from)), quote(to),
                                               *mode > 0 ? " by " + instance_.modes[*mode] : "",
                                               instance_.of_product_in_period(*product, *period))});
    }
    const network::Lane& own = network_.lanes()[lane];
    for (int other = network_.lanes().rule(lane).mode + 1;
         *mode == network::kAny && other < std::ssize(instance_.modes); ++other) {
      if (network_.lanes().find(own.from, own.to, other, *product, *period) >= 0)
        throw InputError(fmt::format(
            "there are several lanes from {} to {}, so the solution's flows need a mode",
            quote(instance_.name_of(*from)), quote(to)));
    }
    plan_.flows.push_back({lane, *product, *period, quantity});
  }

  void read_batch(const Json& record) {
    const auto site = find(sites_, text_in(record, "site"));
    const auto product = find(products_, record, "product");
    const auto period = find(periods_, record, "period");
    if (!site || !product || !period || record["quantity"] == 0) return;
    if (network_.supply(*site, *product, *period) == nullptr)
      return violations_.push_back(fmt::format("{} has no supply{}", instance_.title(*site),
                                               instance_.of_product_in_period(*product, *period)));
    plan_.made.push_back({*site, *product, *period, record["quantity"].get<double>()});
  }

  /// Each round may call for components.
  void make_what_is_missing() {
    for (std::size_t before = -1; std::exchange(before, plan_.made.size()) != plan_.made.size();) {
      const network::Ledger ledger(network_, plan_);
      for (std::size_t cell = 0; cell < ledger.missing.size(); ++cell) {
        const auto [rest, period] = std::div(static_cast<int>(cell), network_.periods());
        const auto [site, product] = std::div(rest, network_.products());
        const network::Batch batch{site, product, period, ledger.missing[cell]};
        if (network::Ledger::is_possible(network_, batch)) plan_.made.push_back(batch);
      }
    }
  }

  const network::Network& network_;
  const network::Instance& instance_;
  std::vector<std::string>& violations_;
  NameIndex sites_;
  NameIndex customers_;
  NameIndex products_;
  NameIndex periods_;
  NameIndex modes_;
  network::Plan plan_;
};

TableSpec record_form(const char* name, std::vector<ColumnSpec> columns) {
  for (const char* key : {"product", "period"})
    columns.push_back(ColumnSpec{key, ColumnSpec::kText}.optional());
  columns.push_back({"quantity", ColumnSpec::kNumber, "", {"qty", "flow", "volume"}});
  for (const char* key : {"weight", "distance", "cost", "emissions"})
    columns.push_back(output_column(key));
  return {name, "", std::move(columns)};
}

Json records_of(const Table& table, const TableSpec& form) {
  Json records = Json::array();
  for (int row = 0; row < table.rows(); ++row) {
    Json record{{"quantity", table.amount(row, "quantity")}};
    for (const ColumnSpec& column : form.columns) {
      if (column.type != ColumnSpec::kText || !table.has(column.name)) continue;
      record[column.name] = !column.required && table.cell(row, column.name).empty()
                                ? ""
                                : name_at(table, row, column.name.c_str());
    }
    records.push_back(std::move(record));
  }
  return records;
}

}  // namespace

Solution network_solution_from_json(const network::Network& network, const Json& json,
                                    std::vector<std::string>& violations) {
  return {kInfinity, network::encode(PlanReader(network, violations).read(json))};
}

Json network_solution_in_tables(SolutionTables& tables) {
  const auto optional_text = [](const char* name) {
    return ColumnSpec{name, ColumnSpec::kText}.optional();
  };
  const TableSpec flows =
      record_form("flows", {sender_column("from", ""), receiver_column("to", ""),
                            optional_text("to_kind"), optional_text("mode")});
  const TableSpec made = record_form("made", {{"site", ColumnSpec::kText}});
  Json json{{"flows", records_of(tables.main({flows}), flows)}, {"open", Json::array()}};
  if (const auto table = tables.beside(made)) json["made"] = records_of(*table, made);
  for (const auto& [name, tier] : tables.open_sites()) json["open"].push_back(name);
  return json;
}

}  // namespace atta::io
