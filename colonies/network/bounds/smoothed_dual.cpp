#include "colonies/network/bounds/smoothed_dual.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <cmath>
#include <numeric>

namespace atta::network {
namespace {

/// So many temperatures above the least, a choice no longer counts.
constexpr double kFar = 14;

/// min(0, cost) made soft, and the share in which the cost is taken.
struct SoftChoice {
  SoftChoice(double cost, double heat) {
    const double distance = std::abs(cost) / heat;
    const float rest = distance < kFar ? std::exp(static_cast<float>(-distance)) : 0;
    value = std::min(cost, 0.0) - (rest > 0 ? heat * std::log(1 + rest) : 0);
    share = (cost < 0 ? 1 : rest) / (1 + rest);
  }

  double value;
  float share;
};

}  // namespace

SmoothedDual::SmoothedDual(const Program& program, const Core& core,
                           std::span<const Status> statuses, std::span<const double> given_openness,
                           double unit_cost, double temperature)
    : program_(program),
      core_(core),
      statuses_(statuses),
      given_openness_(given_openness),
      unit_cost_(unit_cost),
      temperature_(temperature),
      heat_(temperature * unit_cost),
      sequence_(core.first_order),
      prices_(core.rows.size()),
      uses_(prices_),
      shares_(core.arcs.size()),
      site_values_(statuses.size()),
      openness_(site_values_) {
  std::iota(sequence_.begin(), sequence_.end(), 0);
  for (int order = core.first_order; order < core.head_count(); ++order)
    order_weight_ +=
        core.heads[order].weight / static_cast<double>(core.head_count() - core.first_order);
}

double SmoothedDual::cost_of(int arc) const {
  double cost = core_.arcs[arc].cost;
  for (const auto& [row, coefficient] : core_.entries_of(arc)) cost += coefficient * prices_[row];
  return cost;
}

void SmoothedDual::use(int arc, double amount) {
  for (const auto& [row, coefficient] : core_.entries_of(arc)) uses_[row] += coefficient * amount;
}

double SmoothedDual::soft_minimum(int head) {
  const int first = core_.heads[head].first_arc;
  const int count = core_.heads[head + 1].first_arc - first;
  if (std::ssize(costs_) < count) costs_.resize(count);
  double least = kInfinity;
  for (int place = 0; place < count; ++place)
    least = std::min(least, costs_[place] = cost_of(first + place));
  const double heat = heat_ * core_.heads[head].weight;
  float sum = 0;
  for (int place = 0; place < count; ++place) {
    const double distance = (costs_[place] - least) / heat;
    sum += shares_[first + place] = distance == 0     ? 1
                                    : distance < kFar ? std::exp(static_cast<float>(-distance))
                                                      : 0;
  }
  if (sum <= 1) return least;
  for (int place = 0; place < count; ++place) shares_[first + place] /= sum;
  return least - heat * std::log(sum);
}

/// Soft minima round a cycle need not converge, so the nodes go by rising price, and an arc
/// against that order is left out.
void SmoothedDual::order_block(int first, int end) {
  const auto block = std::span(sequence_).subspan(first, end - first);
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const int node : block) {
      for (int arc = core_.heads[node].first_arc; arc < core_.heads[node + 1].first_arc; ++arc) {
        const auto entries = core_.entries_of(arc);
        const int tail = entries.empty() ? -1 : entries[0].row;
        const bool is_within = tail >= first && tail < end;
        if (is_within && prices_[tail] >= prices_[node]) continue;
        const double cost = is_within
                                ? std::max(cost_of(arc), std::nextafter(prices_[tail], kInfinity))
                                : cost_of(arc);
        has_changed |= cost < prices_[node];
        prices_[node] = std::min(prices_[node], cost);
      }
    }
  }
  std::ranges::sort(block, {}, [&](int node) { return std::pair(prices_[node], node); });
  std::fill(&prices_[first], &prices_[first] + block.size(), kInfinity);
}

double SmoothedDual::price_contested(int order) {
  double value = prices_[order];
  const double heat = heat_ * core_.heads[order].weight;
  for (int arc = core_.heads[order].first_arc; arc < core_.heads[order + 1].first_arc; ++arc) {
    const SoftChoice choice(cost_of(arc) - prices_[order], heat);
    shares_[arc] = choice.share;
    (core_.arcs[arc].site >= 0 ? site_values_[core_.arcs[arc].site] : value) += choice.value;
  }
  return value;
}

double SmoothedDual::heat_of_single(int single) const {
  const auto& [column, upper, weight] = core_.singles[single];
  if (column < program_.first_gate)
    return heat_ * weight * std::min(1.0, std::sqrt(order_weight_ / weight / upper));
  return temperature_ * std::max({program_.columns[column].cost, unit_cost_ * weight,
                                  0.01 * unit_cost_ * order_weight_});
}

double SmoothedDual::settle_sites() {
  const int first = core_.heads.back().first_arc;
  for (int single = 0; single < std::ssize(core_.singles); ++single) {
    const double cost = cost_of(first + single);
    const bool is_site = program_.columns[core_.singles[single].column].kind == Column::kOpen;
    const SoftChoice choice(cost, heat_of_single(single));
    site_values_[core_.arcs[first + single].site] +=
        is_site ? cost : choice.value * core_.singles[single].upper;
    shares_[first + single] = is_site ? 1 : choice.share;
  }
  double value = 0;
  for (int single = 0; single < std::ssize(core_.singles); ++single) {
    if (program_.columns[core_.singles[single].column].kind != Column::kOpen) continue;
    const int site = core_.arcs[first + single].site;
    const SoftChoice choice(site_values_[site], heat_of_single(single));
    openness_[site] = statuses_[site] == Status::kOpen ? 1
                      : decides(site)                  ? choice.share
                                                       : given_openness_[site];
    value += decides(site) ? choice.value : openness_[site] * site_values_[site];
  }
  return value;
}

/// Turns the shares into flows, from the orders back to the sources.
void SmoothedDual::trace_back() {
  const auto send = [&](int arc, double amount) {
    shares_[arc] = static_cast<float>(amount);
    if (amount > 0) use(arc, amount);
  };
  const auto openness_of = [&](int arc) {
    return core_.arcs[arc].site >= 0 ? openness_[core_.arcs[arc].site] : 1;
  };
  int arc = core_.heads.back().first_arc;
  for (const Core::Single& single : core_.singles) {
    send(arc, shares_[arc] * single.upper * openness_of(arc));
    ++arc;
  }
  for (int order = core_.first_order; order < core_.head_count(); ++order) {
    for (arc = core_.heads[order].first_arc; arc < core_.heads[order + 1].first_arc; ++arc) {
      send(arc, shares_[arc] * (order < core_.first_multiplier ? 1 : openness_of(arc)));
      uses_[order] -= shares_[arc];
    }
  }
  for (const int node : boost::adaptors::reverse(sequence_)) {
    for (arc = core_.heads[node].first_arc; arc < core_.heads[node + 1].first_arc; ++arc)
      send(arc, shares_[arc] * uses_[node]);
  }
}

double SmoothedDual::evaluate(std::span<const double> multipliers, std::span<double> gradient) {
  std::fill_n(prices_.begin(), core_.first_order, kInfinity);
  std::ranges::copy(multipliers, prices_.begin() + core_.first_multiplier);
  std::ranges::fill(uses_, 0);
  std::ranges::fill(site_values_, 0);
  int first = 0;
  const auto price_up_to = [&](int end) {
    for (; first < end; ++first) prices_[sequence_[first]] = soft_minimum(sequence_[first]);
  };
  for (const int end : core_.block_ends) {
    if (first < end) order_block(first, end);
    price_up_to(end);
  }
  price_up_to(core_.first_order);

  double value = 0;
  for (int order = core_.first_order; order < core_.head_count(); ++order)
    value += order < core_.first_multiplier ? prices_[order] = soft_minimum(order)
                                            : price_contested(order);
  value += settle_sites();
  trace_back();
  for (int row = core_.first_multiplier; row < std::ssize(core_.rows); ++row) {
    const double limit = core_.limits[row];
    if (row >= core_.head_count()) value -= prices_[row] * limit;
    gradient[row - core_.first_multiplier] = uses_[row] - limit;
  }
  return value;
}

std::vector<double> SmoothedDual::curvatures() const {
  // Flows and gates that are now 0 or whole still count for so much.
  constexpr double kIdleFlow = 1e-2;
  constexpr double kIdleGate = 2e-2;
  std::vector<double> sums(core_.rows.size(), 1e-100);
  const auto add = [&](int arc, double softness) {
    for (const auto& [row, coefficient] : core_.entries_of(arc))
      sums[row] += softness * coefficient * coefficient;
  };
  for (int head = 0; head < core_.head_count(); ++head) {
    const double weight = core_.heads[head].weight;
    const double idle = kIdleFlow * (head < core_.first_order ? order_weight_ / weight : 1);
    for (int arc = core_.heads[head].first_arc; arc < core_.heads[head + 1].first_arc; ++arc)
      add(arc, (shares_[arc] + idle) / (heat_ * weight));
    sums[head] += 1 / (heat_ * weight);
  }
  for (int single = 0; single < std::ssize(core_.singles); ++single) {
    const int arc = core_.heads.back().first_arc + single;
    const double share = shares_[arc] / core_.singles[single].upper;
    const bool is_fixed = program_.columns[core_.singles[single].column].kind == Column::kOpen &&
                          !decides(core_.arcs[arc].site);
    add(arc, (is_fixed ? 1e-4 : shares_[arc] * (1 - share) + kIdleGate) / heat_of_single(single));
  }
  return {sums.begin() + core_.first_multiplier, sums.end()};
}

}  // namespace atta::network
