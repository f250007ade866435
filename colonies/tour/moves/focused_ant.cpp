#include "colonies/tour/moves/focused_ant.hpp"

#include <cassert>

#include "colonies/tour/moves/move_finders.hpp"
#include "colonies/tour/moves/whole_graph.hpp"

namespace atta::tour {
namespace {

/// One of a node's candidates, by their weights, other than the two given; −1 if there is none.
int draw_arc(const TransitionRule& transitions, int from, int barred, int also_barred,
             Random& random) {
  const ChoiceTable& table = transitions.attraction.table();
  const auto weights = transitions.attraction.weights(from);
  const bool proportional = transitions.selection == Selection::kRoulette;
  const auto weight_at = [&](int slot) {
    const int to = table.target(from, slot);
    return to == barred || to == also_barred ? 0.0 : weights[slot];
  };
  double total = 0;
  int chosen = -1;
  for (int slot = 0; slot < table.width(); ++slot) {
    const double score =
        proportional ? total + weight_at(slot) : weight_at(slot) * random.uniform();
    if (score > total) chosen = slot;
    total = std::max(total, score);
  }
  double left = proportional ? total * random.uniform() : kInfinity;
  for (int slot = 0; slot < chosen; ++slot) {
    left -= weight_at(slot);
    if (left < 0) chosen = slot;
  }
  return chosen < 0 ? -1 : table.target(from, chosen);
}

}  // namespace

bool FocusedAnt::rework(Tour& tour, const TransitionRule& transitions, KOpt* search,
                        Random& random) {
  const Length before = tour.length();
  int node = random.below(tour.size());
  const int bridges = 1 + random.below(FocusedAntTuning::kMostBridges);
  for (int bridge = 0; bridge < bridges && double_bridge(node, tour, transitions, random);
       ++bridge) {
    if (search != nullptr) search->wake(bridge_);
    node = bridge_.ends[random.below(2 * bridge_.cuts)];
  }
  if (search != nullptr) search->repair(tour, undo_log_);
  if (tour.length() > before) tour.undo(undo_log_);
  undo_log_.clear();
  assert(tour.length() == preprocessing_->metric().tour_length(tour.order()));
  return tour.length() < before;
}

bool FocusedAnt::double_bridge(int node, Tour& tour, const TransitionRule& transitions,
                               Random& random) {
  const auto draw = [&](int from, int barred, int also_barred) {
    return draw_arc(transitions, from, barred, also_barred, random);
  };
  return find_double_bridge(WholeGraph(*preprocessing_), tour, node, draw, random, bridge_) &&
         tour.try_move(bridge_, undo_log_);
}

}  // namespace atta::tour
