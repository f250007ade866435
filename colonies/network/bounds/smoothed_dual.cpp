#include "colonies/network/bounds/smoothed_dual.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <cmath>
#include <numeric>

#include "colonies/core/random.hpp"
#include "colonies/network/bounds/dual_kernels.hpp"
#include "colonies/network/bounds/scalar_arithmetic.hpp"
#include "colonies/network/tuning.hpp"

#define ATTA_TARGET one_ant
#include "colonies/network/bounds/dual_steps.hpp"
#undef ATTA_TARGET

namespace atta::network {

/// See DualSteps. A share becomes the arc's flow.
struct OneAnt : ScalarArithmetic<double> {
  double* prices;
  double* uses;
  double* shares;

  double price(int row) const { return prices[row]; }
  double share(int arc) const { return shares[arc]; }
  void add_use(int row, double value) const { uses[row] += value; }
  void set_share(int arc, double value) const { shares[arc] = value; }
  void note_flow(int arc, double flow) const { shares[arc] = flow; }
};

struct SmoothedDual::Steps : one_ant::DualSteps<OneAnt> {};

SmoothedDual::SmoothedDual(const Core& core, std::span<const Status> statuses,
                           std::span<const double> given_openness)
    : core_(core),
      statuses_(statuses),
      given_openness_(given_openness),
      sequence_(core.first_order),
      prices_(core.row_count()),
      uses_(prices_),
      shares_(core.arcs.size()),
      site_values_(statuses.size()),
      openness_(site_values_),
      is_divided_(core.head_count()),
      divided_(core) {
  for (const Core::Division& division : core.divisions) is_divided_[division.head] = true;
  std::iota(sequence_.begin(), sequence_.end(), 0);
}

/// Soft minima round a cycle need not converge, so the nodes go by rising price, and an arc
/// against that order is left out.
void SmoothedDual::order_block(const Steps& steps, int first, int end) {
  const auto block = std::span(sequence_).subspan(first, end - first);
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const int node : block) {
      for (int arc = core_.heads[node].first_arc; arc < core_.heads[node + 1].first_arc; ++arc) {
        const auto entries = core_.entries_of(arc);
        const int tail = entries.empty() ? -1 : entries[0].row;
        const bool is_within = tail >= first && tail < end;
        if (is_within && prices_[tail] >= prices_[node]) continue;
        const double cost =
            is_within ? std::max(steps.cost_of(arc), std::nextafter(prices_[tail], kInfinity))
                      : steps.cost_of(arc);
        has_changed |= cost < prices_[node];
        prices_[node] = std::min(prices_[node], cost);
      }
    }
  }
  std::ranges::sort(block, {}, [&](int node) { return std::pair(prices_[node], node); });
  std::fill(&prices_[first], &prices_[first] + block.size(), kBarred);
}

double SmoothedDual::price_contested(const Steps& steps, int order) {
  const int first = core_.heads[order].first_arc;
  const int count = core_.heads[order + 1].first_arc - first;
  const double heat = core_.heads[order].heat;
  const double coldness = 1 / heat;
  if (std::ssize(costs_) < count + kMostLanes)
    costs_ = minima_ = std::vector<float>(count + kMostLanes);
  for (int place = 0; place < count; ++place)
    costs_[place] = static_cast<float>(
        std::min<double>((steps.cost_of(first + place) - prices_[order]) * coldness, kBarred));
  choose_softly(costs_.data(), minima_.data(), count);
  double value = prices_[order];
  for (int place = 0; place < count; ++place) {
    const int site = core_.arcs[first + place].site;
    shares_[first + place] = costs_[place];
    (site >= 0 ? site_values_[site] : value) += heat * minima_[place];
  }
  return value;
}

void SmoothedDual::price_divided(const Steps& steps) {
  if (core_.divisions.empty()) return;
  for (const Core::Division& own : core_.divisions) {
    for (int arc = core_.heads[own.head].first_arc; arc < core_.heads[own.head + 1].first_arc;
         ++arc)
      shares_[arc] = steps.cost_of(arc);
  }
  divided_.price(prices_, shares_, site_values_);
}

/// The needs have the multipliers, and that of their order stands still.
void SmoothedDual::trace_divided(const Steps& steps) {
  if (core_.divisions.empty()) return;
  divided_.trace(openness_, shares_, uses_);
  for (const Core::Division& own : core_.divisions) {
    steps.trace(own.head, 1);
    uses_[own.head] = core_.limits[own.head];
  }
}

double SmoothedDual::settle_sites(const Steps& steps) {
  const int first = core_.heads.back().first_arc;
  for (int arc = first; const auto& [upper, heat, is_site] : core_.singles) {
    const double cost = steps.cost_of(arc);
    shares_[arc] = 1;
    site_values_[core_.arcs[arc].site] +=
        is_site ? cost : Steps::soft_choice(cost, heat, shares_[arc]) * upper;
    ++arc;
  }
  double value = 0;
  for (int single = 0; single < std::ssize(core_.singles); ++single) {
    if (!core_.singles[single].is_site) continue;
    const int site = core_.arcs[first + single].site;
    if (decides(site)) {
      value += Steps::soft_choice(site_values_[site], core_.singles[single].heat, openness_[site]);
    } else {
      openness_[site] = statuses_[site] == Status::kOpen ? 1 : given_openness_[site];
      value += openness_[site] * site_values_[site];
    }
  }
  return value;
}

/// Turns the shares into flows, from the orders back to the sources.
void SmoothedDual::trace_back(const Steps& steps) {
  const auto openness_of = [&](int arc) {
    return core_.arcs[arc].site >= 0 ? openness_[core_.arcs[arc].site] : 1;
  };
  int arc = core_.heads.back().first_arc;
  for (const CoreView::Single& single : core_.singles) {
    steps.send(arc, shares_[arc] * single.upper * openness_of(arc));
    ++arc;
  }
  for (int order = core_.first_order; order < core_.head_count(); ++order) {
    if (is_divided_[order]) continue;
    for (arc = core_.heads[order].first_arc; arc < core_.heads[order + 1].first_arc; ++arc) {
      steps.send(arc, shares_[arc] * (order < core_.first_multiplier ? 1 : openness_of(arc)));
      uses_[order] -= shares_[arc];
    }
  }
  trace_divided(steps);
  trace_tiles(steps.core, uses_.data());
  for (const int node : boost::adaptors::reverse(sequence_)) steps.trace(node, uses_[node]);
}

double SmoothedDual::evaluate(std::span<const double> multipliers, std::span<double> gradient) {
  const Steps steps{{core_.view(), {{}, prices_.data(), uses_.data(), shares_.data()}}};
  std::fill_n(prices_.begin(), core_.first_order, kBarred);
  std::ranges::copy(multipliers, prices_.begin() + core_.first_multiplier);
  std::ranges::fill(uses_, 0);
  std::ranges::fill(site_values_, 0);
  int first = 0;
  const auto price_up_to = [&](int end) {
    for (; first < end; ++first) prices_[sequence_[first]] = steps.soft_minimum(sequence_[first]);
  };
  for (const int end : core_.block_ends) {
    if (first < end) order_block(steps, first, end);
    price_up_to(end);
  }
  price_up_to(core_.first_order);
  price_tiles(steps.core, prices_.data());

  double value = 0;
  for (int order = core_.first_order; order < core_.head_count(); ++order) {
    if (is_divided_[order]) continue;
    value += order < core_.first_multiplier ? prices_[order] = steps.soft_minimum(order)
                                            : price_contested(steps, order);
  }
  price_divided(steps);
  value += settle_sites(steps);
  trace_back(steps);
  for (int row = core_.first_multiplier; row < std::ssize(core_.rows); ++row) {
    const double limit = core_.limits[row];
    if (row >= core_.head_count()) value -= prices_[row] * limit;
    gradient[row - core_.first_multiplier] = uses_[row] - limit;
  }
  return value;
}

/// As if every flow were about to change its way.
std::vector<double> SmoothedDual::steepest_curvatures() const {
  // Flows and gates that are now 0 or whole still count for so much.
  constexpr double kIdleFlow = 1e-2;
  constexpr double kIdleGate = 2e-2;
  std::vector<double> sums(core_.row_count(), 1e-100);
  const auto add = [&](int arc, double softness) {
    for (const auto& [row, coefficient] : core_.entries_of(arc))
      sums[row] += softness * coefficient * coefficient;
  };
  for (int head = 0; head < core_.head_count(); ++head) {
    const double heat = core_.heads[head].heat;
    const double idle = kIdleFlow * (head < core_.first_order ? core_.order_heat / heat : 1);
    for (int arc = core_.heads[head].first_arc; arc < core_.heads[head + 1].first_arc; ++arc)
      add(arc, (shares_[arc] + idle) / heat);
    sums[head] += 1 / heat;
  }
  for (const Core::Division& own : core_.divisions) {
    for (int row = own.first_need_row; const double share : own.needs.shares)
      sums[row++] += (share > 0 ? share : 1) / core_.heads[own.head].heat;
  }
  for (int arc = core_.heads.back().first_arc; const auto& [upper, heat, is_site] : core_.singles) {
    const bool is_fixed = is_site && !decides(core_.arcs[arc].site);
    add(arc, (is_fixed ? 1e-4 : shares_[arc] * (1 - shares_[arc] / upper) + kIdleGate) / heat);
    ++arc;
  }
  return {sums.begin() + core_.first_multiplier, sums.begin() + std::ssize(core_.rows)};
}

// By finite differences along random signs (Hutchinson 1989). A multiplier also acts through the
// prices of all the nodes behind its arcs, which no sum over its own arcs would see.
std::vector<double> SmoothedDual::curvatures(std::span<const double> multipliers,
                                             std::span<const double> gradient, int probes) {
  std::vector<double> sums = steepest_curvatures();
  // Whatever is about to open has no curvature yet, and then a steep one.
  if (probes == 0 || core_.first_multiplier < core_.head_count() || !core_.block_ends.empty() ||
      core_.has_gates)
    return sums;
  const double energy = core_.order_heat * (core_.head_count() - core_.first_order) /
                        static_cast<double>(sums.size());
  std::vector<double> steps;
  for (double& sum : sums) {
    steps.push_back(std::sqrt(std::min(energy / sum, 1e30)) + 1e-100);
    sum *= RelaxationTuning::kLeastCurvature;
  }
  std::vector<double> point(sums.size());
  std::vector<double> slopes(sums.size());
  Random random;
  for (int probe = 0; probe < probes; ++probe) {
    for (std::size_t index = 0; index < sums.size(); ++index)
      point[index] = multipliers[index] + (random.below(2) == 0 ? steps[index] : -steps[index]);
    evaluate(point, slopes);
    for (std::size_t index = 0; index < sums.size(); ++index)
      sums[index] += std::abs(gradient[index] - slopes[index]) / steps[index] / probes;
  }
  return sums;
}

}  // namespace atta::network
