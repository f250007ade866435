#pragma once

#include <span>
#include <vector>

#include "colonies/network/bounds/core_choice.hpp"
#include "colonies/network/bounds/core_view.hpp"

namespace atta::network {

/// The arcs that may matter near some multipliers, packed for an ascent. Rows are numbered anew:
/// first the nodes, then the orders, the contested ones last, then the other rows that it
/// needs, and then those of the tiles.
struct Core {
  /// `is_kept` has the arcs that were in earlier cores of this ascent, and gains these. `unit_cost`
  /// is the usual cost of a unit of weight, and the temperature is a share of that.
  Core(const CoreChoice& choice, double unit_cost, double temperature, std::vector<bool>& is_kept);

  CoreView view() const {
    return {heads.data(),
            arcs.data(),
            entries.data(),
            singles.data(),
            tiles.data(),
            quantities.data(),
            first_order,
            head_count(),
            static_cast<int>(singles.size()),
            static_cast<int>(tiles.size())};
  }
  std::span<const CoreView::Entry> entries_of(int arc) const {
    return std::span(entries).subspan(arcs[arc].first_entry,
                                      arcs[arc + 1].first_entry - arcs[arc].first_entry);
  }
  int head_count() const { return static_cast<int>(heads.size()) - 1; }
  /// With those of the tiles.
  int row_count() const {
    return static_cast<int>(rows.size() + tiles.size() * CoreView::Tile::kBaskets);
  }
  int multiplier_count() const { return static_cast<int>(rows.size()) - first_multiplier; }
  /// Its own, from those by the Program's rows.
  std::vector<double> multipliers_in(std::span<const double> prices) const;

  std::vector<int> rows;  ///< in the Program
  std::vector<double> limits;
  std::vector<CoreView::Head> heads;
  std::vector<CoreView::Arc> arcs;
  std::vector<int> columns;  ///< of the arcs, in the Program; −1 for a way out of the core
  std::vector<CoreView::Entry> entries;
  std::vector<CoreView::Single> singles;
  std::vector<CoreView::Tile> tiles;
  std::vector<float> quantities;
  /// A divisible bundle, whose arcs have no tiles.
  struct Division {
    int head;
    int first_need_row;
    NeedTable needs;
    std::vector<int> first_dispatches;  ///< for each of its arcs
  };
  std::vector<Division> divisions;
  std::vector<int> block_ends;  ///< only for a cyclic program
  int first_order = 0;
  int first_multiplier = 0;  ///< the first contested order
  int first_bounded = 0;     ///< from this row on, no multiplier is negative
  bool has_gates = false;    ///< other than sites
  double order_heat = 0;     ///< the mean
};

}  // namespace atta::network
