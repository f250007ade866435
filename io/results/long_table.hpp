#pragma once

#include <functional>
#include <memory>

#include "io/results/data_table.hpp"
#include "io/results/spool.hpp"

namespace atta::io {

/// A table that grows by rows and is read in blocks, so that it need not fit in memory.
class LongTable {
 public:
  static constexpr std::size_t kBlockRows = 2048;

  /// Without a spool, all rows stay in memory.
  explicit LongTable(std::shared_ptr<Spool> spool = nullptr) : spool_(std::move(spool)) {}

  /// A column that only some rows have, such as a handling cost, is blank for the others.
  void append(DataTable rows);

  std::size_t rows() const { return spooled_rows_ + tail_.rows(); }
  /// Every column, without rows.
  DataTable headings() const { return tail_.slice(0, 0); }
  /// Each block has every column.
  void for_each_block(const std::function<void(const DataTable&)>& visit) const;
  DataTable whole() const;

  /// Looks rows up, which is quick if they come in order.
  class Cursor {
   public:
    explicit Cursor(const LongTable& table) : table_(table) {}
    /// The row's place in `block`, which this may replace.
    std::size_t seek(std::size_t row);
    const DataTable& block() const { return block_; }

   private:
    const LongTable& table_;
    DataTable block_;
    std::size_t first_ = 0;
  };

 private:
  struct Block {
    std::size_t first_row;
    Extent extent;
  };
  DataTable load(const Block& block) const;

  std::shared_ptr<Spool> spool_;
  std::vector<Block> blocks_;
  std::size_t spooled_rows_ = 0;
  DataTable tail_;
};

}  // namespace atta::io
