#pragma once

#include <cstdint>
#include <vector>

#include "colonies/core/choice_table.hpp"
#include "colonies/tour/edge_assembly.hpp"

namespace atta::tour {

/// How many tours of a population use each candidate arc.
class ArcCensus {
 public:
  /// The table must outlive this.
  ArcCensus(const ChoiceTable& table, bool symmetric) : table_(&table), symmetric_(symmetric) {}

  void recount(const std::vector<Tour>& tours);
  void apply(const Change& change);

  /// In the table's layout.
  const std::vector<std::int32_t>& counts() const { return counts_; }

  /// The entropy of the population's arcs that a change to one tour would lose.
  double entropy_loss(const Change& change) const;

 private:
  void add(Edge edge, int amount);
  /// `otherwise` for an arc that is nobody's candidate.
  int count(Edge edge, int otherwise) const;

  const ChoiceTable* table_;
  bool symmetric_;
  std::vector<std::int32_t> counts_;
  std::vector<double> entropy_of_count_;
};

/// The edges in which a tour differs from an older one.
Change difference(const Tour& older, const Tour& newer, bool symmetric);

}  // namespace atta::tour
