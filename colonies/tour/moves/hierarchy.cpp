#include "colonies/tour/moves/hierarchy.hpp"

#include <algorithm>

namespace atta::tour {

bool Hierarchy::admits(Length length) const {
  const Metric& metric = preprocessing_->metric();
  return metric.feasible(length) && metric.cost_of(length) < elite_.entry_cost();
}

void Hierarchy::offer(std::span<const int> order, Length length) {
  if (admits(length)) elite_.offer(to_solution(order, preprocessing_->instance()));
}

void Hierarchy::explore_neighbours(const Deadline& deadline) {
  if (elite_.capacity() == 1 || preprocessing_->size() < 3) return;
  std::erase_if(explored_, [&](const Solution& old) { return old.cost > elite_.entry_cost(); });
  const auto& members = elite_.solutions();
  const auto fresh = std::find_if(members.begin(), members.end(), [&](const Solution& member) {
    return std::find(explored_.begin(), explored_.end(), member) == explored_.end();
  });
  if (fresh == members.end()) return;
  explored_.push_back(*fresh);
  Tour tour(fresh->choices, preprocessing_->metric());
  for (int node = 0; node < tour.size() && !deadline.expired(); ++node) explore_from(node, tour);
}

// Tries the exchanges of two and three edges that first give `node` a candidate successor.
void Hierarchy::explore_from(int node, Tour& tour) {
  const Metric& metric = preprocessing_->metric();
  UndoLog undo_log;
  const auto attempt = [&](std::initializer_list<int> ends) {
    KOptMove move{.cuts = static_cast<int>(ends.size() / 2)};
    std::copy(ends.begin(), ends.end(), move.ends);
    for (int end = 1; end < 2 * move.cuts; end += 2) {
      const int partner = (end + 1) % (2 * move.cuts);
      move.join(end, partner);
      move.gain +=
          metric(move.ends[end], move.ends[end - 1]) - metric(move.ends[end], move.ends[partner]);
    }
    if (!admits(tour.length() - move.gain) || !tour.try_move(move, undo_log)) return;
    offer(tour.order(), tour.length());
    tour.undo(undo_log);
  };
  const int after = tour.next(node);
  for (const int second : preprocessing_->candidate_lists().of(node)) {
    if (second == after) continue;
    if (metric.symmetric() && tour.next(second) != node) {
      attempt({after, node, second, tour.next(second)});
      attempt({tour.previous(node), node, second, tour.previous(second)});
    }
    const int loose = tour.previous(second);
    for (const int third : preprocessing_->candidate_lists().of(loose)) {
      if (third == after || third == second) continue;
      attempt({after, node, second, loose, third, tour.previous(third)});
      if (metric.symmetric() && third != node) {
        attempt({after, node, second, loose, third, tour.next(third)});
      }
    }
  }
}

double traced_cost(const Metric& metric, std::span<const int> order, Length length) {
  if (!metric.feasible(length)) return kInfinity;
  const bool exact = metric.instance().steps_per_unit() == 1;
  return exact ? metric.cost_of(length) : to_solution(order, metric.instance()).cost;
}

}  // namespace atta::tour
