#pragma once

namespace atta::network {

/// Stands for the infinite price of what cannot be had. 0 times it is still 0.
inline constexpr float kBarred = 1e30F;

/// The arrays of a Core, on the host or the device.
struct CoreView {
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
    int site;    ///< −1 for an order
    float heat;  ///< the temperature, in money for a unit of its flow
  };
  /// A column that decides alone: a gate, the stock after the last period, or goods that go to and
  /// fro.
  struct Single {
    float upper;
    float heat;
    bool is_site;
  };
  /// A block of the dense product: the baskets of some orders, at the same dispatches. Each gives
  /// its price to a row of its own, from which the order's arc takes.
  struct Tile {
    static constexpr int kBaskets = 8;

    int site;
    int first_dispatch;
    int cells;
    int first_row;
    int starts[kBaskets];  ///< in the quantities
  };

  const Head* heads;
  const Arc* arcs;  ///< those of the heads, and then of the singles
  const Entry* entries;
  const Single* singles;
  const Tile* tiles;
  const float* quantities;
  int first_order;
  int head_count;
  int single_count;
  int tile_count;

  int orders_and_singles() const { return head_count - first_order + single_count; }
};

}  // namespace atta::network
