#pragma once

#include "colonies/tour/model/metric.hpp"

namespace atta::tour {

/// A Metric's lengths, in host or device memory.
struct MetricView {
  int size;
  bool symmetric;
  const Length* matrix;
  const Metric::Site* sites;
  Metric::Plane plane;
  double scale;
  LinkFormula formula;

  static MetricView of(const Metric& metric) {
    MetricView view{metric.size(),
                    metric.symmetric(),
                    metric.has_matrix() ? metric.matrix().data() : nullptr,
                    metric.sites().data(),
                    metric.plane(),
                    1 / metric.cost_per_length()};
    if (view.is_general()) view.formula = metric.instance().formula();
    return view;
  }

  ATTA_PORTABLE constexpr bool is_general() const { return matrix == nullptr && !plane.applies(); }
  ATTA_PORTABLE Length by_formula(int from, int to) const {
    return std::llrint(formula(from, to) * scale) + sites[from].leave + sites[to].enter;
  }
  ATTA_PORTABLE Length by_matrix_or_plane(int from, int to) const {
    return matrix != nullptr ? matrix[static_cast<std::size_t>(from) * size + to]
                             : plane(sites[from], sites[to]);
  }
  ATTA_PORTABLE Length operator()(int from, int to) const {
    return is_general() ? by_formula(from, to) : by_matrix_or_plane(from, to);
  }
};

}  // namespace atta::tour
