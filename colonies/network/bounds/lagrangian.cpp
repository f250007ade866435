#include "colonies/network/bounds/lagrangian.hpp"

#include <algorithm>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <cmath>

#include "colonies/network/bounds/dual_kernels.hpp"

namespace atta::network {
namespace {

/// Of Bellman and Ford's method in a block. A negative cycle would go on for ever.
constexpr int kMostSweeps = 30;
/// Stands for an infinite price in a dense product, where 0 times it must be 0.
constexpr double kUnreachable = 1e200;

class ExactPass {
 public:
  ExactPass(const Program& program, std::span<const Status> statuses, std::vector<double>& prices,
            Lagrangian& result)
      : program_(program), statuses_(statuses), prices_(prices), result_(result) {}

  void run() {
    result_.site_values.assign(statuses_.size(), 0);
    result_.regrets.resize(program_.heads.empty() ? 0 : program_.heads.back().end);
    result_.is_contested.assign(program_.heads.size() - program_.first_order, false);
    std::fill_n(prices_.begin(), program_.first_order, kInfinity);
    int first = 0;
    for (const int end : program_.block_ends) price_block(std::exchange(first, end), end);
    for (int node = first; node < program_.first_order; ++node) price_node(node);
    first_dispatch_ = first;
    for (int node = first; node < program_.first_order && !program_.baskets.empty(); ++node)
      dispatch_prices_.push_back(std::min(prices_[node], kUnreachable));
    result_.least_costs.clear();
    for (int order = program_.first_order; order < std::ssize(program_.heads); ++order)
      program_.first_need_row(order) < 0 ? price_order(order) : price_needs(order);
    for (std::size_t row = program_.heads.size(); row < program_.rows.size(); ++row)
      add(-prices_[row] * result_.tolls.limit_of(program_, row));
    for (int column = static_cast<int>(result_.regrets.size()); column < program_.size(); ++column)
      price_alone(column);
    for (std::size_t site = 0; site < statuses_.size(); ++site) {
      const double value = result_.site_values[site];
      if (statuses_[site] == Status::kOpen) add(value);
      if (statuses_[site] == Status::kFree)
        add(result_.openness.empty() ? std::min(value, 0.0) : value * result_.openness[site]);
    }
    result_.value = sum_ == kInfinity ? kInfinity : sum_ - 1e-12 * size_;
  }

 private:
  void add(double term) {
    sum_ += term;
    size_ += std::abs(term);
  }
  bool is_closed(int site) const { return site >= 0 && statuses_[site] == Status::kClosed; }

  double basket_cost(const Column& arc) const {
    if (arc.basket_row < 0) return 0;
    const double cost =
        dot(program_.basket_of(arc.head), &dispatch_prices_[arc.basket_row - first_dispatch_]);
    return cost < std::sqrt(kUnreachable) ? cost : kInfinity;
  }

  /// Fills `costs_`, and returns the least.
  double cost_arcs(const Program::Head& head) {
    costs_.assign(head.end - head.first, kInfinity);
    const Row& row = program_.rows[head.row];
    if (row.kind != Row::kOrder && is_closed(row.subject)) return kInfinity;
    double least = kInfinity;
    for (int arc = head.first; arc < head.end; ++arc) {
      if (is_closed(program_.column_sites[arc])) continue;
      costs_[arc - head.first] = priced_cost(program_, arc, prices_) +
                                 result_.tolls.on_arc(program_, arc) +
                                 basket_cost(program_.columns[arc]);
      least = std::min(least, costs_[arc - head.first]);
    }
    return least;
  }

  void note_regrets(const Program::Head& head, double least) {
    const double weight = head.first < head.end ? program_.columns[head.first].weight : 1;
    for (int arc = head.first; arc < head.end; ++arc)
      result_.regrets[arc] = static_cast<float>(costs_[arc - head.first] < kInfinity
                                                    ? (costs_[arc - head.first] - least) / weight
                                                    : kInfinity);
  }

  void price_node(int node) {
    note_regrets(program_.heads[node], prices_[node] = cost_arcs(program_.heads[node]));
  }

  void price_block(int first, int end) {
    if (!program_.is_cyclic) {
      for (int node = first; node < end; ++node) price_node(node);
      return;
    }
    bool has_changed = true;
    for (int sweep = 0; has_changed && (sweep < kMostSweeps || reached_ > 0); ++sweep) {
      has_changed = false;
      reached_ = 0;
      for (int node = first; node < end; ++node) {
        const double before = prices_[node];
        price_node(node);
        has_changed |= prices_[node] < before;
        reached_ += before == kInfinity && prices_[node] < kInfinity ? 1 : 0;
      }
    }
    for (int node = first; node < end; ++node) {
      if (has_changed || prices_[node] == kInfinity) add_circulation(program_.heads[node]);
    }
  }

  /// Arcs on a cycle may be cheaper than their ends' prices say, also where no source reaches them.
  void add_circulation(const Program::Head& head) {
    for (int arc = head.first; arc < head.end && !is_closed(program_.rows[head.row].subject);
         ++arc) {
      const Column& own = program_.columns[arc];
      if (own.kind != Column::kTransfer || is_closed(own.site)) continue;
      double cost = own.cost - prices_[head.row];
      if (prices_[head.row] == kInfinity) cost = own.cost;
      for (const auto& [row, coefficient] : program_.entries_of(arc)) {
        if (prices_[head.row] < kInfinity || !program_.rows[row].is_node())
          cost += coefficient * prices_[row];
      }
      if (cost < 0) add(cost * own.upper);
    }
  }

  void price_order(int order) {
    const Program::Head& head = program_.heads[order];
    const double least = result_.least_costs.emplace_back(cost_arcs(head));
    note_regrets(head, least);
    const auto is_free = [&](int arc) {
      return costs_[arc - head.first] < kInfinity && program_.columns[arc].site >= 0 &&
             statuses_[program_.columns[arc].site] == Status::kFree;
    };
    const bool is_contested = boost::algorithm::any_of(indices(head.first, head.end), is_free);
    result_.is_contested[order - program_.first_order] = is_contested;
    if (!is_contested || !(prices_[order] < kInfinity) || prices_[order] < least)
      prices_[order] = least;
    add(prices_[order]);
    for (int arc = head.first; arc < head.end && is_contested; ++arc) {
      const double loss = costs_[arc - head.first] - prices_[order];
      if (loss < 0)
        program_.columns[arc].site >= 0
            ? void(result_.site_values[program_.columns[arc].site] += loss)
            : add(loss);
    }
  }

  /// Of a divisible bundle. An arc's regret is that of the need which it suits best.
  void price_needs(int order) {
    const Program::Head& head = program_.heads[order];
    const NeedTable table(program_, order);
    const int cells = static_cast<int>(table.shares.size());
    double* multipliers = &prices_[program_.first_need_row(order)];
    const auto costs_by = [&](int arc) {
      return [lane = priced_cost(program_, arc, prices_), scales = table.scales.data(),
              goods = &dispatch_prices_[program_.columns[arc].basket_row - first_dispatch_]](
                 int cell) { return lane + scales[cell] * goods[cell]; };
    };
    costs_.assign(cells, kInfinity);
    for (int arc = head.first; arc < head.end; ++arc) {
      if (is_closed(program_.column_sites[arc])) continue;
      const auto cost_of = costs_by(arc);
      for (int cell = 0; cell < cells; ++cell) costs_[cell] = std::min(costs_[cell], cost_of(cell));
    }
    double least = 0;
    for (int cell = 0; cell < cells; ++cell) {
      multipliers[cell] = table.shares[cell] > 0 ? std::max(multipliers[cell], costs_[cell]) : 0;
      least += table.shares[cell] > 0 ? table.shares[cell] * costs_[cell] : 0;
      costs_[cell] = table.shares[cell] > 0 ? multipliers[cell] : -kUnreachable;
    }
    if (!(least < std::sqrt(kUnreachable))) add(least = kInfinity);
    prices_[order] = result_.least_costs.emplace_back(least);
    result_.is_contested[order - program_.first_order] = true;
    for (int arc = head.first; arc < head.end; ++arc) {
      result_.regrets[arc] = std::numeric_limits<float>::infinity();
      if (least == kInfinity || is_closed(program_.column_sites[arc])) continue;
      const auto cost_of = costs_by(arc);
      double loss = 0;
      double regret = kInfinity;
#pragma omp simd reduction(+ : loss) reduction(min : regret)
      for (int cell = 0; cell < cells; ++cell) {
        const double excess = cost_of(cell) - costs_[cell];
        loss += table.shares[cell] * (excess < 0 ? excess : 0);
        regret = excess < regret ? excess : regret;
      }
      result_.site_values[program_.column_sites[arc]] += loss;
      if (regret < std::sqrt(kUnreachable))
        result_.regrets[arc] =
            static_cast<float>(std::max(regret, 0.0) / program_.columns[arc].weight);
    }
  }

  /// A gate, or the stock after the last period.
  void price_alone(int column) {
    const Column& own = program_.columns[column];
    if (is_closed(own.site)) return;
    const double cost = priced_cost(program_, column, prices_);
    if (own.kind == Column::kOpen || cost < 0)
      result_.site_values[own.site] += own.kind == Column::kOpen ? cost : cost * own.upper;
  }

  const Program& program_;
  std::span<const Status> statuses_;
  std::vector<double>& prices_;
  Lagrangian& result_;
  std::vector<double> costs_;
  int first_dispatch_ = 0;
  std::vector<double> dispatch_prices_;
  int reached_ = 0;  ///< the nodes that the last sweep gave a first price
  double sum_ = 0;
  double size_ = 0;
};

}  // namespace

NeedTable::NeedTable(const Program& program, int order) {
  for (int row = program.first_need_row(order); const double quantity : program.basket_of(order)) {
    shares.push_back(-program.rows[row++].limit);
    scales.push_back(quantity > 0 ? quantity / shares.back() : 0);
  }
}

void Lagrangian::evaluate(const Program& program, std::span<const Status> statuses,
                          std::vector<double>& prices) {
  ExactPass(program, statuses, prices, *this).run();
}

}  // namespace atta::network
