#pragma once

#include <span>
#include <utility>

#include "colonies/core/choice_rules.hpp"
#include "colonies/core/choice_table.hpp"
#include "colonies/core/trail_shares.hpp"

namespace atta {

/// A pheromone level for each slot of a ChoiceTable. Algorithms scale their deposits so that
/// levels are near 1.
class Trails {
 public:
  Trails(ChoiceTable table, float level)
      : table_(std::move(table)), levels_(table_.cells(), level) {}

  const ChoiceTable& table() const { return table_; }
  std::span<float> row(int row) { return {&levels_[table_.cell(row, 0)], width()}; }
  std::span<const float> row(int row) const { return {&levels_[table_.cell(row, 0)], width()}; }

  /// All of them, padding included.
  std::span<float> levels() { return levels_; }
  std::span<const float> levels() const { return levels_; }

  /// Keeps that share of every level, then brings it between the limits.
  void evaporate(double persistence, float low, float high, int threads);
  void imitate(std::span<const std::int32_t> users, const Imitation& rule, int threads);

  TrailShares shares() const;
  /// Whether the other trails are on the same decisions.
  bool fits(const TrailShares& other) const;

  /// Moves each row towards the other's shares by `weight`. A row keeps its sum, so the algorithm's
  /// scale holds. Targets that only the other lists are left out. Trails on other decisions change
  /// nothing.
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
