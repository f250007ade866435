#pragma once

#include <span>
#include <utility>

#include "colonies/trails/choice_rules.hpp"
#include "colonies/trails/choice_table.hpp"
#include "colonies/trails/trail_matrix.hpp"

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

  TrailMatrix matrix() const;
  /// The matrix with each row scaled to a sum of 1.
  TrailMatrix shares() const;
  /// Gives each target the level that it has there, or else the least of its row. Trails on other
  /// decisions change nothing.
  void assign(const TrailMatrix& other);
  /// Whether the other trails are on the same decisions.
  bool fits(const TrailMatrix& other) const;

  /// Moves each row towards the other's shares by `weight`. A row keeps its sum, so the algorithm's
  /// scale holds. Targets that only the other lists are left out. Trails on other decisions change
  /// nothing.
  void blend(const TrailMatrix& other, double weight);

  /// τ^α for each column, where its τ is that of its strongest slot, but at least `least`, over the
  /// largest.
  std::vector<double> column_weights(double least, double alpha) const;

  /// The mean over rows of the levels' entropy, divided by that of equal levels. Large tables are
  /// sampled at evenly spaced rows.
  double entropy() const;

 private:
  std::size_t width() const { return table_.width(); }
  /// The other's levels in a row, by this table's slots. `by_target` is all −1, and is left so.
  void match(const TrailMatrix& other, int row, float absent, std::span<float> by_target,
             std::span<float> matched) const;

  ChoiceTable table_;
  AlignedVector<float> levels_;
};

}  // namespace atta
