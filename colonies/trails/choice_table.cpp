#include "colonies/trails/choice_table.hpp"

#include <algorithm>

namespace atta {

ChoiceTable::ChoiceTable(int rows, int columns, int width, int block)
    : rows_(rows),
      columns_(columns),
      width_(width),
      stride_((std::max(width, 1) + block - 1) / block * block) {}

ChoiceTable ChoiceTable::complete(int rows, int columns) {
  return {rows, columns, columns, kLongBlock};
}

ChoiceTable ChoiceTable::listed(int rows, int columns, int width,
                                std::span<const std::int32_t> targets) {
  ChoiceTable table(rows, columns, width, width <= kShortRow ? kShortBlock : kLongBlock);
  table.targets_.assign(table.cells(), columns);
  for (int row = 0; row < rows; ++row) {
    const auto list = targets.subspan(static_cast<std::size_t>(row) * width, width);
    std::copy(list.begin(), list.end(), &table.targets_[table.cell(row, 0)]);
  }
  return table;
}

}  // namespace atta
