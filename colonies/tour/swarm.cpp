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
      workers_(resolved.threads, Worker{{}, LocalSearch(survey)}) {
  const int per_thread = std::clamp(128'000 / survey.size(), AntWalker::kAbreast, 512);
  ants_.resize(std::min(*resolved.ants, per_thread * resolved.threads));
  lengths_.resize(ants_.size());
}

Guide Swarm::guide() const {
  return {attraction_, *parameters_.selection, parameters_.q0.value_or(0), nearest_,
          survey_->proximity()};
}

int Swarm::forage(std::int64_t iteration, const Deposit& deposit, const Observer& observe,
                  const Deadline& deadline) {
  const int batch = static_cast<int>(ants_.size());
  // Ants abreast cannot stop for a deadline, and local search is better shared out finely.
  const bool slow_ants = *parameters_.local_search || survey_->size() > 50'000;
  const int abreast =
      slow_ants ? 1 : std::clamp(batch / parameters_.threads, 1, AntWalker::kAbreast);
  if (deposit) used_.resize(ants_.size() * survey_->size());
  int built = 0;
  for (int first = 0; first < *parameters_.ants; first += batch) {
    const int count = std::min(batch, *parameters_.ants - first);
    std::vector<std::uint8_t> done(count, 0);
    parallel_for(parameters_.threads, (count + abreast - 1) / abreast, [&](int group, int thread) {
      if (first + group > 0 && deadline.expired()) return;
      const int begin = group * abreast;
      const int end = std::min(count, begin + abreast);
      for (int ant = begin; ant < end; ++ant) {
        ants_[ant].random = parameters_.stream(iteration, first + ant);
      }
      workers_[thread].walker.walk(guide(), std::span(ants_).subspan(begin, end - begin));
      for (int ant = begin; ant < end; ++ant) {
        lengths_[ant] = finish(ants_[ant], workers_[thread], deadline);
        if (deposit) note_arcs(ant);
        done[ant] = 1;
      }
    });
    std::vector<float> amounts(count, 0);
    for (int ant = 0; ant < count; ++ant) {
      if (done[ant] == 0) continue;
      ++built;
      observe(ants_[ant].order, lengths_[ant]);
      if (deposit) amounts[ant] = deposit(lengths_[ant]);
    }
    if (deposit) trails().deposit(used_, amounts, parameters_.threads);
    if (built < first + count) break;
  }
  return built;
}

int Swarm::forage_in_turn(std::int64_t iteration, float kept, float amount, const Observer& observe,
                          const Deadline& deadline) {
  int built = 0;
  const auto wanted = [&] {
    return built < *parameters_.ants && (built == 0 || !deadline.expired());
  };
  while (wanted()) {
    int count = 0;
    for (; count < static_cast<int>(ants_.size()) && wanted(); ++count, ++built) {
      ants_[count].random = parameters_.stream(iteration, built);
      workers_[0].walker.walk(guide(), std::span(ants_).subspan(count, 1));
      reinforce(ants_[count].order, kept, amount);
      refresh();
    }
    parallel_for(parameters_.threads, count, [&](int ant, int thread) {
      lengths_[ant] = finish(ants_[ant], workers_[thread], deadline);
    });
    for (int ant = 0; ant < count; ++ant) observe(ants_[ant].order, lengths_[ant]);
  }
  return built;
}

Length Swarm::finish(Ant& ant, Worker& worker, const Deadline& deadline) const {
  if (!*parameters_.local_search) return survey_->metric().tour_length(ant.order);
  Tour tour(std::move(ant.order), survey_->metric());
  worker.search.optimise(tour, deadline);
  ant.order = tour.order();
  return tour.length();
}

void Swarm::note_arcs(int ant) {
  UsedTargets* used = &used_[static_cast<std::size_t>(ant) * survey_->size()];
  const bool symmetric = survey_->metric().symmetric();
  int from = ants_[ant].order.back();
  for (const int to : ants_[ant].order) {
    used[from].first = to;
    used[to].second = symmetric ? from : -1;
    from = to;
  }
}

void Swarm::reinforce(std::span<const int> order, float kept, float amount) {
  const auto update = [&](int from, int to) {
    const int slot = trails().table().slot_of(from, to);
    if (slot < 0) return;
    float& level = trails().row(from)[slot];
    level = std::max(kept * level + amount, Trails::kFloor);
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
