#pragma once

// The jobs of a Swarm on the GPU. Each ant has a seat: a warp, and its rows in the arrays.

#include "colonies/gpu/select.cuh"
#include "colonies/gpu/top_k.cuh"
#include "colonies/tour/device/device_swarm.hpp"
#include "colonies/tour/device/warp_search.cuh"
#include "colonies/tour/model/metric_view.hpp"

namespace atta::tour {

/// Kernels are compiled for each kind of metric, since the general formula needs far more registers
/// than a matrix or the plane.
template <bool kGeneral>
struct DeviceLengths : MetricView {
  __device__ Length operator()(int from, int to) const {
    return kGeneral ? by_formula(from, to) : by_matrix_or_plane(from, to);
  }
  __device__ Length plain(int from, int to) const {
    return (*this)(from, to) - sites[from].leave - sites[to].enter;
  }
};

struct Seats {
  int nodes;
  int* orders;
  int* positions;
  gpu::Score* scores;
  gpu::BitsArena::View arena;

  __device__ int* order(int seat) const { return orders + static_cast<std::size_t>(seat) * nodes; }
  __device__ WarpTour tour(int seat) const {
    return {nodes, order(seat), positions + static_cast<std::size_t>(seat) * nodes};
  }
};

/// How the ants of one launch choose.
struct DeviceTransitionRule {
  AttractionView attraction;
  Selection selection;
  double greedy_share;
  StreamKey first_stream;  ///< of seat 0

  bool spins_short_rows() const {
    return selection == Selection::kRoulette && greedy_share == 0 &&
           attraction.targets != nullptr && attraction.width > 0 &&
           attraction.stride <= gpu::kLanes;
  }
  __device__ Random stream(int seat) const { return Random(first_stream.after(seat)); }
};

/// As AntWalker. The usual case, DeviceTransitionRule::spins_short_rows, has a kernel of its own,
/// since a step is so short that choosing among the rules would take much of it.
template <class Lengths, bool kSpinsShortRows>
struct BuildTour {
  Lengths lengths;
  Seats seats;
  int first_seat;
  DeviceTransitionRule transitions;
  DeviceLists nearest;

  __device__ int nearest_open(int from, const gpu::WarpBits& open) const {
    for (int first = 0; first < nearest.width; first += gpu::kLanes) {
      const int slot = first + gpu::lane();
      const int finder = gpu::lowest_bit(
          gpu::lanes_where(slot < nearest.width && open.contains(nearest.at(from, slot))));
      if (finder >= 0) return nearest.at(from, first + finder);
    }
    gpu::Ranked best;
    open.for_each([&](int to) {
      best = portable::min(best, gpu::Ranked{lengths.plain(from, to), to});
    });
    return gpu::warp_min(best).item;
  }

  __device__ int next_node(int node, const gpu::WarpBits& open, std::uint32_t draw,
                           Random& random) const {
    const auto& [attraction, selection, greedy_share, first_stream] = transitions;
    int chosen = -1;
    if constexpr (kSpinsShortRows) {
      chosen = gpu::spin_short_row(attraction, node, open, draw, random);
    } else {
      const bool greedy = greedy_share != 0 && random.uniform() < greedy_share;
      chosen = gpu::choose_target(attraction, greedy ? Selection::kGreedy : selection, node, open,
                                  draw, random);
    }
    return chosen >= 0 ? chosen : nearest_open(node, open);
  }

  __device__ void operator()(int warp) const {
    const int seat = first_seat + warp;
    gpu::WarpBits open = seats.arena.bits(seat, 0);
    open.fill(true);
    Random random = transitions.stream(seat);
    const std::uint64_t key = random.key();
    int node = random.below(seats.nodes);
    // Each lane makes the draw of one of the next 32 steps, and remembers its node.
    for (int first = 0; first < seats.nodes; first += gpu::kLanes) {
      const std::uint32_t draws = keyed_bits(key, first + gpu::lane());
      const int steps = portable::min(seats.nodes - 1 - first, int{gpu::kLanes});
      int visited = node;
      for (int step = 0; step < steps; ++step) {
        open.remove(node);
        node = next_node(node, open, gpu::from_lane(draws, step), random);
        if (gpu::lane() == step + 1) visited = node;
      }
      if (gpu::lane() <= steps) seats.order(seat)[first + gpu::lane()] = visited;
    }
  }
};

template <class Lengths>
struct ImproveTour {
  Lengths lengths;
  Seats seats;
  DeviceLists candidate_lists;
  gpu::Brake::Signal brake;

  __device__ void operator()(int seat) const {
    WarpTour tour = seats.tour(seat);
    gpu::WarpBits awake = seats.arena.bits(seat, 0);
    awake.fill(true);
    WarpSearch<Lengths>(lengths, candidate_lists, tour, awake).repair(brake);
  }
};

template <class Lengths>
struct ScoreTour {
  Lengths lengths;
  Seats seats;

  __device__ void operator()(int seat) const {
    const int* order = seats.order(seat);
    gpu::Score own;
    for (int place = gpu::lane(); place < seats.nodes; place += gpu::kLanes) {
      const int from = order[place];
      const int to = order[place + 1 == seats.nodes ? 0 : place + 1];
      own.key += lengths(from, to);
      own.fingerprint += arc_fingerprint(from, to, lengths.symmetric);
    }
    const gpu::Score sum{gpu::warp_sum(own.key), gpu::warp_sum(own.fingerprint)};
    if (gpu::lane() == 0) seats.scores[seat] = sum;
  }
};

/// Calls `visit(cell)` for the trails of the arc that leaves a place in a tour.
template <class Visit>
__device__ void for_cells_of_arc(const AttractionView& table, const int* order, int place,
                                 bool both_ways, const Visit& visit) {
  const int from = order[place];
  const int to = order[place + 1 == table.rows ? 0 : place + 1];
  const int slot = table.slot_of(from, to);
  if (slot >= 0) visit(table.cell(from, slot));
  const int back = both_ways ? table.slot_of(to, from) : -1;
  if (back >= 0) visit(table.cell(to, back));
}

/// A thread for each arc of each seat's tour.
struct SumDeposits {
  AttractionView table;
  Seats seats;
  bool symmetric;
  DepositRule rule;
  unsigned long long* sums;

  __device__ void operator()(std::size_t index) const {
    const auto seat = static_cast<int>(index / seats.nodes);
    const unsigned long long units = rule.units(seats.scores[seat].key);
    for_cells_of_arc(table, seats.order(seat), static_cast<int>(index % seats.nodes), symmetric,
                     [&](std::size_t cell) { atomicAdd(&sums[cell], units); });
  }
};

struct LayDeposits {
  float* levels;
  unsigned long long* sums;

  __device__ void operator()(std::size_t cell) const {
    levels[cell] += DepositRule::level_of(sums[cell]);
    sums[cell] = 0;
  }
};

struct ReinforceTour {
  AttractionView table;
  const int* order;
  bool both_ways;
  Reinforcement change;
  float* levels;

  __device__ void operator()(std::size_t place) const {
    for_cells_of_arc(table, order, static_cast<int>(place), both_ways,
                     [&](std::size_t cell) { levels[cell] = change(levels[cell]); });
  }
};

}  // namespace atta::tour
