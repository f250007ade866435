#include "colonies/network/model/program_builder.hpp"

namespace atta::network {

int ProgramBuilder::add_row(const Row& row) {
  program_.rows.push_back(row);
  places_.push_back(0);
  return static_cast<int>(program_.rows.size()) - 1;
}

int ProgramBuilder::add_gate(const Column& column) {
  gates_.push_back(column);
  gate_entries_.emplace_back();
  return static_cast<int>(gates_.size()) - 1;
}

int ProgramBuilder::add_gated_row(Row row, int gate, double allowance) {
  row.gate = gate;
  const int index = add_row(row);
  if (allowance != 0) add_to_gate(gate, index, -allowance);
  return index;
}

void ProgramBuilder::add_entry(int row, double coefficient) {
  if (row < 0 || coefficient == 0) return;
  if (places_[row] > program_.starts.back()) {
    program_.entries[places_[row] - 1].coefficient += coefficient;
  } else {
    program_.entries.push_back({row, coefficient});
    places_[row] = program_.entries.size();
  }
}

void ProgramBuilder::add_arc(const Column& column) {
  program_.columns.push_back(column);
  program_.column_sites.push_back(column.site);
  program_.starts.push_back(program_.entries.size());
}

void ProgramBuilder::end_head() {
  const int row = static_cast<int>(program_.heads.size());
  const int first = program_.heads.empty() ? 0 : program_.heads.back().end;
  program_.heads.push_back({row, first, program_.size()});
  for (Column& column : std::span(program_.columns).subspan(first)) column.head = row;
}

Program ProgramBuilder::finish() {
  const int first = program_.first_gate = program_.size();
  for (Column& column : program_.columns) column.gate += column.gate >= 0 ? first : 0;
  for (Row& row : program_.rows) row.gate += row.gate >= 0 ? first : 0;
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    for (const auto& [row, coefficient] : gate_entries_[gate]) add_entry(row, coefficient);
    add_arc(gates_[gate]);
  }
  return std::move(program_);
}

}  // namespace atta::network
