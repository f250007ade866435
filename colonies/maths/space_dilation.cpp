#include "colonies/maths/space_dilation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atta {
namespace {

/// The matrix B, by rows.
class DilatedSpace {
 public:
  explicit DilatedSpace(std::span<const double> scales)
      : rows_(scales.size(), std::vector<double>(scales.size())) {
    for (std::size_t row = 0; row < scales.size(); ++row) rows_[row][row] = std::sqrt(scales[row]);
  }

  /// B·u, where u is Bᵀ·g at length 1; or zero.
  std::vector<double> direction(const std::vector<double>& subgradient) const {
    return times(unit_image(subgradient));
  }

  void contract(const std::vector<double>& difference) {
    const std::vector<double> across = unit_image(difference);
    const std::vector<double> parts = times(across);
    for (std::size_t row = 0; row < rows_.size(); ++row)
      add(rows_[row], (SpaceDilationTuning::kContraction - 1) * parts[row], across);
  }

  static double dot(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }

  static void add(std::vector<double>& sum, double factor, const std::vector<double>& term) {
    for (std::size_t at = 0; at < sum.size(); ++at) sum[at] += factor * term[at];
  }

 private:
  std::vector<double> unit_image(const std::vector<double>& vector) const {
    std::vector<double> image(rows_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (vector[row] != 0) add(image, vector[row], rows_[row]);
    }
    const double length = std::sqrt(dot(image, image));
    for (double& component : image) component = length > 0 ? component / length : 0;
    return image;
  }

  std::vector<double> times(const std::vector<double>& vector) const {
    std::vector<double> product;
    for (const std::vector<double>& row : rows_) product.push_back(dot(row, vector));
    return product;
  }

  std::vector<std::vector<double>> rows_;
};

}  // namespace

void space_dilation_ascent(const ConcaveFunction& function, std::vector<double>& point,
                           std::span<const double> scales, int evaluations,
                           const Deadline& deadline) {
  using Tuning = SpaceDilationTuning;
  std::vector<double> now = point;
  std::vector<double> subgradient;
  double best = function(now, subgradient);
  if (!std::isfinite(best)) return;
  double step = Tuning::kFirstStep * std::abs(best) / std::sqrt(static_cast<double>(now.size()));
  DilatedSpace space(scales);
  std::vector<double> at_start = subgradient;
  std::vector<double> direction = space.direction(subgradient);
  for (int on_line = 0; --evaluations > 0 && !deadline.expired();) {
    DilatedSpace::add(now, step, direction);
    if (const double value = function(now, subgradient); value > best) {
      best = value;
      point = now;
    }
    if (++on_line % Tuning::kStepsToGrow == 0) step *= Tuning::kGrowth;
    if (DilatedSpace::dot(direction, subgradient) > 0) continue;
    DilatedSpace::add(at_start, -1, subgradient);
    space.contract(at_start);
    at_start = subgradient;
    direction = space.direction(subgradient);
    on_line = 0;
  }
}

}  // namespace atta
