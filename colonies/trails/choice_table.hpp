#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace atta {

template <class T>
using AlignedVector = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

/// The choices open to ants: for each decision (row), the targets that it may pick (slots).
/// Trails and weights are arrays of `cells()` values in this layout.
///
/// Rows are padded to `stride()` for vector code. A padding slot's target is `columns()`, which is
/// never open.
class ChoiceTable {
 public:
  /// Rows of up to this many slots are padded to kShortBlock, longer ones to kLongBlock.
  static constexpr int kShortRow = 32;
  static constexpr int kShortBlock = 8;
  static constexpr int kLongBlock = 64;

  /// Every row may pick every column: slot s is target s, and no lists are stored.
  static ChoiceTable complete(int rows, int columns);
  /// `targets` holds `width` distinct columns for each row.
  static ChoiceTable listed(int rows, int columns, int width,
                            std::span<const std::int32_t> targets);

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  int width() const { return width_; }
  int stride() const { return stride_; }
  bool is_complete() const { return targets_.empty(); }

  std::size_t cells() const { return cell(rows_, 0); }
  std::size_t cell(int row, int slot) const {
    return static_cast<std::size_t>(row) * stride_ + slot;
  }
  int target(int row, int slot) const { return is_complete() ? slot : targets_[cell(row, slot)]; }
  /// Null for a complete table.
  const std::int32_t* targets() const { return is_complete() ? nullptr : targets_.data(); }

  /// −1 if the row does not list the target.
  int slot_of(int row, int target) const {
    if (is_complete()) return target;
    // Without an early exit, this compiles to vector code.
    const std::int32_t* listed = &targets_[cell(row, 0)];
    int found = 0;
    for (int slot = 0; slot < width_; ++slot)
      found |= -static_cast<int>(listed[slot] == target) & (slot + 1);
    return found - 1;
  }
  /// The cell of an arc, or if it is not listed and `symmetric`, of its reverse; else −1.
  std::ptrdiff_t cell_of_arc(int from, int to, bool symmetric) const {
    for (int way = 0; way < (symmetric ? 2 : 1); ++way, std::swap(from, to)) {
      if (const int slot = slot_of(from, to); slot >= 0)
        return static_cast<std::ptrdiff_t>(cell(from, slot));
    }
    return -1;
  }

 private:
  ChoiceTable(int rows, int columns, int width, int block);

  int rows_;
  int columns_;
  int width_;
  int stride_;
  AlignedVector<std::int32_t> targets_;
};

}  // namespace atta
