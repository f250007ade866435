#pragma once

#include <span>
#include <utility>

#include "colonies/core/choice_table.hpp"
#include "colonies/core/trail_shares.hpp"

namespace atta {

/// A pheromone level for each slot of a ChoiceTable. Algorithms scale their deposits so that
/// levels are near 1.
class Trails {
 public:
  /// Evaporation stops here, which keeps levels positive and clear of slow subnormal numbers.
  static constexpr float kFloor = 1e-20F;

  Trails(ChoiceTable table, float level)
      : table_(std::move(table)), levels_(table_.cells(), level) {}

  const ChoiceTable& table() const { return table_; }
  std::span<float> row(int row) { return {&levels_[table_.cell(row, 0)], width()}; }
  std::span<const float> row(int row) const { return {&levels_[table_.cell(row, 0)], width()}; }

  void fill(float level);
  void evaporate(double persistence, int threads);
  void clamp(float low, float high);

  TrailShares shares() const;

  /// Moves each row towards the other's shares by `weight`. A row keeps its sum, so the algorithm's
  /// scale holds. Targets that only the other lists are left out.
  void blend(const TrailShares& other, double weight);

  /// The mean over rows of the levels' entropy, divided by that of equal levels. Large tables are
  /// sampled at evenly spaced rows.
  double entropy() const;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& levels_;
  }

 private:
  std::size_t width() const { return table_.width(); }

  ChoiceTable table_;
  AlignedVector<float> levels_;
};

}  // namespace atta
