#include "colonies/trails/attraction.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/core/solution.hpp"

namespace atta {
namespace {

/// Weights use the whole exponent range, with room above for a row's sum.
constexpr double kLargestWeight = 1e32;
}  // namespace

Attraction::Attraction(Trails trails, const Heuristic& heuristic, double alpha, double beta,
                       int threads)
    : trails_(std::move(trails)),
      alpha_(alpha),
      beta_(beta),
      log_heuristic_(table().cells(), 0),
      visibility_(table().cells(), 0),
      weights_(table().cells(), 0) {
  const int width = table().width();
  parallel_rows(threads, table().rows(), width * 16, [&](int first, int last) {
    std::vector<double> logs(width);
    for (int row = first; row < last; ++row) {
      double largest = -kInfinity;
      for (int slot = 0; slot < width; ++slot) {
        logs[slot] = std::log(heuristic(row, table().target(row, slot)));
        largest = std::max(largest, logs[slot]);
      }
      for (int slot = 0; slot < width; ++slot) {
        const std::size_t cell = table().cell(row, slot);
        const bool allowed = std::isfinite(logs[slot]);
        const double relative = allowed ? logs[slot] - largest : -kInfinity;
        log_heuristic_[cell] = static_cast<float>(relative);
        visibility_[cell] =
            allowed ? flushed_weight(kLargestWeight * std::exp(beta_ * relative)) : 0;
      }
    }
  });
  refresh(threads);
}

void Attraction::refresh(int threads) {
  parallel_rows(threads, table().rows(), table().width(), [&](int first, int last) {
    for (int row = first; row < last; ++row) refresh_row(row);
  });
}

void Attraction::refresh_row(int row) {
  const auto levels = trails_.row(row);
  float largest = kLeastTrail;
  for (const float level : levels) largest = std::max(largest, level);
  const double scale = 1.0 / largest;
  const float* visibility = &visibility_[table().cell(row, 0)];
  float* weights = &weights_[table().cell(row, 0)];
  const auto fill = [&](auto power) {
    for (std::size_t slot = 0; slot < levels.size(); ++slot) {
      weights[slot] = flushed_weight(power(levels[slot] * scale) * visibility[slot]);
    }
  };
  if (alpha_ == 1) {
    fill([](double level) { return level; });
  } else if (alpha_ == 2) {
    fill([](double level) { return level * level; });
  } else {
    fill([this](double level) { return std::pow(level, alpha_); });
  }
}

int Attraction::choose_exactly(Selection rule, int row, const OpenSet& open, Random& random) const {
  return view().choose_exactly(rule, row, open, random);
}

int Attraction::choose_one(Selection rule, int row, const OpenSet& open, Random& random) const {
  Decisions one{.count = 1, .open = &open, .rows = {row}, .draws = {random.bits()}};
  choose(rule, one);
  return one.targets[0] >= 0 ? one.targets[0] : choose_exactly(rule, row, open, random);
}

AttractionView Attraction::view() const {
  return {table().rows(),    table().width(),         table().stride(),      alpha_,         beta_,
          table().targets(), trails_.levels().data(), log_heuristic_.data(), weights_.data()};
}

}  // namespace atta
