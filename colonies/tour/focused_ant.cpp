#include "colonies/tour/focused_ant.hpp"

#include <cassert>

namespace atta::tour {
namespace {

/// One of a node's candidates, by their weights, other than the two given; −1 if there is none.
int draw_arc(const Guide& guide, int from, int barred, int also_barred, Random& random) {
  const ChoiceTable& table = guide.attraction.table();
  const auto weights = guide.attraction.weights(from);
  const bool proportional = guide.selection == Selection::kRoulette;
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

bool FocusedAnt::rework(Tour& tour, const Guide& guide, LocalSearch* search, Random& random) {
  const Length before = tour.length();
  int node = random.below(tour.size());
  const int detours = 1 + random.below(2);
  for (int detour = 0; detour < detours && make_detour(node, tour, guide, random); ++detour) {
    if (search != nullptr) search->wake(detour_);
    node = detour_.ends[random.below(2 * detour_.cuts)];
  }
  if (search != nullptr) search->repair(tour, journal_);
  if (tour.length() > before) tour.undo(journal_);
  journal_.clear();
  assert(tour.length() == survey_->metric().tour_length(tour.order()));
  return tour.length() < before;
}

// The first new arc splits the tour into two cycles. The ant walks on until the trails offer an arc
// from one to the other. Together they make a double bridge, which reverses nothing and which no
// sequential exchange undoes in one move.
bool FocusedAnt::make_detour(int node, Tour& tour, const Guide& guide, Random& random) {
  constexpr int kLongestStride = 5;  // before the ant starts to look
  constexpr int kLongestWalk = 50;
  const Metric& metric = survey_->metric();
  const bool forward = !metric.symmetric() || random.below(2) == 0;
  const auto after = [&](int at) { return forward ? tour.next(at) : tour.previous(at); };
  const auto before = [&](int at) { return forward ? tour.previous(at) : tour.next(at); };
  const auto ahead = [&](int at) { return forward ? tour.steps(node, at) : tour.steps(at, node); };
  const auto draw = [&](int at, int barred) {
    return draw_arc(guide, at, after(at), barred, random);
  };

  const int target = draw(node, after(after(node)));
  if (target < 0 || after(target) == node) return false;
  const auto skipped = [&](int at) { return ahead(at) > 0 && ahead(at) < ahead(target); };
  int second = random.below(2) == 0 ? target : after(node);
  for (int skip = random.below(kLongestStride); skip > 0; --skip) second = after(second);
  for (int step = 0; step < kLongestWalk; ++step, second = after(second)) {
    if (second == node || after(second) == target) continue;
    const int crossing = draw(second, before(second));
    if (crossing < 0 || crossing == target || crossing == after(node) ||
        skipped(crossing) == skipped(second)) {
      continue;
    }
    detour_ = {.cuts = 4,
               .ends = {node, after(node), before(target), target, second, after(second),
                        before(crossing), crossing},
               .partner = {3, 2, 1, 0, 7, 6, 5, 4}};
    for (int tail = 0; tail < 2 * detour_.cuts; tail += 2) {
      detour_.gain += metric(detour_.ends[tail], detour_.ends[tail + 1]) -
                      metric(detour_.ends[tail], detour_.ends[detour_.partner[tail]]);
    }
    return tour.try_exchange(detour_, journal_);
  }
  return false;
}

}  // namespace atta::tour
