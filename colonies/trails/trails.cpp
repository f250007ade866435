#include "colonies/trails/trails.hpp"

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

TrailMatrix Trails::matrix() const {
  TrailMatrix result{table_.rows(), table_.width(), {}, {}};
  result.levels.reserve(width() * table_.rows());
  for (int index = 0; index < table_.rows(); ++index) {
    result.levels.insert(result.levels.end(), row(index).begin(), row(index).end());
    for (int slot = 0; slot < table_.width() && !table_.is_complete(); ++slot)
      result.targets.push_back(table_.target(index, slot));
  }
  return result;
}

TrailMatrix Trails::shares() const {
  TrailMatrix result = matrix();
  for (int index = 0; index < table_.rows(); ++index) {
    const double sum = sum_of(row(index));
    for (float& level : std::span(result.levels).subspan(result.cell(index, 0), width()))
      level = static_cast<float>(level / sum);
  }
  return result;
}

bool Trails::fits(const TrailMatrix& other) const {
  const auto is_foreign = [&](int target) { return target < 0 || target >= table_.columns(); };
  return other.rows == table_.rows() && other.width <= table_.columns() &&
         std::none_of(other.targets.begin(), other.targets.end(), is_foreign);
}

void Trails::match(const TrailMatrix& other, int row, float absent, std::span<float> by_target,
                   std::span<float> matched) const {
  for (int slot = 0; slot < other.width; ++slot)
    by_target[other.target(row, slot)] = other.row(row)[slot];
  for (int slot = 0; slot < table_.width(); ++slot) {
    const float level = by_target[table_.target(row, slot)];
    matched[slot] = level < 0 ? absent : level;
  }
  for (int slot = 0; slot < other.width; ++slot) by_target[other.target(row, slot)] = -1;
}

void Trails::assign(const TrailMatrix& other) {
  if (!fits(other) || other.width == 0) return;
  std::vector<float> by_target(table_.columns(), -1);
  for (int index = 0; index < table_.rows(); ++index)
    match(other, index, std::ranges::min(other.row(index)), by_target, row(index));
}

void Trails::blend(const TrailMatrix& other, double weight) {
  if (!fits(other)) return;
  std::vector<float> by_target(table_.columns(), -1);
  std::vector<float> matched(width());
  for (int index = 0; index < table_.rows(); ++index) {
    match(other, index, 0, by_target, matched);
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

std::vector<double> Trails::column_weights(double least, double alpha) const {
  std::vector<double> weights(table_.columns(), least);
  for (int index = 0; index < table_.rows(); ++index) {
    for (int slot = 0; slot < table_.width(); ++slot) {
      double& weight = weights[table_.target(index, slot)];
      weight = std::max<double>(weight, row(index)[slot]);
    }
  }
  const double largest = std::ranges::max(weights);
  for (double& weight : weights) weight = std::max(std::pow(weight / largest, alpha), 1e-100);
  return weights;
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
