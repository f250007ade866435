#pragma once

#include <cstddef>
#include <vector>

#include "io/results/run_record.hpp"

namespace atta {

/// A convergence trace of bounded size. It holds every iteration until it is full, then every
/// second, every fourth and so on, and always those that improved the best cost.
class Trace {
 public:
  explicit Trace(std::size_t capacity = 20'000) : capacity_(capacity) {}

  /// Whether `add` would keep this iteration; spares working out rows that it would not.
  bool wants(std::int64_t iteration, double best) const {
    return rows_.empty() || iteration % stride_ == 0 || best < rows_.back().best;
  }
  void add(const io::TraceRow& row);

  const std::vector<io::TraceRow>& rows() const { return rows_; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& stride_& rows_;
  }

 private:
  std::size_t capacity_;
  std::int64_t stride_ = 1;
  std::vector<io::TraceRow> rows_;
};

}  // namespace atta
