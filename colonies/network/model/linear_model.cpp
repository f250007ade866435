#include "colonies/network/model/linear_model.hpp"

#include <fmt/format.h>

#include <array>

namespace atta::network {
namespace {

constexpr std::array kColumnNames{"make",    "initial", "stock", "move", "dispatch",
                                  "deliver", "serve",   "unmet", "open", "setup",
                                  "use",     "trucks",  "source"};
constexpr std::array kRowNames{"balance",       "dispatched",    "order",    "need",
                               "initial_stock", "capacity",      "min_load", "handling",
                               "supply",        "make_capacity", "storage",  "min_stock",
                               "lane_capacity", "min_flow",      "quota",    "group",
                               "min_open",      "max_open",      "link",     "sourcing"};
static_assert(kColumnNames.size() == Column::kSource + 1 && kRowNames.size() == Row::kSourcing + 1);

/// Such as move_3_8_m1_p2_t4, with places, modes, products and periods numbered from 1.
std::string name_of(const Network& network, const Program& program, int index) {
  const Column& column = program.columns[index];
  std::string name = kColumnNames[column.kind];
  const auto append = [&](const char* mark, int number) {
    if (number >= 0) name += fmt::format("_{}{}", mark, number + 1);
  };
  append("", column.site);
  if (column.is_share())
    append("", network.sites() + network.needs()[program.rows[column.head].subject].customer);
  if (column.lane >= 0 && !column.is_share()) append("", network.lanes()[column.lane].to);
  if (column.lane >= 0) append("r", network.lanes()[column.lane].rule);
  append("p", column.product);
  append("t", column.period);
  if (column.kind == Column::kSource) append("n", index - program.first_gate);
  return name;
}

void add_comments(const Instance& instance, lp::LinearModel& model) {
  model.comment(
      "A name has the places, then r and the row of the lanes, p and the product, and t and the "
      "period");
  model.comment(
      "make, stock, move and dispatch are quantities; deliver, serve and unmet are shares of a "
      "demand");
  for (int place = 0; place < instance.place_count(); ++place)
    model.comment(fmt::format("place {}: {}", place + 1, instance.title(place)));
  for (int product = 0; product < instance.product_count(); ++product)
    model.comment(fmt::format("product {}: {}", product + 1, instance.products[product].name));
  for (int period = 0; period < instance.period_count(); ++period)
    model.comment(fmt::format("period {}: {}", period + 1, instance.periods[period]));
}

}  // namespace

lp::LinearModel linear_model_of(const Network& network, const Program& program) {
  lp::LinearModel model;
  add_comments(network.instance(), model);
  std::vector<lp::Sum> sums(program.rows.size());
  for (int index = 0; index < program.size(); ++index) {
    const Column& own = program.columns[index];
    const bool is_open =
        own.kind == Column::kOpen && network.tier().sites[own.site].status == Status::kOpen;
    model.add({name_of(network, program, index), own.cost, own.is_whole(), is_open ? 1.0 : 0.0,
               own.upper});
    program.for_each_entry(index, [&](int row, double coefficient) {
      sums[row].push_back({coefficient, index});
    });
  }
  for (std::size_t index = 0; index < sums.size(); ++index) {
    const Row& row = program.rows[index];
    model.require(fmt::format("{}_{}", kRowNames[row.kind], index + 1),
                  std::exchange(sums[index], {}),
                  row.is_equation() ? lp::Relation::kEqual : lp::Relation::kAtMost, row.limit);
  }
  for (int index = 0; index < program.first_gate; ++index) {
    const Column& own = program.columns[index];
    if (own.is_share() && own.site >= 0 && network.tier().sites[own.site].status == Status::kFree)
      model.require(fmt::format("needs_site_{}", index + 1),
                    {{1, index}, {-1, program.open_column(own.site)}}, lp::Relation::kAtMost, 0);
  }
  return model;
}

}  // namespace atta::network
