#pragma once

#include "colonies/tour/bounds/preprocessing.hpp"

namespace atta::tour {

/// The whole instance as the Graph of move_finders.hpp.
class WholeGraph {
 public:
  /// The preprocessing must outlive this.
  explicit WholeGraph(const Preprocessing& preprocessing)
      : metric_(&preprocessing.metric()),
        width_(preprocessing.candidate_lists().width()),
        candidates_(preprocessing.candidate_lists().all().data()),
        lengths_(preprocessing.candidate_lengths().data()) {}

  bool symmetric() const { return metric_->symmetric(); }
  Length length(int from, int to) const { return (*metric_)(from, to); }
  int width() const { return width_; }
  int candidate(int node, int slot) const { return candidates_[node * width_ + slot]; }
  Length candidate_length(int node, int slot) const { return lengths_[node * width_ + slot]; }

 private:
  const Metric* metric_;
  int width_;
  const std::int32_t* candidates_;
  const Length* lengths_;
};

}  // namespace atta::tour
