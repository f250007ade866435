#include "io/mean_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/problem_kind.hpp"
#include "io/sheets/data_sheet.hpp"

namespace atta::io {
namespace {

/// The first value, or the weighted mean of those that are real numbers. No limit outweighs any.
class MeanValue {
 public:
  void add(const Value& value, double weight) {
    if (!first_) first_ = value;
    const double* number = std::get_if<double>(&value);
    if (number == nullptr) return;
    sum_ += weight * *number;
    weight_ += weight;
    differs_ = differs_ || value != *first_;
  }

  Value mean(bool counts_absence_as_zero = false) const {
    if (!first_) return "";
    if (weight_ == 0) return *first_;
    if (counts_absence_as_zero && weight_ < 1 - 1e-9) return sum_;
    return differs_ ? sum_ / weight_ : *first_;
  }

 private:
  std::optional<Value> first_;
  double sum_ = 0;
  double weight_ = 0;
  bool differs_ = false;
};

class MeanTable {
 public:
  void add(const DataTable& table, double weight) {
    static const std::set<std::string> kKeys{"name",     "stage",     "from",     "to",
                                             "facility", "warehouse", "customer", "site",
                                             "product",  "component", "period",   "mode"};
    std::map<std::string, int> repeats;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const auto value_of = [&](const DataTable::Column& column) {
        return std::visit([&](const auto& values) { return Value(values[row]); }, column.values);
      };
      std::string key;
      for (const auto& column : table.columns)
        key += kKeys.contains(column.name) ? to_text(value_of(column)) + '\n' : "";
      key += std::to_string(repeats[key]++);
      const std::size_t place = rows_.try_emplace(key, rows_.size()).first->second;
      for (const auto& column : table.columns) {
        std::vector<MeanValue>& cells = columns_[column.name];
        cells.resize(std::max(cells.size(), place + 1));
        cells[place].add(value_of(column), weight);
      }
    }
  }

  DataTable mean(const std::string& title) {
    DataTable table;
    for (auto& [name, cells] : columns_) {
      cells.resize(rows_.size());
      const bool is_demand =
          name == "demand" || name == "demand_sd" || (title == "demand" && name == "quantity");
      table.add(name, cells, [&](const MeanValue& cell) { return to_text(cell.mean(is_demand)); });
    }
    return table;
  }

 private:
  std::map<std::string, std::size_t> rows_;
  std::map<std::string, std::vector<MeanValue>> columns_;
};

/// With a benchmark's matrix of costs as lanes.
std::vector<DataTable> plain_tables(const Model& model) {
  std::vector<DataTable> tables = model.instance_tables();
  if (tables.back().name != "matrix") return tables;
  std::vector<std::string> sites;
  std::vector<std::string> customers;
  for (const std::string& site : tables[0].values<std::string>("name")) {
    const auto& names = tables[1].values<std::string>("name");
    sites.insert(sites.end(), names.size(), site);
    customers.insert(customers.end(), names.begin(), names.end());
  }
  tables.back() = {"lanes",
                   {{"facility", sites},
                    {"customer", customers},
                    {"cost", tables.back().values<double>("cost")}}};
  return tables;
}

}  // namespace

std::unique_ptr<Model> mean_model(std::vector<std::pair<double, const Model*>> scenarios) {
  std::ranges::stable_sort(scenarios, std::greater(), [](const auto& own) { return own.first; });
  std::map<std::string, MeanTable> tables;
  std::map<std::string, MeanValue> values;
  for (const auto& [probability, model] : scenarios) {
    for (const DataTable& table : plain_tables(*model)) tables[table.name].add(table, probability);
    for (const auto& [key, value] : model->parameters()) values[key].add(value, probability);
  }
  Attributes parameters{{"decimal", "."}};
  for (const auto& [key, value] : values) parameters.emplace_back(key, value.mean());
  std::vector<Sheet> sheets{
      as_sheet("problem", problem_table(scenarios[0].second->problem().kind(), parameters))};
  for (auto& [name, table] : tables) sheets.push_back(as_sheet(name, table.mean(name)));
  return read_model("the average scenario", std::move(sheets));
}

}  // namespace atta::io
