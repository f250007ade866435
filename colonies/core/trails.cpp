#include "colonies/core/trails.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "colonies/core/parallel.hpp"

namespace atta {
namespace {

double sum_of(std::span<const float> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

void Trails::evaporate(double persistence, float low, float high, int threads) {
  const auto kept = static_cast<float>(persistence);
  parallel_rows(threads, table_.rows(), table_.stride() / 8, [=, this](int first, int last) {
    for (std::size_t cell = table_.cell(first, 0); cell < table_.cell(last, 0); ++cell) {
      levels_[cell] = std::min(std::max(levels_[cell] * kept, low), high);
    }
  });
}

void Trails::imitate(std::span<const std::int32_t> users, const Imitation& rule, int threads) {
  parallel_rows(threads, table_.rows(), table_.stride() / 8, [=, this](int first, int last) {
    for (std::size_t cell = table_.cell(first, 0); cell < table_.cell(last, 0); ++cell) {
      levels_[cell] = rule(levels_[cell], users[cell]);
    }
  });
}

TrailShares Trails::shares() const {
  TrailShares result{table_.rows(), table_.width(), {}, {}};
  result.shares.reserve(width() * table_.rows());
  for (int index = 0; index < table_.rows(); ++index) {
    const double sum = sum_of(row(index));
    for (int slot = 0; slot < table_.width(); ++slot) {
      result.shares.push_back(static_cast<float>(row(index)[slot] / sum));
      if (!table_.is_complete()) result.targets.push_back(table_.target(index, slot));
    }
  }
  return result;
}

bool Trails::fits(const TrailShares& other) const {
  const auto is_foreign = [&](int target) { return target >= table_.columns(); };
  return other.rows == table_.rows() && other.width <= table_.columns() &&
         std::none_of(other.targets.begin(), other.targets.end(), is_foreign);
}

void Trails::blend(const TrailShares& other, double weight) {
  if (!fits(other)) return;
  std::vector<float> share_of(table_.columns(), 0);
  std::vector<float> matched(width());
  for (int index = 0; index < table_.rows(); ++index) {
    for (int slot = 0; slot < other.width; ++slot) {
      share_of.at(other.target(index, slot)) = other.row(index)[slot];
    }
    for (int slot = 0; slot < table_.width(); ++slot) {
      matched[slot] = share_of[table_.target(index, slot)];
    }
    for (int slot = 0; slot < other.width; ++slot) share_of[other.target(index, slot)] = 0;

    const double matched_sum = sum_of(matched);
    if (matched_sum <= 0) continue;
    const auto levels = row(index);
    const double scale = weight * sum_of(levels) / matched_sum;
    for (int slot = 0; slot < table_.width(); ++slot) {
      const double level = (1 - weight) * levels[slot] + scale * matched[slot];
      levels[slot] = std::max(static_cast<float>(level), kLeastTrail);
    }
  }
}

double Trails::entropy() const {
  if (table_.width() < 2) return 0;
  const int sampled = entropy_rows(table_.rows(), table_.width());
  double total = 0;
  for (std::int64_t sample = 0; sample < sampled; ++sample) {
    const auto levels = row(static_cast<int>(sample * table_.rows() / sampled));
    const auto scale = static_cast<float>(1 / sum_of(levels));
    for (const float level : levels) total += entropy_term(level, scale);
  }
  return std::clamp(total / sampled / std::log(table_.width()), 0.0, 1.0);
}

}  // namespace atta
