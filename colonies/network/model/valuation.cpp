#include "colonies/network/model/valuation.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/network/model/ledger.hpp"
#include "colonies/network/model/orders.hpp"

namespace atta::network {
namespace {

/// Tighter than the audit's, so that a feasible valuation gives a feasible plan.
constexpr double kRowTolerance = kRounding / 5;

void merge_values(std::vector<Valuation::Value>& values) {
  std::ranges::stable_sort(values, {}, &Valuation::Value::column);
  auto kept = values.begin();
  for (auto first = values.begin(); first != values.end();) {
    Valuation::Value sum{first->column};
    double size = 0;
    for (; first != values.end() && first->column == sum.column; ++first) {
      sum.value += first->value;
      size += std::abs(first->value);
    }
    if (std::abs(sum.value) > 1e-11 * size) *kept++ = sum;
  }
  values.erase(kept, values.end());
}

/// A whole number where only rounding parts it from one.
double tidy(double quantity) {
  const double whole = std::round(quantity);
  return std::abs(quantity - whole) <= 1e-11 * whole ? whole : quantity;
}

}  // namespace

double Valuation::operator[](int column) const {
  const auto found = std::ranges::lower_bound(values, column, {}, &Value::column);
  return found != values.end() && found->column == column ? found->value : 0;
}

Valuation with_sites(const Program& program, std::span<const Status> statuses) {
  Valuation sites;
  for (int site = 0; site < std::ssize(statuses); ++site) {
    if (statuses[site] == Status::kOpen) sites.values.push_back({program.open_column(site), 1});
  }
  return sites;
}

std::vector<double> activities(const Program& program, std::span<const Valuation::Value> values) {
  std::vector<double> sums(program.rows.size());
  for (const Valuation::Value& own : values)
    program.for_each_entry(
        own.column, [&](int row, double coefficient) { sums[row] += coefficient * own.value; });
  return sums;
}

Valuation make_valuation(const Program& program, std::vector<Valuation::Value> values) {
  std::erase_if(values, [&](const Valuation::Value& own) {
    return program.columns[own.column].kind > Column::kOpen;
  });
  merge_values(values);
  std::vector<double> sums(program.rows.size());
  std::vector<double> sizes(sums);
  std::vector<int> gates;
  const auto add = [&](const Valuation::Value& own) {
    program.for_each_entry(own.column, [&](int row, double coefficient) {
      sums[row] += coefficient * own.value;
      sizes[row] += std::abs(coefficient * own.value);
    });
  };
  for (const Valuation::Value& own : values) add(own);
  for (std::size_t row = 0; row < sums.size(); ++row) {
    const int gate = program.rows[row].gate;
    if (sums[row] > 0 && gate >= 0 && program.columns[gate].kind != Column::kOpen)
      gates.push_back(gate);
  }
  std::ranges::sort(gates);
  gates.erase(std::unique(gates.begin(), gates.end()), gates.end());
  for (const int gate : gates) {
    double needed = 1;
    for (const auto& [row, coefficient] : program.entries_of(gate)) {
      if (coefficient < 0)
        needed = std::max(needed, std::ceil(sums[row] / -coefficient * (1 - kRounding / 20)));
    }
    add(values.emplace_back(Valuation::Value{gate, std::min(needed, program.columns[gate].upper)}));
  }

  Valuation valuation{0, std::move(values)};
  for (const auto& [column, value] : valuation.values) {
    const Column& own = program.columns[column];
    const bool fits = value > 0 && value <= own.upper * (1 + kRowTolerance) &&
                      (!own.is_whole() || value == std::round(value));
    valuation.cost += fits ? value * own.cost : kInfinity;
  }
  for (std::size_t row = 0; row < sums.size(); ++row) {
    const double excess = sums[row] - program.rows[row].limit;
    if ((program.rows[row].is_equation() ? std::abs(excess) : excess) > kRowTolerance * sizes[row])
      valuation.cost = kInfinity;
  }
  return valuation;
}

OpenFlags open_sites(const Network& network, const Program& program, const Valuation& valuation) {
  OpenFlags open(network.sites());
  for (int site = 0; site < network.sites(); ++site)
    open[site] = valuation[program.open_column(site)] > 0 ? 1 : 0;
  return open;
}

Plan to_plan(const Network& network, const Program& program, const Valuation& valuation) {
  const Lanes& lanes = network.lanes();
  Plan plan;
  for (const auto& [column, value] : valuation.values) {
    const Column& own = program.columns[column];
    if (own.kind == Column::kOpen) plan.open.push_back(own.site);
    if (own.kind == Column::kMake)
      plan.made.push_back({own.site, own.product, own.period, tidy(value)});
    if (own.kind == Column::kTransfer)
      plan.flows.push_back({own.lane, own.product, own.period, tidy(value)});
    if (own.kind != Column::kDelivery && own.kind != Column::kBundle) continue;
    for (int index = program.rows[own.head].subject;
         index < std::ssize(network.needs()) && program.order_of_need[index] == own.head; ++index) {
      const Need& need = network.needs()[index];
      int lane = own.lane;
      // Each need of a bundle has one lane from its site, which may be another than the first's.
      while (lane > 0 && own.kind == Column::kBundle && lanes[lane - 1].from == own.site &&
             lanes[lane - 1].to == lanes[lane].to)
        --lane;
      while (!can_bring(network, lane, need)) ++lane;
      plan.flows.push_back({lane, need.product, need.period - lanes.rule(lane).lead_time,
                            tidy(value * need.quantity)});
    }
  }
  return plan;
}

Valuation to_valuation(const Network& network, const Program& program, const Plan& plan) {
  const Ledger ledger(network, plan);
  std::map<std::array<int, 3>, double> flows;
  std::vector<bool> is_used(network.lanes().size());
  std::vector<double> dispatched(network.cells());
  for (const Flow& flow : plan.flows) {
    if (!Ledger::is_possible(network, flow)) continue;
    flows[{flow.lane, flow.product, flow.period}] += flow.quantity;
    is_used[flow.lane] = true;
    const Lane& lane = network.lanes()[flow.lane];
    if (lane.to >= network.sites())
      dispatched[network.cell(lane.from, flow.product, flow.period)] += flow.quantity;
  }
  const auto value_of = [&](const Column& own) -> double {
    const auto flow = [&](int product, int period) {
      const auto found = is_used[own.lane] ? flows.find({own.lane, product, period}) : flows.end();
      return found != flows.end() ? found->second : 0;
    };
    const int need = own.is_share() ? program.rows[own.head].subject : -1;
    switch (own.kind) {
      case Column::kOpen:
        return ledger.open[own.site];
      case Column::kInitialStock:
        return ledger.open[own.site] * own.upper;
      case Column::kMake:
        return ledger.made[network.cell(own.site, own.product, own.period)];
      case Column::kStock:
        return ledger.stock[network.cell(own.site, own.product, own.period)];
      case Column::kDispatch:
        return dispatched[network.cell(own.site, own.product, own.period)];
      case Column::kTransfer:
        return flow(own.product, own.period);
      case Column::kDelivery:
        return flow(own.product, own.period) / network.needs()[need].quantity;
      case Column::kUnmet:
        return ledger.unmet(network, need) / network.needs()[need].quantity;
      case Column::kBundle: {
        const Need& first = network.needs()[need];
        return flow(first.product, first.period - network.lanes().rule(own.lane).lead_time) > 0 ? 1
                                                                                                : 0;
      }
      default:
        return 0;
    }
  };
  std::vector<Valuation::Value> values;
  for (int column = 0; column < program.size(); ++column) {
    if (const double value = value_of(program.columns[column]); value > 0)
      values.push_back({column, value});
  }
  return make_valuation(program, std::move(values));
}

}  // namespace atta::network
