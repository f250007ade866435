#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/lagrangian.hpp"

namespace atta::network {

/// The arcs that may matter near some multipliers, packed for an ascent. Rows are numbered anew:
/// first the nodes, then the orders, the contested ones last, and then the other rows that it
/// needs.
struct Core {
  struct Entry {
    int row;
    float coefficient;
  };
  /// Its entries end where the next one's start.
  struct Arc {
    float cost;
    int site;
    int first_entry;
  };
  /// Likewise its arcs.
  struct Head {
    int first_arc;
    float weight;
  };
  /// A gate, or the stock after the last period.
  struct Single {
    int column;
    float upper;
    float weight;
  };

  /// `is_kept` has the arcs that were in earlier cores of this ascent, and gains these.
  Core(const Program& program, std::span<const Status> statuses, std::span<const double> prices,
       const Lagrangian& exact, double margin, std::vector<bool>& is_kept);

  std::span<const Entry> entries_of(int arc) const {
    return std::span(entries).subspan(arcs[arc].first_entry,
                                      arcs[arc + 1].first_entry - arcs[arc].first_entry);
  }
  int head_count() const { return static_cast<int>(heads.size()) - 1; }

  std::vector<int> rows;  ///< in the Program
  std::vector<double> limits;
  std::vector<Head> heads;
  std::vector<Arc> arcs;     ///< those of the heads, and then of the singles
  std::vector<int> columns;  ///< of the arcs, in the Program
  std::vector<Entry> entries;
  std::vector<Single> singles;
  std::vector<int> block_ends;  ///< only for a cyclic program
  int first_dispatch = 0;
  int first_order = 0;
  int first_multiplier = 0;  ///< the first contested order
  int first_bounded = 0;     ///< from this row on, no multiplier is negative
};

}  // namespace atta::network
