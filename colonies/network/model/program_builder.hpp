#pragma once

#include <map>
#include <vector>

#include "colonies/network/model/program.hpp"

namespace atta::network {

/// Puts a Program together. Arcs must come by their heads. Until `finish`, gates are numbered apart
/// from 0, and get their entries in any order.
class ProgramBuilder {
 public:
  Program& program() { return program_; }

  int add_row(const Row& row);
  int add_gate(const Column& column);
  void add_to_gate(int gate, int row, double coefficient) {
    gate_entries_[gate].push_back({row, coefficient});
  }
  /// One that allows so much more for each unit of the gate.
  int add_gated_row(Row row, int gate, double allowance);

  /// For the next arc. Those in one row are added up.
  void add_entry(int row, double coefficient);
  void add_arc(const Column& column);
  /// The arcs since the last call are those into the next node.
  void end_head();

  Program finish();

 private:
  Program program_;
  std::vector<std::size_t> places_;  ///< by row: 1 + that of its last entry
  std::vector<Column> gates_;
  std::vector<std::vector<Program::Entry>> gate_entries_;
};

}  // namespace atta::network
