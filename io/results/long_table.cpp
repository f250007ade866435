#include "io/results/long_table.hpp"

#include <algorithm>

#include "colonies/core/archive.hpp"

namespace atta::io {

void LongTable::append(DataTable rows) {
  tail_.append(std::move(rows));
  if (!spool_ || tail_.rows() < kBlockRows) return;
  blocks_.push_back({spooled_rows_, spool_->put(to_bytes(tail_))});
  spooled_rows_ += tail_.rows();
  tail_ = headings();
}

DataTable LongTable::load(const Block& block) const {
  DataTable stored;
  from_bytes(spool_->get(block.extent), stored);
  DataTable rows = headings();
  rows.append(std::move(stored));
  return rows;
}

void LongTable::for_each_block(const std::function<void(const DataTable&)>& visit) const {
  for (const Block& block : blocks_) visit(load(block));
  visit(tail_);
}

DataTable LongTable::whole() const {
  DataTable all;
  for_each_block([&](const DataTable& block) { all.append(block); });
  return all;
}

std::size_t LongTable::Cursor::seek(std::size_t row) {
  if (row >= first_ && row < first_ + block_.rows()) return row - first_;
  if (row >= table_.rows()) throw std::out_of_range("a table lacks row " + std::to_string(row));
  if (row >= table_.spooled_rows_) {
    first_ = table_.spooled_rows_;
    block_ = table_.tail_;
  } else {
    const Block& own =
        *std::prev(std::ranges::upper_bound(table_.blocks_, row, {}, &Block::first_row));
    first_ = own.first_row;
    block_ = table_.load(own);
  }
  return row - first_;
}

}  // namespace atta::io
