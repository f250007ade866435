#include "colonies/sites/papers/kumweang.hpp"

#include <numeric>
#include <utility>

#include "colonies/sites/tuning.hpp"
#include "colonies/siting/ranking.hpp"
#include "colonies/trails/trails.hpp"

namespace atta::location {
namespace {

using sites::Assignment;
using sites::Network;

/// The sites that may open, by rising key.
template <class Key>
std::vector<int> sites_by(const Network& network, const Key& key) {
  Ranking ranking;
  for (int site = 0; site < network.site_count(); ++site) {
    if (site == network.nowhere || network.sites[site].status == sites::Status::kClosed) continue;
    ranking.add(site, key(site));
  }
  return ranking.first();
}

/// All the methods fill one site after another; whoever is left over is unserved.
/// `fill(site, waiting, assignment)` gets the unassigned customers that have a lane to the site.
template <class Fill>
Solution fill_in_turn(const Network& network, const std::vector<int>& order, const Fill& fill) {
  Assignment assignment(network.customers.size(), network.nowhere);
  std::vector<int> waiting;
  for (const int site : order) {
    waiting.clear();
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      if (assignment[customer] == network.nowhere && network.lane(site, customer) < kInfinity)
        waiting.push_back(customer);
    }
    fill(site, waiting, assignment);
  }
  if (std::count(assignment.begin(), assignment.end(), -1) > 0) return {};
  return {network.cost(assignment), assignment};
}

class GreedyRule final : public sites::SiteColony {
 public:
  using SiteColony::SiteColony;

  Step step(const Deadline& /*deadline*/) override {
    const auto order = sites_by(network(), [&](int site) { return priority(site); });
    const Solution plan =
        fill_in_turn(network(), order, [&](int site, auto& waiting, auto& assignment) {
          const double* lanes = network().lanes(site);
          std::stable_sort(waiting.begin(), waiting.end(),
                           [&](int a, int b) { return lanes[a] < lanes[b]; });
          double room = sites::with_tolerance(network().sites[site].capacity);
          for (const int customer : waiting) {
            room -= network().customers[customer].demand;
            if (room >= 0) assignment[customer] = site;
          }
        });
    elite_.offer(plan);
    return {plan.cost, 1, true};
  }

 private:
  double priority(int index) const {
    const sites::Site& site = network().sites[index];
    if (parameters_.algorithm == "greedy-capacity") return -site.capacity;
    if (parameters_.algorithm == "greedy-fixed") return site.fixed_cost;
    double total = site.fixed_cost;
    for (const double lane : std::span(network().lanes(index), network().customers.size()))
      total += lane < kInfinity ? lane : 0;
    return site.capacity > 0 ? total / site.capacity : kInfinity;
  }
};

class KumweangColony final : public sites::SiteColony {
 public:
  KumweangColony(sites::Preprocessing preprocessing, const Parameters& resolved)
      : SiteColony(std::move(preprocessing), resolved),
        order_(sites_by(network(), [&](int site) { return -network().sites[site].capacity; })),
        trails_(ChoiceTable::complete(network().customer_count(), network().site_count()),
                kLeastTrail) {
    // Step 2, scaled so that τ(max) is 1. A lane that costs nothing in all gets that too.
    double least = kInfinity;
    for_each_lane([&](int site, int customer) {
      if (full_cost(site, customer) > 0) least = std::min(least, full_cost(site, customer));
    });
    for_each_lane([&](int site, int customer) {
      const double cost = full_cost(site, customer);
      trails_.row(customer)[site] =
          cost > 0 ? std::max(static_cast<float>(least / cost), kLeastTrail) : 1;
    });
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    Step result;
    for (; result.ants < *parameters_.ants && (result.ants == 0 || !deadline.expired());
         ++result.ants) {
      Random random = parameters_.stream(iteration_, static_cast<int>(result.ants));
      Solution plan =
          fill_in_turn(network(), order_, [&](int site, auto& waiting, auto& assignment) {
            fill(site, waiting, assignment, random);
          });
      result.best_cost = std::min(result.best_cost, plan.cost);
      elite_.offer(std::move(plan));
    }
    return result;
  }

 private:
  const Trails* read_trails() const override { return &trails_; }
  void edit_trails(const TrailChange& change) override { change(trails_); }

  double full_cost(int site, int customer) const {
    const double penalty = network().nowhere < 0 ? 0 : network().lane(network().nowhere, customer);
    return network().sites[site].fixed_cost + network().lane(site, customer) + penalty;
  }

  template <class Visit>
  void for_each_lane(const Visit& visit) const {
    for (const int site : order_) {
      for (int customer = 0; customer < network().customer_count(); ++customer) {
        if (network().lane(site, customer) < kInfinity) visit(site, customer);
      }
    }
  }

  /// Step 5: the place in `levels` of the best choice, or of one drawn in proportion.
  std::size_t draw(const std::vector<float>& levels, Random& random) const {
    if (random.uniform() <= *parameters_.q0)
      return std::max_element(levels.begin(), levels.end()) - levels.begin();
    double left = random.uniform() * std::accumulate(levels.begin(), levels.end(), 0.0);
    std::size_t place = 0;
    while (place + 1 < levels.size() && (left -= levels[place]) > 0) ++place;
    return place;
  }

  /// Step 6. Once nobody can fit, the order of the refusals no longer matters.
  void fill(int site, std::vector<int>& waiting, Assignment& assignment, Random& random) {
    std::vector<float> levels;
    double smallest = kInfinity;
    for (const int customer : waiting) {
      levels.push_back(trails_.row(customer)[site]);
      smallest = std::min(smallest, network().customers[customer].demand);
    }
    for (double room = sites::with_tolerance(network().sites[site].capacity); !waiting.empty();) {
      const std::size_t place = room >= smallest ? draw(levels, random) : waiting.size() - 1;
      const int customer = waiting[place];
      const bool fits = network().customers[customer].demand <= room;
      if (fits) {
        assignment[customer] = site;
        room -= network().customers[customer].demand;
      }
      const Reinforcement update{static_cast<float>(*parameters_.persistence),
                                 fits ? sites::KumweangTuning::kFeasibleDeposit
                                      : sites::KumweangTuning::kInfeasibleDeposit};
      trails_.row(customer)[site] = update(levels[place]);
      waiting[place] = waiting.back();
      levels[place] = levels.back();
      waiting.pop_back();
      levels.pop_back();
    }
  }

  std::vector<int> order_;
  Trails trails_;
};

}  // namespace

std::unique_ptr<Colony> make_kumweang_colony(sites::Preprocessing preprocessing,
                                             const Parameters& resolved) {
  return std::make_unique<KumweangColony>(std::move(preprocessing), resolved);
}

std::unique_ptr<Colony> make_greedy_rule(sites::Preprocessing preprocessing,
                                         const Parameters& resolved) {
  return std::make_unique<GreedyRule>(std::move(preprocessing), resolved);
}

}  // namespace atta::location
