#include "colonies/tour/model/metric.hpp"

#include <algorithm>
#include <utility>

#include "colonies/core/parallel.hpp"

namespace atta::tour {
namespace {

/// The largest power of two that keeps any sum of n lengths, potentials included, within 63 bits.
double choose_scale(const Instance& instance) {
  const double n = instance.size();
  const double forbidden_factor = instance.has_forbidden_arcs() ? 2 * n + 1 : 1;
  const double room = std::min(0x1p50, 0x1p58 / (n * forbidden_factor));
  return std::exp2(std::floor(std::log2(room / std::max(instance.largest_link_cost(), 1e-100))));
}

Metric::Plane plane_of(const Instance& instance, double scale) {
  if (!instance.is_pure_distance() || instance.geometry()->axes() != 2) return {};
  const DistanceRule rule = instance.geometry()->rule();
  if (rule == DistanceRule::kPlane) return {scale, 1};
  const bool rounds_up = rule == DistanceRule::kCeiling;
  if ((rule != DistanceRule::kEuclidean && !rounds_up) || scale < 1 || scale > 0x1p50) return {};
  return {1, static_cast<Length>(scale), rounds_up};
}

}  // namespace

Metric::Metric(std::shared_ptr<const Instance> instance, int threads)
    : instance_(std::move(instance)),
      size_(instance_->size()),
      symmetric_(instance_->symmetric()),
      scale_(choose_scale(*instance_)),
      longest_(scaled(instance_->largest_link_cost()) + 1),
      forbidden_(instance_->has_forbidden_arcs() ? 2 * longest_ * size_ + 1 : 0),
      sites_(size_) {
  long double arrivals = 0;
  for (int node = 0; size_ > 1 && node < size_; ++node) arrivals += instance_->arrival_cost(node);
  arrival_costs_ = static_cast<double>(arrivals);

  // A small matrix beats computing only while it stays in cache, or if the formula is slow.
  const Plane plane = plane_of(*instance_, scale_);
  if (!instance_->geometry() || size_ <= (plane.applies() ? 200 : kMostTabulatedPoints)) {
    matrix_.resize(static_cast<std::size_t>(size_) * size_);
    parallel_rows(threads, size_, size_, [&](int first, int last) {
      for (int from = first; from < last; ++from) {
        for (int to = 0; to < size_; ++to) {
          matrix_[static_cast<std::size_t>(from) * size_ + to] =
              from == to ? 0 : scaled(instance_->link_cost(from, to));
        }
      }
    });
    return;
  }
  plane_ = plane;
  for (int node = 0; node < size_; ++node) {
    const Point& point = instance_->geometry()->points()[node];
    sites_[node] = {.x = point[0], .y = point[1]};
  }
}

Length Metric::tour_length(std::span<const int> order) const {
  if (order.size() < 2) return offset_;
  Length sum = 0;
  int from = order.back();
  for (const int to : order) sum += (*this)(std::exchange(from, to), to);
  return sum;
}

void Metric::add_potentials(std::span<const Length> leave, std::span<const Length> enter) {
  for (int from = 0; from < size_; ++from) {
    offset_ += leave[from] + enter[from];
    sites_[from].leave += leave[from];
    sites_[from].enter += enter[from];
    if (!has_matrix()) continue;
    Length* row = &matrix_[static_cast<std::size_t>(from) * size_];
    for (int to = 0; to < size_; ++to) row[to] += leave[from] + enter[to];
  }
}

double Metric::cost_of(Length tour_length) const {
  return static_cast<double>(tour_length - offset_) / scale_ + arrival_costs_;
}

double Metric::least_cost(Length tour_length) const {
  const double steps = instance_->steps_per_unit();
  // Each of a tour's n lengths was rounded by at most half a unit.
  const Length rounding = steps == 1 && scale_ >= 1 ? 0 : (size_ + 1) / 2;
  long double links = static_cast<long double>(tour_length - offset_ - rounding) / scale_;
  if (steps > 0) {
    const long double units = links * steps;
    links = std::ceil(units - (steps > 1 ? 1e-3L : 0)) / steps;
  }
  return static_cast<double>(links + arrival_costs_) + 0.0;
}

}  // namespace atta::tour
