#include "colonies/tour/ant_walker.hpp"

#include <bit>

namespace atta::tour {
namespace {

/// −1 if there is none. Most of a list is closed, so it is passed a group at a time.
int first_open(std::span<const int> nodes, const OpenSet& open) {
  constexpr int kGroup = 8;
  for (; nodes.size() >= kGroup; nodes = nodes.subspan(kGroup)) {
    if (const unsigned bits = open.bits_of<kGroup>(nodes.data()))
      return nodes[std::countr_zero(bits)];
  }
  for (const int node : nodes) {
    if (open.contains(node)) return node;
  }
  return -1;
}

void prefetch_start(std::span<const int> nodes) {
  for (const std::size_t place : {0, 16, 32}) {
    if (place < nodes.size()) __builtin_prefetch(&nodes[place]);
  }
}

int choose_slowly(const Guide& guide, Selection rule, int from, const OpenSet& open, int open_count,
                  Random& random) {
  int to = guide.attraction.choose_exactly(rule, from, open, random);
  if (to < 0) to = first_open(guide.nearest.of(from), open);
  return to >= 0 ? to : guide.proximity.nearest_open(from, open, open_count);
}

}  // namespace

void AntWalker::walk(const Guide& guide, std::span<Ant> ants) {
  const std::size_t abreast = guide.greedy_share == 0 ? ants.size() : 1;
  for (std::size_t first = 0; first < ants.size(); first += abreast)
    walk_abreast(guide, ants.subspan(first, abreast));
}

// The first ant decides for all whether a step is greedy.
void AntWalker::walk_abreast(const Guide& guide, std::span<Ant> ants) {
  const int n = guide.attraction.table().rows();
  const int count = static_cast<int>(ants.size());
  Decisions next{.count = count, .open = open_.data()};
  Decisions::Each<std::uint64_t> keys{};
  Decisions::Each<int*> orders{};
  Decisions::Each<int*> cells{};
  const auto move = [&](int ant, int step, int node) {
    orders[ant][step] = node;
    next.rows[ant] = node;
    open_[ant].close(node);
  };
  for (int ant = 0; ant < count; ++ant) {
    auto& [random, order, footprints] = ants[ant];
    order.resize(n);
    orders[ant] = order.data();
    footprints.cells.resize(n);
    cells[ant] = footprints.cells.data();
    footprints.strays.clear();
    keys[ant] = random.key();
    open_[ant].reset(n);
    move(ant, 0, random.below(n));
  }
  for (int step = 1; step < n; ++step) {
    const bool greedy = guide.greedy_share != 0 && ants[0].random.uniform() < guide.greedy_share;
    const Selection rule = greedy ? Selection::kGreedy : guide.selection;
    for (int ant = 0; ant < count; ++ant) next.draws[ant] = keyed_bits(keys[ant], step - 1);
    guide.attraction.choose(rule, next);
    // Stuck ants go last, while their lists are fetched.
    unsigned stuck = 0;
    for (int ant = 0; ant < count; ++ant) {
      if (const int to = next.targets[ant]; to >= 0) {
        *cells[ant]++ = next.cells[ant];
        move(ant, step, to);
      } else {
        stuck |= 1U << ant;
        prefetch_start(guide.nearest.of(next.rows[ant]));
      }
    }
    for (; stuck != 0; stuck &= stuck - 1) {
      const int ant = std::countr_zero(stuck);
      const int from = next.rows[ant];
      const int to = choose_slowly(guide, rule, from, open_[ant], n - step, ants[ant].random);
      ants[ant].footprints.strays.push_back({from, to});
      move(ant, step, to);
    }
  }
  for (Ant& ant : ants) {
    ant.footprints.strays.push_back({ant.order.back(), ant.order.front()});
    ant.footprints.cells.resize(n - ant.footprints.strays.size());
  }
}

}  // namespace atta::tour
