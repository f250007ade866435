#include "colonies/tour/swarm.hpp"

#include <algorithm>
#include <utility>

#include "colonies/core/parallel.hpp"

namespace atta::tour {

Swarm::Swarm(const Survey& survey, const Parameters& resolved, Attraction attraction,
             NeighbourLists nearest)
    : survey_(&survey),
      parameters_(resolved),
      attraction_(std::move(attraction)),
      nearest_(std::move(nearest)),
      workers_(resolved.threads, Worker{{},
                                        LocalSearch(survey),
                                        Podium(resolved.keep, survey.metric().symmetric()),
                                        std::vector<Ant>(AntWalker::kAbreast)}) {}

Guide Swarm::guide() const {
  return {attraction_, *parameters_.selection, parameters_.q0.value_or(0), nearest_,
          survey_->proximity()};
}

Harvest Swarm::forage(const Sortie& sortie, const Deadline& deadline) {
  const bool symmetric = survey_->metric().symmetric();
  if (sortie.deposit && !tally_) tally_.emplace(trails().table(), symmetric, parameters_.threads);
  sortie.wear ? walk_in_turn(sortie, deadline) : walk_abreast(sortie, deadline);
  if (sortie.deposit) tally_->lay(trails());

  Podium podium(parameters_.keep, symmetric);
  int ants = 0;
  for (Worker& worker : workers_) {
    for (const Finisher& finisher : worker.podium.finishers()) {
      podium.offer(finisher.length, finisher.ant, finisher.order);
    }
    worker.podium.clear();
    ants += std::exchange(worker.built, 0);
  }
  return {ants, podium.finishers()};
}

void Swarm::walk_abreast(const Sortie& sortie, const Deadline& deadline) {
  const int ants = *parameters_.ants;
  // Ants abreast cannot stop for a deadline, and local search is better shared out finely.
  const bool slow_ants = *parameters_.local_search || survey_->size() > 50'000;
  const int abreast =
      slow_ants ? 1 : std::clamp(ants / parameters_.threads, 1, AntWalker::kAbreast);
  parallel_for(parameters_.threads, (ants + abreast - 1) / abreast, [&](int group, int thread) {
    if (group > 0 && deadline.expired()) return;
    Worker& worker = workers_[thread];
    const int first = group * abreast;
    const int count = std::min(abreast, ants - first);
    for (int ant = 0; ant < count; ++ant) {
      worker.ants[ant].random = parameters_.stream(sortie.iteration, first + ant);
    }
    worker.walker.walk(guide(), std::span(worker.ants).first(count));
    for (int ant = 0; ant < count; ++ant)
      finish(worker.ants[ant], first + ant, thread, sortie, deadline);
  });
}

void Swarm::walk_in_turn(const Sortie& sortie, const Deadline& deadline) {
  const std::size_t batch = std::size_t{4} * parameters_.threads;
  int walked = 0;
  const auto wanted = [&] {
    return walked < *parameters_.ants && (walked == 0 || !deadline.expired());
  };
  while (wanted()) {
    const int first = walked;
    std::vector<Ant> ants;
    while (ants.size() < batch && wanted()) {
      ants.push_back({parameters_.stream(sortie.iteration, walked++), {}});
      workers_[0].walker.walk(guide(), std::span(ants).last(1));
      reinforce(ants.back().order, *sortie.wear);
      refresh();
    }
    parallel_for(parameters_.threads, walked - first, [&](int ant, int thread) {
      finish(ants[ant], first + ant, thread, sortie, deadline);
    });
  }
}

void Swarm::finish(Ant& ant, int index, int thread, const Sortie& sortie,
                   const Deadline& deadline) {
  Worker& worker = workers_[thread];
  Length length = survey_->metric().tour_length(ant.order);
  if (*parameters_.local_search) {
    Tour tour(std::move(ant.order), length);
    worker.search.optimise(tour, deadline);
    ant.order = tour.order();
    length = tour.length();
  }
  if (sortie.deposit) tally_->add(ant.order, sortie.deposit->units(length), thread);
  worker.podium.offer(length, index, ant.order);
  ++worker.built;
}

void Swarm::reinforce(std::span<const int> order, Reinforcement change) {
  const auto update = [&](int from, int to) {
    const int slot = trails().table().slot_of(from, to);
    if (slot < 0) return;
    float& level = trails().row(from)[slot];
    level = std::max(change.kept * level + change.amount, Trails::kFloor);
  };
  const bool both_ways = survey_->metric().symmetric() && order.size() > 2;
  int from = order.back();
  for (const int to : order) {
    update(from, to);
    if (both_ways) update(to, from);
    from = to;
  }
}

}  // namespace atta::tour
