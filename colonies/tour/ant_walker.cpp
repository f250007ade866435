#include "colonies/tour/ant_walker.hpp"

#include <bit>

namespace atta::tour {
namespace {

/// −1 if there is none. Most of a list is closed, so it is passed a group at a time.
int first_open(std::span<const int> nodes, const OpenSet& open) {
  constexpr std::size_t kGroup = 8;
  for (; nodes.size() >= kGroup; nodes = nodes.subspan(kGroup)) {
    int negated_bits = 0;
    for (std::size_t place = kGroup; place-- > 0;)
      negated_bits = 2 * negated_bits + open.flags()[nodes[place]];
    if (negated_bits != 0) return nodes[std::countr_zero(static_cast<unsigned>(negated_bits))];
  }
  for (const int node : nodes) {
    if (open.contains(node)) return node;
  }
  return -1;
}

int choose_slowly(const Guide& guide, Selection rule, int from, const OpenSet& open, int open_count,
                  Random& random) {
  const int nearest = first_open(guide.nearest.of(from), open);
  if (const int candidate = guide.attraction.choose_exactly(rule, from, open, random);
      candidate >= 0)
    return candidate;
  return nearest >= 0 ? nearest : guide.proximity.nearest_open(from, open, open_count);
}

}  // namespace

void AntWalker::walk(const Guide& guide, std::span<Ant> ants) {
  const int n = guide.attraction.table().rows();
  std::array<Decision, kAbreast> storage;
  const auto decisions = std::span(storage).first(ants.size());
  std::array<Selection, kAbreast> rules{};
  rules.fill(guide.selection);
  std::array<int*, kAbreast> orders{};
  std::array<int*, kAbreast> next_cells{};
  std::array<std::uint64_t, kAbreast> keys{};
  std::array<OpenBits, kAbreast> open_bits;
  const bool few = n <= OpenBits::kMostTargets;
  const auto move = [&](std::size_t ant, int step, int node) {
    orders[ant][step] = node;
    decisions[ant].row = node;
    decisions[ant].draw = keyed_bits(keys[ant], step);
    open_[ant].close(node);
    if (few) open_bits[ant].close(node);
  };

  for (std::size_t ant = 0; ant < ants.size(); ++ant) {
    ants[ant].order.resize(n);
    orders[ant] = ants[ant].order.data();
    ants[ant].footprints.strays.clear();
    ants[ant].footprints.cells.resize(n);
    next_cells[ant] = ants[ant].footprints.cells.data();
    keys[ant] = ants[ant].random.key();
    open_[ant].reset(n);
    decisions[ant].open = open_[ant].flags();
    if (few) {
      open_bits[ant].reset(n);
      decisions[ant].open_bits = &open_bits[ant];
    }
    move(ant, 0, ants[ant].random.below(n));
  }
  for (int step = 1; step < n; ++step) {
    if (guide.greedy_share == 0) {
      guide.attraction.choose(guide.selection, decisions);
    } else {
      for (std::size_t ant = 0; ant < ants.size(); ++ant) {
        const bool greedy = ants[ant].random.uniform() < guide.greedy_share;
        rules[ant] = greedy ? Selection::kGreedy : guide.selection;
        guide.attraction.choose(rules[ant], decisions.subspan(ant, 1));
      }
    }
    for (std::size_t ant = 0; ant < ants.size(); ++ant) {
      const Decision& decision = decisions[ant];
      if (decision.target >= 0) {
        *next_cells[ant]++ = decision.cell;
        move(ant, step, decision.target);
      } else {
        const int to =
            choose_slowly(guide, rules[ant], decision.row, open_[ant], n - step, ants[ant].random);
        ants[ant].footprints.strays.push_back({decision.row, to});
        move(ant, step, to);
      }
    }
  }
  for (Ant& ant : ants) {
    ant.footprints.strays.push_back({ant.order.back(), ant.order.front()});
    ant.footprints.cells.resize(n - ant.footprints.strays.size());
  }
}

}  // namespace atta::tour
