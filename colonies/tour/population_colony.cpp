#include "colonies/tour/population_colony.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/mirrored_trails.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/tour/arc_census.hpp"
#include "colonies/tour/device_swarm.hpp"
#include "colonies/tour/diversity.hpp"
#include "colonies/tour/edge_assembly.hpp"
#include "colonies/tour/focused_ant.hpp"
#include "colonies/tour/hierarchy.hpp"

namespace atta::tour {
namespace {

/// Edge assemblies tried for each tour in an iteration.
constexpr int kChildren = 30;
/// Cycles that may join a child's first: for the champion, and once the population has stalled.
constexpr int kCompanions = 4;
constexpr int kStallForCompanions = 3;
/// A population has converged after so many iterations in which its best tour stayed as long.
constexpr int kPatience = 10;
constexpr int kLargestPopulation = 512;
/// A population grows no further than so many nodes in all, which take 16 bytes each.
constexpr int kNodeBudget = 4'000'000;

/// The promising arcs, then the nearest others up to the width asked for.
ChoiceTable candidate_table(const Survey& survey, const Parameters& parameters) {
  const int n = survey.size();
  if (*parameters.candidates == 0) return ChoiceTable::complete(n, n);
  const int width = std::min(*parameters.candidates, n - 1);
  const NeighbourLists nearest = width > survey.promising().width()
                                     ? survey.proximity().nearest(width, parameters.threads)
                                     : survey.promising();
  std::vector<std::int32_t> targets;
  for (int node = 0; node < n; ++node) {
    const auto promising = survey.promising().of(node);
    targets.insert(targets.end(), promising.begin(), promising.end());
    for (const int other : nearest.of(node)) {
      if (std::count(promising.begin(), promising.end(), other) == 0) targets.push_back(other);
    }
    targets.resize(static_cast<std::size_t>(node + 1) * width);
  }
  return ChoiceTable::listed(n, n, width, targets);
}

/// η falls with an arc's reduced length above the node's shortest, on the scale of its candidates.
Attraction make_attraction(const Survey& survey, const Parameters& parameters) {
  std::vector<std::pair<Length, double>> shortest_and_scale;
  for (int node = 0; node < survey.size(); ++node) {
    const auto first = survey.promising_lengths().begin() +
                       static_cast<std::ptrdiff_t>(survey.promising().first(node));
    std::vector<Length> lengths(first, first + survey.promising().width());
    std::sort(lengths.begin(), lengths.end());
    lengths.resize(std::max<std::size_t>(lengths.size(), 1));
    const auto spread = static_cast<double>(lengths[(lengths.size() - 1) / 2] - lengths.front());
    shortest_and_scale.emplace_back(lengths.front(), 0.3 * spread + 1);
  }
  const auto heuristic = [&](int from, int to) {
    if (from == to || survey.instance().link_cost(from, to) == kInfinity) return 0.0;
    const auto [shortest, scale] = shortest_and_scale[from];
    return 1 /
           (scale + static_cast<double>(std::max<Length>(0, survey.metric()(from, to) - shortest)));
  };
  return {Trails(candidate_table(survey, parameters), 1), heuristic, *parameters.alpha,
          *parameters.beta, parameters.threads};
}

class PopulationColony final : public Colony {
 public:
  PopulationColony(std::shared_ptr<const Survey> survey, const Parameters& parameters)
      : survey_(std::move(survey)),
        parameters_(parameters),
        trails_(make_attraction(*survey_, parameters_), parameters_.threads),
        census_(trails_.table(), survey_->metric().symmetric()),
        hierarchy_(*survey_, parameters.keep),
        workers_(parameters.threads, Worker(*survey_)),
        population_size_(*parameters.population) {
    if (parameters_.on_device()) {
      device_ = make_device_swarm({*survey_, parameters_, trails_.attraction(), {}});
      trails_.mirror_to(device_->trails());
    }
    if (!survey_->tour().empty()) crown(Tour(survey_->tour(), survey_->metric()));
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    if (has_converged()) start_over(deadline);
    const bool founding = population_.empty();
    const std::int64_t ants = founding ? found(deadline) : evolve(deadline);
    const Tour& leader = *std::min_element(population_.begin(), population_.end(), is_shorter);
    stalled_ = leader.length() < leading_length_ ? 0 : stalled_ + 1;
    leading_length_ = leader.length();
    crown(leader);
    for (const Tour& tour : population_) hierarchy_.offer(tour.order(), tour.length());
    hierarchy_.explore_neighbours(deadline);
    trails_.follow(census_.counts(), population_.size(), founding ? 0 : *parameters_.persistence,
                   kUnusedTrail);
    return {traced_cost(survey_->metric(), leader.order(), leader.length()), ants};
  }

  const EliteSet& elite() const override { return hierarchy_.elite(); }
  Bound bound() const override { return survey_->bound(); }

  bool offer(const Solution& solution) override {
    Tour guest = from_solution(solution, survey_->metric());
    hierarchy_.offer(guest.order(), guest.length());
    if (champion_.empty()) return crown(guest);
    const Length before = champion_.length();
    welcome(std::move(guest));
    return champion_.length() < before;
  }

  TrailShares trail_shares() const override { return trails_.read().shares(); }
  void blend_trails(const TrailShares& other, double weight) override {
    trails_.edit([&](Trails& own) { own.blend(other, weight); });
  }
  /// The strongest trails are what the other's tours agree on, which the champion can learn from.
  void follow_trails(const TrailShares& other, const Deadline& deadline) override {
    if (champion_.empty() || !trails_.read().fits(other)) return;
    Trails foreign = trails_.read();
    foreign.blend(other, 1);
    const auto blind = [](int from, int to) { return from == to ? 0.0 : 1.0; };
    const Attraction lure(std::move(foreign), blind, 1, 1, parameters_.threads);
    Ant ant{parameters_.stream(iteration_, -3), {}};
    Worker& worker = workers_[0];
    worker.walker.walk({lure, Selection::kGreedy, 0, no_lists_, survey_->proximity()},
                       std::span(&ant, 1));
    Tour tour(std::move(ant.order), survey_->metric());
    if (*parameters_.local_search) worker.search.optimise(tour, deadline);
    if (!deadline.expired()) welcome(std::move(tour));
  }
  bool trails_are_worth_sending() const override { return true; }
  double trail_entropy() const override { return trails_.read().entropy(); }

  std::string save() const override {
    return to_bytes(trails_.read(), hierarchy_, population_, champion_, population_size_,
                    iteration_, stalled_, leading_length_);
  }
  void load(const std::string& state) override {
    trails_.edit([&](Trails& own) {
      from_bytes(state, own, hierarchy_, population_, champion_, population_size_, iteration_,
                 stalled_, leading_length_);
    });
    // A set-up that a deadline cut short has other potentials.
    for (Tour& tour : population_) tour = Tour(tour.order(), survey_->metric());
    if (!champion_.empty()) champion_ = Tour(champion_.order(), survey_->metric());
    if (!population_.empty())
      leading_length_ =
          std::min_element(population_.begin(), population_.end(), is_shorter)->length();
    census_.recount(population_);
  }

 private:
  struct alignas(64) Worker {
    explicit Worker(const Survey& survey) : search(survey), ant(survey), assembly(survey) {}
    AntWalker walker;
    LocalSearch search;
    FocusedAnt ant;
    EdgeAssembly assembly;
  };

  static bool is_shorter(const Tour& a, const Tour& b) { return a.length() < b.length(); }

  Guide guide() const {
    return {trails_.attraction(), *parameters_.selection, 0, no_lists_, survey_->proximity()};
  }

  bool crown(const Tour& tour) {
    if (!champion_.empty() && !is_shorter(tour, champion_)) return false;
    champion_ = tour;
    hierarchy_.offer(tour.order(), tour.length());
    return true;
  }

  /// The shorter of a guest and the champion takes whatever is better in the other.
  void welcome(Tour donor) {
    if (is_shorter(donor, champion_)) std::swap(donor, champion_);
    Random random = parameters_.stream(iteration_, -2);
    constexpr int kMostRounds = 50;
    for (int round = 0; round < kMostRounds; ++round) {
      auto child =
          workers_[0].assembly.cross(champion_, donor, 2 * kChildren, by_gain, random, kCompanions);
      if (!child) break;
      champion_ = std::move(*child);
    }
    hierarchy_.offer(champion_.order(), champion_.length());
  }

  static double by_gain(const Change& change) { return static_cast<double>(change.gain); }

  bool has_converged() const {
    if (population_.empty()) return false;
    const auto at_lead = [&](const Tour& tour) { return tour.length() == leading_length_; };
    return stalled_ >= kPatience || std::all_of(population_.begin(), population_.end(), at_lead);
  }

  /// The next population is larger, as far as it can still converge within the time limit.
  void start_over(const Deadline& deadline) {
    constexpr int kGrowth = 4;
    const int largest = std::min(kLargestPopulation, kNodeBudget / survey_->size());
    const double affordable =
        0.8 * population_size_ * deadline.seconds_left() / population_age_.seconds();
    const double wanted = std::min({1.0 * kGrowth * population_size_, 1.0 * largest, affordable});
    population_size_ = std::max(*parameters_.population, static_cast<int>(wanted));
    population_.clear();
    population_age_ = {};
    leading_length_ = std::numeric_limits<Length>::max();
    trails_.fill(1);
  }

  std::int64_t found(const Deadline& deadline) {
    Harvest founders;
    if (device_)
      founders = device_->forage({iteration_, population_size_, population_size_}, deadline);
    population_.resize(device_ ? founders.best.size() : population_size_);
    parallel_for(parameters_.threads, static_cast<int>(population_.size()),
                 [&](int member, int thread) {
                   if (member > 0 && deadline.expired()) return;
                   Ant ant{parameters_.stream(iteration_, member), {}};
                   if (device_) {
                     ant.order = std::move(founders.best[member].order);
                   } else {
                     workers_[thread].walker.walk(guide(), std::span(&ant, 1));
                   }
                   population_[member] = Tour(std::move(ant.order), survey_->metric());
                   if (*parameters_.local_search)
                     workers_[thread].search.optimise(population_[member], deadline);
                 });
    std::erase_if(population_, [](const Tour& tour) { return tour.empty(); });
    census_.recount(population_);
    return static_cast<std::int64_t>(population_.size());
  }

  int send_ants(Tour& tour, int count, Worker& worker, Random& random, const Deadline& deadline) {
    LocalSearch* search = *parameters_.local_search ? &worker.search : nullptr;
    for (int sent = 0; sent < count; ++sent) {
      if (sent % 64 == 63 && deadline.expired()) return sent;
      worker.ant.rework(tour, guide(), search, random);
    }
    return count;
  }

  /// The device's scouts rework the champion while the host breeds the population.
  std::int64_t evolve(const Deadline& deadline) {
    if (!device_) return breed(deadline);
    constexpr int kScoutsHeard = 4;
    device_->send_scouts(champion_.order(), iteration_, deadline);
    const Length scouted = champion_.length();
    const std::int64_t ants = breed(deadline);
    Harvest harvest = device_->collect_scouts(kScoutsHeard);
    for (Finisher& scout : harvest.best) {
      if (scout.length < scouted) welcome(Tour(std::move(scout.order), scout.length));
    }
    return ants + harvest.ants;
  }

  std::int64_t breed(const Deadline& deadline) {
    const int members = static_cast<int>(population_.size());
    std::vector<int> ring(members);
    std::iota(ring.begin(), ring.end(), 0);
    parameters_.stream(iteration_, -1).shuffle(ring);
    const EdgeAssembly::Judge by_gain_per_entropy = [&](const Change& change) {
      const double loss =
          entropy_loss(change, trails_.read(), members, survey_->metric().symmetric());
      return std::log(by_gain(change)) - *parameters_.alpha * std::log(std::max(loss, 1e-9));
    };
    struct Outcome {
      Tour tour;
      Change change;
      int ants = 0;
    };
    std::vector<Outcome> outcomes(members + 1);
    parallel_for(parameters_.threads, members + 1, [&](int task, int thread) {
      if (task > 0 && deadline.expired()) return;
      Worker& worker = workers_[thread];
      Random random = parameters_.stream(iteration_, task);
      const Tour& base = task == 0 ? champion_ : population_[ring[task - 1]];
      const Tour& donor = population_[ring[task % members]];
      Outcome& outcome = outcomes[task];
      auto child = worker.assembly.cross(
          base, donor, kChildren, task == 0 ? by_gain : by_gain_per_entropy, random,
          task == 0 || stalled_ >= kStallForCompanions ? kCompanions : 0);
      outcome.tour = child ? std::move(*child) : Tour(base);
      outcome.ants = send_ants(outcome.tour, *parameters_.ants, worker, random, deadline);
      if (task > 0) outcome.change = difference(base, outcome.tour, survey_->metric().symmetric());
    });
    std::int64_t ants = 0;
    for (int task = 0; task <= members; ++task) {
      Outcome& outcome = outcomes[task];
      if (outcome.tour.empty()) continue;
      (task == 0 ? champion_ : population_[ring[task - 1]]) = std::move(outcome.tour);
      census_.apply(outcome.change);
      ants += outcome.ants;
    }
    hierarchy_.offer(champion_.order(), champion_.length());
    return ants;
  }

  std::shared_ptr<const Survey> survey_;
  Parameters parameters_;
  MirroredTrails trails_;
  std::unique_ptr<DeviceSwarm> device_;  ///< null on the CPU
  NeighbourLists no_lists_;
  ArcCensus census_;
  Hierarchy hierarchy_;
  std::vector<Worker> workers_;
  std::vector<Tour> population_;
  Tour champion_;
  int population_size_;
  Stopwatch population_age_;
  std::int64_t iteration_ = 0;
  int stalled_ = 0;
  Length leading_length_ = std::numeric_limits<Length>::max();
};

}  // namespace

std::unique_ptr<Colony> make_population_colony(std::shared_ptr<const Survey> survey,
                                               const Parameters& resolved) {
  return std::make_unique<PopulationColony>(std::move(survey), resolved);
}

}  // namespace atta::tour
