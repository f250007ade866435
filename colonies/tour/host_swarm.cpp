#include <algorithm>
#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/tour/ant_walker.hpp"
#include "colonies/tour/local_search.hpp"
#include "colonies/tour/swarm.hpp"
#include "colonies/tour/tally.hpp"

namespace atta::tour {
namespace {

class HostSwarm final : public Swarm {
 public:
  explicit HostSwarm(SwarmPlan&& plan)
      : survey_(plan.survey),
        parameters_(plan.resolved),
        trails_(std::move(plan.attraction), parameters_.threads),
        nearest_(std::move(plan.nearest)),
        workers_(parameters_.threads, Walkers{{},
                                              LocalSearch(survey_),
                                              Podium(1, symmetric()),
                                              std::vector<Ant>(AntWalker::kAbreast)}) {
    const ChoiceTable& table = trails_.table();
    if (table.is_complete()) return;
    listed_lengths_.resize(table.cells());
    for (int row = 0; row < table.rows(); ++row) {
      for (int slot = 0; slot < table.width(); ++slot)
        listed_lengths_[table.cell(row, slot)] = survey_.metric()(row, table.target(row, slot));
    }
  }

  TrailStore& trails() override { return trails_; }

  Harvest forage(const Sortie& sortie, const Deadline& deadline) override {
    Podium podium(sortie.places, symmetric());
    for (Walkers& worker : workers_) worker.podium = podium;
    if (sortie.deposit && !tally_)
      tally_.emplace(trails_.table(), symmetric(), parameters_.threads);
    sortie.wear ? walk_in_turn(sortie, deadline) : walk_abreast(sortie, deadline);
    if (sortie.deposit) tally_->lay(trails_.trails());

    int ants = 0;
    for (Walkers& worker : workers_) {
      for (const Finisher& finisher : worker.podium.finishers()) {
        podium.offer(finisher.length, finisher.ant, finisher.order);
      }
      ants += std::exchange(worker.built, 0);
    }
    return {ants, podium.finishers()};
  }

  void reinforce(std::span<const int> order, Reinforcement change) override {
    const auto update = [&](int from, int to) {
      const int slot = trails_.table().slot_of(from, to);
      if (slot < 0) return;
      float& level = trails_.trails().row(from)[slot];
      level = change(level);
    };
    const bool both_ways = symmetric() && order.size() > 2;
    int from = order.back();
    for (const int to : order) {
      update(from, to);
      if (both_ways) update(to, from);
      from = to;
    }
  }

 private:
  struct alignas(64) Walkers {
    AntWalker walker;
    LocalSearch search;
    Podium podium;
    std::vector<Ant> ants;
    int built = 0;
  };

  bool symmetric() const { return survey_.metric().symmetric(); }
  Guide guide() const {
    return {trails_.attraction(), *parameters_.selection, parameters_.q0.value_or(0), nearest_,
            survey_.proximity()};
  }

  void walk_abreast(const Sortie& sortie, const Deadline& deadline) {
    // Ants abreast cannot stop for a deadline, and local search is better shared out finely.
    const bool slow_ants = *parameters_.local_search || survey_.size() > 50'000;
    const int abreast =
        slow_ants ? 1 : std::clamp(sortie.ants / parameters_.threads, 1, AntWalker::kAbreast);
    parallel_for(parameters_.threads, (sortie.ants + abreast - 1) / abreast,
                 [&](int group, int thread) {
                   if (group > 0 && deadline.expired()) return;
                   Walkers& worker = workers_[thread];
                   const int first = group * abreast;
                   const int count = std::min(abreast, sortie.ants - first);
                   for (int ant = 0; ant < count; ++ant) {
                     worker.ants[ant].random = parameters_.stream(sortie.iteration, first + ant);
                   }
                   worker.walker.walk(guide(), std::span(worker.ants).first(count));
                   for (int ant = 0; ant < count; ++ant) {
                     finish(worker.ants[ant], first + ant, thread, sortie, deadline);
                   }
                 });
  }

  void walk_in_turn(const Sortie& sortie, const Deadline& deadline) {
    const std::size_t batch = std::size_t{4} * parameters_.threads;
    int walked = 0;
    const auto wanted = [&] {
      return walked < sortie.ants && (walked == 0 || !deadline.expired());
    };
    while (wanted()) {
      const int first = walked;
      std::vector<Ant> ants;
      while (ants.size() < batch && wanted()) {
        ants.push_back({parameters_.stream(sortie.iteration, walked++), {}});
        workers_[0].walker.walk(guide(), std::span(ants).last(1));
        reinforce(ants.back().order, *sortie.wear);
        trails_.refresh();
      }
      parallel_for(parameters_.threads, walked - first, [&](int ant, int thread) {
        finish(ants[ant], first + ant, thread, sortie, deadline);
      });
    }
  }

  Length length_of(const Ant& ant) const {
    if (listed_lengths_.empty()) return survey_.metric().tour_length(ant.order);
    Length sum = 0;
    for (const int cell : ant.footprints.cells) sum += listed_lengths_[cell];
    for (const auto [from, to] : ant.footprints.strays) sum += survey_.metric()(from, to);
    return sum;
  }

  void finish(Ant& ant, int index, int thread, const Sortie& sortie, const Deadline& deadline) {
    Walkers& worker = workers_[thread];
    Length length = length_of(ant);
    if (*parameters_.local_search) {
      Tour tour(std::move(ant.order), length);
      worker.search.optimise(tour, deadline);
      ant.order = tour.order();
      if (sortie.deposit) ant.footprints = Footprints::of(ant.order);
      length = tour.length();
    }
    if (sortie.deposit) tally_->add(ant.footprints, sortie.deposit->units(length), thread);
    worker.podium.offer(length, index, ant.order);
    ++worker.built;
  }

  const Survey& survey_;
  Parameters parameters_;
  HostTrails trails_;
  NeighbourLists nearest_;
  std::vector<Walkers> workers_;
  std::optional<Tally> tally_;
  std::vector<Length> listed_lengths_;  ///< in the table's layout, which fits a cache
};

}  // namespace

std::unique_ptr<Swarm> make_host_swarm(SwarmPlan&& plan) {
  return std::make_unique<HostSwarm>(std::move(plan));
}

}  // namespace atta::tour
