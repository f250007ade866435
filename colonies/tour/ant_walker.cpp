#include "colonies/tour/ant_walker.hpp"

namespace atta::tour {
namespace {

int choose_slowly(const Guide& guide, Selection rule, int from, const OpenSet& open, int open_count,
                  Random& random) {
  const int chosen = guide.attraction.choose_exactly(rule, from, open, random);
  if (chosen >= 0) return chosen;
  for (const int node : guide.nearest.of(from)) {
    if (open.contains(node)) return node;
  }
  return guide.proximity.nearest_open(from, open, open_count);
}

}  // namespace

void AntWalker::walk(const Guide& guide, std::span<Ant> ants) {
  const int n = guide.attraction.table().rows();
  std::array<Decision, kAbreast> storage;
  const auto decisions = std::span(storage).first(ants.size());
  std::array<Selection, kAbreast> rules{};
  rules.fill(guide.selection);
  std::array<int*, kAbreast> orders{};
  std::array<std::uint64_t, kAbreast> keys{};
  const auto move = [&](std::size_t ant, int step, int node) {
    orders[ant][step] = node;
    decisions[ant].row = node;
    decisions[ant].draw = keyed_bits(keys[ant], step);
    open_[ant].close(node);
  };

  for (std::size_t ant = 0; ant < ants.size(); ++ant) {
    ants[ant].order.resize(n);
    orders[ant] = ants[ant].order.data();
    keys[ant] = ants[ant].random.key();
    open_[ant].reset(n);
    decisions[ant].open = open_[ant].flags();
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
      move(ant, step,
           decision.target >= 0 ? decision.target
                                : choose_slowly(guide, rules[ant], decision.row, open_[ant],
                                                n - step, ants[ant].random));
    }
  }
}

}  // namespace atta::tour
