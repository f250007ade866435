#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "colonies/core/solution.hpp"
#include "colonies/siting/site_rules.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta {

/// The few plans that a large neighbourhood search improves side by side. One that has stopped
/// improving gives way to a new one, unless it is the best. A `Plan` has a `cost`.
template <class Plan>
class Population {
 public:
  struct Individual {
    Plan plan;                        ///< infeasible until an ant has built it
    std::vector<double> multipliers;  ///< that led to it
    int idle_ants = 0;

    bool has_plan() const { return plan.cost < kInfinity; }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& plan& multipliers& idle_ants;
    }
  };

  /// A plan that has come to the best one's sites would mostly repeat its search, so it has only
  /// `duplicate_patience` idle ants.
  Population(int size, std::function<OpenFlags(const Plan&)> sites_of, int duplicate_patience)
      : individuals_(size),
        sites_of_(std::move(sites_of)),
        duplicate_patience_(duplicate_patience) {}

  int size() const { return static_cast<int>(individuals_.size()); }
  Individual& operator[](int index) { return individuals_[index]; }
  const Individual& operator[](int index) const { return individuals_[index]; }
  auto begin() const { return individuals_.begin(); }
  auto end() const { return individuals_.end(); }

  int leader() const {
    return static_cast<int>(std::ranges::min_element(individuals_, {}, cost_of) - begin());
  }
  const Individual& best() const { return individuals_[leader()]; }

  /// Those that exist, and the best once more, so that its trail prevails where two disagree.
  std::vector<const Plan*> plans() const {
    std::vector<const Plan*> result;
    for (const Individual& individual : individuals_) {
      if (individual.has_plan()) result.push_back(&individual.plan);
    }
    if (!result.empty()) result.push_back(&best().plan);
    return result;
  }

  void replace_worst(Individual newcomer) {
    *std::ranges::max_element(individuals_, {}, cost_of) = std::move(newcomer);
  }

  bool is_idle(const Individual& individual) const {
    const auto open = std::ranges::count(sites_of_(individual.plan), 1);
    return individual.idle_ants >
           PopulationTuning::kPatienceForEachSite * open + PopulationTuning::kLeastPatience;
  }

  void retire_the_idle() {
    const Individual& kept = best();
    for (Individual& individual : individuals_) {
      if (&individual == &kept || !individual.has_plan()) continue;
      if (is_idle(individual) || (individual.idle_ants >= duplicate_patience_ &&
                                  sites_of_(individual.plan) == sites_of_(kept.plan)))
        individual = {};
    }
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& individuals_;
  }

 private:
  static double cost_of(const Individual& individual) { return individual.plan.cost; }

  std::vector<Individual> individuals_;
  std::function<OpenFlags(const Plan&)> sites_of_;
  int duplicate_patience_;
};

}  // namespace atta
