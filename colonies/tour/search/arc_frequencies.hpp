#pragma once

#include <cstdint>
#include <vector>

#include "colonies/tour/model/change.hpp"
#include "colonies/tour/model/tour.hpp"
#include "colonies/trails/choice_table.hpp"

namespace atta::tour {

/// How many tours of a population use each candidate arc.
class ArcFrequencies {
 public:
  /// The table must outlive this.
  ArcFrequencies(const ChoiceTable& table, bool symmetric)
      : table_(&table), symmetric_(symmetric) {}

  void recount(const std::vector<Tour>& tours);
  void apply(const Change& change);

  /// In the table's layout.
  const std::vector<std::int32_t>& counts() const { return counts_; }

 private:
  void add(Edge edge, int amount);

  const ChoiceTable* table_;
  bool symmetric_;
  std::vector<std::int32_t> counts_;
};

/// The edges in which a tour differs from an older one.
Change difference(const Tour& older, const Tour& newer, bool symmetric);

}  // namespace atta::tour
