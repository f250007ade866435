#pragma once

#include "colonies/gpu/buffer.hpp"
#include "colonies/tour/model/metric_view.hpp"

namespace atta::tour {

/// A copy of a Metric on the device.
class DeviceMetric {
 public:
  explicit DeviceMetric(const Metric& metric)
      : view_(MetricView::of(metric)), matrix_(metric.matrix()), sites_(metric.sites()) {
    view_.matrix = matrix_.data();
    view_.sites = sites_.data();
    if (!view_.is_general()) return;
    points_ = gpu::Buffer<Point>(metric.instance().geometry()->operands());
    traits_ = gpu::Buffer<Traits>(metric.instance().nodes().traits);
    view_.formula.points = points_.data();
    view_.formula.traits = traits_.data();
  }

  const MetricView& view() const { return view_; }

 private:
  MetricView view_;
  gpu::Buffer<Length> matrix_;
  gpu::Buffer<Metric::Site> sites_;
  gpu::Buffer<Point> points_;
  gpu::Buffer<Traits> traits_;
};

}  // namespace atta::tour
