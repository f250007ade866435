#pragma once

#include <span>
#include <vector>

#include "colonies/network/model/network.hpp"

namespace atta::network {

/// A network's mixed-integer program, column by column, with what each column and row stands for.
/// The bound and the search know the rules through this alone.
///
/// Goods flow through a hypergraph. A node is a product at a site in a period, or the part of that
/// which goes to customers, or an order: a need, or all the needs that must come from one site. An
/// arc brings a unit to its head, and takes from the nodes among its entries. Gates are the whole
/// variables that allow arcs: sites, set-ups, lanes in use, trucks and sources.
struct Program {
  struct Column {
    enum Kind : std::uint8_t {
      kMake,
      kInitialStock,
      kStock,
      kTransfer,
      kDispatch,
      kDelivery,  ///< these three are shares of an order
      kBundle,    ///< all of its needs, from one site
      kUnmet,
      kOpen,
      kSetUp,
      kLaneUse,
      kTrucks,
      kSource
    };

    Kind kind = kMake;
    int site = -1;  ///< that must be open for it
    int product = kAny;
    int period = kAny;  ///< in which it leaves
    int lane = -1;
    int basket_row = -1;  ///< of a bundle that has its order's basket: where that starts
    double cost = 0;
    double upper = 1;
    double weight =
        0;          ///< of a unit of an arc; about what a site is meant for; a lane's least flow
    int head = -1;  ///< none for a gate, and for the stock after the last period
    int gate = -1;  ///< the set-up, lane use or trucks that an arc needs

    bool is_gate() const { return kind >= kOpen; }
    bool is_whole() const { return is_gate() || kind == kBundle; }
    bool is_share() const { return kind >= kDelivery && kind <= kUnmet; }
  };

  /// Its entries sum to at most the limit, or to just that.
  struct Row {
    enum Kind : std::uint8_t {
      kBalance,
      kDispatched,
      kOrder,
      kNeed,          ///< of a divisible bundle; it has no entries
      kInitialStock,  ///< up to here they are equations
      kCapacity,
      kMinLoad,
      kHandling,
      kSupply,
      kMakeCapacity,
      kStorage,
      kMinStock,
      kLaneCapacity,
      kMinFlow,
      kQuota,
      kGroup,
      kMinOpen,
      kMaxOpen,
      kLink,      ///< an arc needs its gate
      kSourcing,  ///< the relaxation leaves these out
    };

    Kind kind = kBalance;
    int subject = -1;  ///< its site, lane, quota, group or count; an order's first need
    int product = kAny;
    int period = kAny;
    double limit = 0;
    int gate = -1;  ///< whose value it depends on, if just one

    bool is_equation() const { return kind <= kInitialStock; }
    bool is_of_sites_alone() const { return kind >= kGroup && kind <= kMaxOpen; }
    bool is_node() const { return kind <= kOrder; }
  };

  struct Entry {
    int row;
    double coefficient;
  };

  /// The arcs into one node, which also have a −1 in its row.
  struct Head {
    int row = 0;
    int first = 0;
    int end = 0;
  };

  /// The arcs by their heads, then the last stocks, and then the gates, of which the sites come
  /// first.
  std::vector<Column> columns;
  std::vector<int> column_sites;  ///< packed, for the loops that skip closed sites
  std::vector<Row> rows;
  std::vector<Entry> entries;
  std::vector<std::size_t> starts{0};

  /// Tails come before heads, unless `is_cyclic`. The nodes of one product and period at all sites
  /// are a block, and only arcs within one can go backwards.
  std::vector<Head> heads;
  std::vector<int> block_ends;  ///< the dispatches follow the last
  int first_order = 0;          ///< among the heads
  bool is_cyclic = false;
  int first_gate = 0;
  /// An order's basket is what it takes from a run of any site's dispatches, as a dense vector. So
  /// pricing all bundles is a product of two matrices. Other orders have an empty one.
  std::vector<double> baskets;
  std::vector<std::size_t> basket_starts{0};
  /// For the other needs of a bundle, the order of its first.
  std::vector<int> order_of_need;
  /// By order: if it is a divisible bundle, the first of a row for each cell of its basket; else
  /// −1. The relaxation lets each of those needs choose its own site. A row's limit is minus the
  /// need's share of the order's weight, and its multiplier is for that whole weight.
  std::vector<int> first_need_rows;

  int size() const { return static_cast<int>(columns.size()); }
  int number_of(const Column& own) const { return static_cast<int>(&own - columns.data()); }
  int open_column(int site) const { return first_gate + site; }
  std::span<const double> basket_of(int order_row) const {
    const std::size_t* start = &basket_starts[order_row - first_order];
    return std::span(baskets).subspan(start[0], start[1] - start[0]);
  }
  int first_need_row(int order_row) const { return first_need_rows[order_row - first_order]; }
  /// Without its basket and its head.
  std::span<const Entry> entries_of(int column) const {
    return std::span(entries).subspan(starts[column], starts[column + 1] - starts[column]);
  }
  /// With its basket.
  template <class Visit>
  void for_each_input(int column, const Visit& visit) const {
    for (const Entry& entry : entries_of(column)) visit(entry.row, entry.coefficient);
    if (int row = columns[column].basket_row; row >= 0) {
      for (const double quantity : basket_of(columns[column].head)) {
        if (quantity > 0) visit(row, quantity);
        ++row;
      }
    }
  }
  /// With its head too.
  template <class Visit>
  void for_each_entry(int column, const Visit& visit) const {
    for_each_input(column, visit);
    if (columns[column].head >= 0) visit(columns[column].head, -1.0);
  }
};

using Column = Program::Column;
using Row = Program::Row;

/// Of the flows that a program may have: each product on each lane in each period.
inline constexpr std::int64_t kMaxFlows = 12'000'000;
/// The same, if those to customers with one source are counted too.
inline constexpr std::int64_t kMaxBundledFlows = 100'000'000;

/// About so many flows a program has.
struct ProgramSize {
  double flows = 0;
  double bundled_flows = 0;

  explicit ProgramSize(const Network& network);
  bool fits() const { return flows <= kMaxFlows && bundled_flows <= kMaxBundledFlows; }
  /// Throws InputError unless it fits.
  void check() const;
};

/// How a program departs from the network.
struct Simplification {
  /// Customers that `can_be_bundled` become divisible bundles. Such a program serves for the
  /// relaxation alone.
  bool has_divisible_bundles = false;
  /// By lane: whether needs that are in no bundle may use it. Empty for all.
  std::vector<bool> is_listed;
};

/// The rows of the nodes come first, in the order of `heads`.
Program formulate(const Network& network, const Simplification& simplification = {});

}  // namespace atta::network
