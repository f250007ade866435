#pragma once

#include <functional>
#include <span>

#include "colonies/trails/open_set.hpp"
#include "colonies/trails/trails.hpp"
#include "colonies/trails/vector_kernels.hpp"

namespace atta {

/// Trails τ, a heuristic η, and the cached weights τ^α·η^β that ants choose by.
///
/// Weights are single precision and scaled by row. When those still open to an ant are too small
/// for that, `choose_exactly` decides in logarithms, so no α or β distorts the probabilities.
class Attraction {
 public:
  /// η for (row, target): finite, and zero only for a choice that must not be made.
  using Heuristic = std::function<double(int, int)>;

  Attraction(Trails trails, const Heuristic& heuristic, double alpha, double beta, int threads);

  const ChoiceTable& table() const { return trails_.table(); }
  const Trails& trails() const { return trails_; }
  /// Changes reach the ants at the next `refresh`.
  Trails& trails() { return trails_; }

  void refresh(int threads);

  std::span<const float> weights(int row) const {
    return {&weights_[table().cell(row, 0)], static_cast<std::size_t>(table().width())};
  }

  /// Answers each decision, or leaves −1 for `choose_exactly`.
  void choose(Selection rule, Decisions& decisions) const {
    select_targets(rule, table(), weights_.data(), decisions);
  }

  /// −1 if the row has no open target that may be chosen.
  int choose_exactly(Selection rule, int row, const OpenSet& open, Random& random) const;

  /// One decision by itself; −1 likewise.
  int choose_one(Selection rule, int row, const OpenSet& open, Random& random) const;

  AttractionView view() const;
  std::span<const float> visibility() const { return visibility_; }

 private:
  void refresh_row(int row);

  Trails trails_;
  double alpha_;
  double beta_;
  AlignedVector<float> log_heuristic_;  ///< ln(η / the row's largest η)
  AlignedVector<float> visibility_;     ///< η^β, scaled by row
  AlignedVector<float> weights_;
};

}  // namespace atta
