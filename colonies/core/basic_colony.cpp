#include "colonies/core/basic_colony.hpp"

#include <cmath>

namespace atta {

TrailMatrix BasicColony::trail_shares() const {
  const Trails* trails = read_trails();
  return trails != nullptr ? trails->shares() : TrailMatrix();
}

void BasicColony::blend_trails(const TrailMatrix& other, double weight) {
  edit_trails([&](Trails& own) { own.blend(other, weight); });
}

double BasicColony::trail_entropy() const {
  const Trails* trails = read_trails();
  return trails != nullptr ? trails->entropy() : std::nan("");
}

SavedColony BasicColony::save() const {
  SavedColony saved{elite().solutions(), {}, iteration_, search_layout(), save_search()};
  if (const Trails* trails = read_trails()) saved.trails.push_back(trails->matrix());
  return saved;
}

// The trails come last, since a solution that is offered may lay one.
void BasicColony::load(SavedColony saved) {
  iteration_ = saved.iterations;
  if (saved.search_layout == search_layout()) {
    load_search(saved.search);
  } else {
    for (const Solution& solution : saved.solutions) offer(solution);
  }
  if (!saved.trails.empty()) edit_trails([&](Trails& own) { own.assign(saved.trails.front()); });
}

}  // namespace atta
