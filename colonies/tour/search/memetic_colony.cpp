#include "colonies/tour/search/memetic_colony.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/tour/moves/eax.hpp"
#include "colonies/tour/moves/focused_ant.hpp"
#include "colonies/tour/moves/greedy_tour.hpp"
#include "colonies/tour/moves/hierarchy.hpp"
#include "colonies/tour/search/arc_frequencies.hpp"
#include "colonies/tour/search/candidate_scale.hpp"
#include "colonies/tour/search/candidate_table.hpp"
#include "colonies/tour/search/diversity.hpp"
#include "colonies/tour/search/part_search.hpp"
#include "colonies/tour/tuning.hpp"
#include "colonies/trails/mirrored_trails.hpp"

namespace atta::tour {
namespace {

class MemeticColony final : public BasicColony {
 public:
  MemeticColony(std::shared_ptr<const Preprocessing> preprocessing, const Parameters& parameters)
      : BasicColony(parameters),
        preprocessing_(std::move(preprocessing)),
        trails_(make_attraction(*preprocessing_, parameters_), parameters_.threads),
        frequencies_(trails_.table(), preprocessing_->is_undirected()),
        hierarchy_(*preprocessing_, parameters.keep),
        workers_(parameters.threads, Worker(*preprocessing_)),
        parts_(*preprocessing_, trails_.attraction(), parameters_),
        population_size_(*parameters.population),
        polishing_(polishes()),
        negligible_gain_(negligible_gain(*preprocessing_)) {
    if (!preprocessing_->tour().empty())
      update_incumbent(Tour(preprocessing_->tour(), preprocessing_->metric()));
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    Step result;
    if (polishing_) {
      polish(result, deadline);
    } else {
      if (needs_restart(deadline)) restart(deadline);
      population_.empty() ? found_population(result, deadline) : evolve(result, deadline);
    }
    const Tour& leader = population_.empty() ? incumbent_ : track_leader();
    update_hierarchy(deadline);
    result.best_cost = traced_cost(preprocessing_->metric(), leader.order(), leader.length());
    return result;
  }

  const EliteSet& elite() const override { return hierarchy_.elite(); }
  Bound bound() const override { return preprocessing_->bound(elite().best_cost()); }

  bool offer(const Solution& solution) override {
    Tour guest = from_solution(solution, preprocessing_->metric());
    hierarchy_.offer(guest.order(), guest.length());
    if (incumbent_.empty()) return update_incumbent(guest);
    const Length before = incumbent_.length();
    recombine_with_incumbent(std::move(guest));
    return incumbent_.length() < before;
  }

  /// The strongest trails are what the other's tours agree on, which the incumbent can learn from.
  void follow_trails(const TrailMatrix& other, const Deadline& deadline) override {
    if (incumbent_.empty() || !trails_.read().fits(other)) return;
    Trails foreign = trails_.read();
    foreign.blend(other, 1);
    const auto blind = [](int from, int to) { return from == to ? 0.0 : 1.0; };
    const Attraction lure(std::move(foreign), blind, 1, 1, parameters_.threads);
    Ant ant{parameters_.stream(iteration_, -3), {}};
    Worker& worker = workers_[0];
    worker.walker.walk({lure, Selection::kGreedy, 0, no_lists_, preprocessing_->proximity()},
                       std::span(&ant, 1));
    Tour tour(std::move(ant.order), preprocessing_->metric());
    if (*parameters_.local_search) worker.search.optimise(tour, deadline);
    if (!deadline.expired()) recombine_with_incumbent(std::move(tour));
  }
  bool trails_are_worth_sending() const override { return true; }

  bool leave_device() override { return parts_.leave_device(); }

 private:
  const Trails* read_trails() const override { return &trails_.read(); }
  void edit_trails(const TrailChange& change) override { trails_.edit(change); }
  std::string save_search() const override {
    return to_bytes(hierarchy_, population_, incumbent_, population_size_, polishing_, stalled_,
                    leading_length_);
  }
  void load_search(const std::string& state) override {
    from_bytes(state, hierarchy_, population_, incumbent_, population_size_, polishing_, stalled_,
               leading_length_);
    // Another set-up, such as one that a deadline cut short, has other potentials.
    if (!population_.empty()) leading_length_ -= leader().length();
    for (Tour& tour : population_) tour = Tour(tour.order(), preprocessing_->metric());
    if (!incumbent_.empty()) incumbent_ = Tour(incumbent_.order(), preprocessing_->metric());
    if (!population_.empty()) leading_length_ += leader().length();
    frequencies_.recount(population_);
  }

  struct alignas(64) Worker {
    explicit Worker(const Preprocessing& preprocessing)
        : search(preprocessing), ant(preprocessing), eax(preprocessing) {
      if (preprocessing.two_way_lengths() != nullptr)
        directed_eax.emplace(preprocessing, Eax::kArcs);
    }
    Eax& draw_crossover(Random& random) {
      return directed_eax && random.uniform() < ReversalTuning::kShareDirected ? *directed_eax
                                                                               : eax;
    }

    AntWalker walker;
    KOpt search;
    FocusedAnt ant;
    Eax eax;
    std::optional<Eax> directed_eax;  ///< for nearly symmetric costs
  };

  static bool is_shorter(const Tour& a, const Tour& b) { return a.length() < b.length(); }

  TransitionRule transitions() const {
    return {trails_.attraction(), *parameters_.selection, 0, no_lists_,
            preprocessing_->proximity()};
  }

  bool update_incumbent(const Tour& tour) {
    if (!incumbent_.empty() && !is_shorter(tour, incumbent_)) return false;
    incumbent_ = tour;
    hierarchy_.offer(tour.order(), tour.length());
    return true;
  }

  /// The shorter of a migrant and the incumbent takes whatever is better in the other.
  void recombine_with_incumbent(Tour donor) {
    if (is_shorter(donor, incumbent_)) std::swap(donor, incumbent_);
    Random random = parameters_.stream(iteration_, -2);
    for (int round = 0; round < MemeticTuning::kMostRounds; ++round) {
      auto child =
          workers_[0].eax.cross(incumbent_, donor, 2 * MemeticTuning::children(donor.size()),
                                by_gain, random, MemeticTuning::kExtraCycles);
      if (!child) break;
      incumbent_ = std::move(*child);
    }
    hierarchy_.offer(incumbent_.order(), incumbent_.length());
  }

  static double by_gain(const Change& change) { return static_cast<double>(change.gain); }

  const Tour& leader() const {
    return *std::min_element(population_.begin(), population_.end(), is_shorter);
  }

  /// The population's best tour, which may become the incumbent.
  const Tour& track_leader() {
    const Tour& leader = this->leader();
    stalled_ = leader.length() < leading_length_ - negligible_gain_ ? 0 : stalled_ + 1;
    if (stalled_ == 0) leading_length_ = leader.length();
    update_incumbent(leader);
    return leader;
  }

  void update_hierarchy(const Deadline& deadline) {
    for (const Tour& tour : population_) hierarchy_.offer(tour.order(), tour.length());
    hierarchy_.explore_neighbours(deadline);
  }

  void update_trails(double persistence) {
    trails_.follow(frequencies_.counts(), population_.size(), persistence,
                   MemeticTuning::kUnusedTrail);
  }

  /// The size of a new population that would converge within the time limit.
  double affordable_population(const Deadline& deadline) const {
    return population_size_ * deadline.seconds_left() / population_age_.seconds();
  }

  bool needs_restart(const Deadline& deadline) const {
    if (population_.empty()) return false;
    const auto is_alike = [&](const Tour& tour) {
      return tour.length() == population_[0].length();
    };
    return std::ranges::all_of(population_, is_alike) ||
           (stalled_ >= MemeticTuning::kPatience &&
            affordable_population(deadline) >= MemeticTuning::kLeastAffordable * population_size_);
  }

  /// The next population is larger, as far as it can still converge within the time limit.
  void restart(const Deadline& deadline) {
    const int largest = MemeticTuning::largest_population(preprocessing_->size());
    const double wanted = std::min({1.0 * MemeticTuning::kGrowth * population_size_, 1.0 * largest,
                                    affordable_population(deadline)});
    population_size_ = std::max(*parameters_.population, static_cast<int>(wanted));
    population_.clear();
    population_age_ = {};
    leading_length_ = std::numeric_limits<Length>::max();
    trails_.fill(1);
  }

  Tour walk(int ant, Worker& worker) const {
    Ant walked{parameters_.stream(iteration_, ant), {}};
    worker.walker.walk(transitions(), std::span(&walked, 1));
    return {std::move(walked.order), preprocessing_->metric()};
  }

  /// If time is short, it is smaller than was meant.
  void found_population(Step& result, const Deadline& deadline) {
    population_.resize(population_size_);
    const Deadline founding = deadline.portion(MemeticTuning::kShareForFounding);
    parallel_for(parameters_.threads, population_size_, [&](int member, int thread) {
      if (member > 0 && (member < MemeticTuning::kFewestMembers ? deadline : founding).expired())
        return;
      population_[member] = walk(member, workers_[thread]);
      if (*parameters_.local_search)
        workers_[thread].search.optimise(population_[member], deadline);
    });
    std::erase_if(population_, [](const Tour& tour) { return tour.empty(); });
    population_size_ = static_cast<int>(population_.size());
    frequencies_.recount(population_);
    update_trails(0);
    result.ants = std::ssize(population_);
  }

  bool polishes() const {
    const bool wide = parts_.has_device() || parameters_.has_many_threads();
    // Parts reverse nothing where costs are asymmetric.
    return *parameters_.local_search && preprocessing_->two_way_lengths() == nullptr &&
           preprocessing_->size() >=
               (wide ? MemeticTuning::kNodesToPolishIfWide : MemeticTuning::kNodesToPolish);
  }

  /// The incumbent, and then the population.
  std::vector<Tour*> all_tours() {
    std::vector<Tour*> tours{&incumbent_};
    for (Tour& tour : population_) tours.push_back(&tour);
    return tours;
  }

  /// Waves of ants rework the parts of a first tour, until few of them gain.
  void polish(Step& result, const Deadline& deadline) {
    if (incumbent_.empty()) update_incumbent(greedy_tour(*preprocessing_));
    send_parts();
    const int covering = preprocessing_->size() / Part::kMostNodes;
    const int ants = std::max(covering, MemeticTuning::kPartsForEachThread *
                                            (parameters_.timed ? parameters_.threads : 1));
    const double gainers = take_harvest(
        parts_.run_on_host(all_tours(), ants, parameters_.stream_key(iteration_, 1), deadline),
        result);
    collect_parts(result, deadline);
    if (polishing_pays(gainers, deadline)) return;
    polishing_ = false;
    population_age_ = {};
  }

  /// A first tour is polished for as long as any ant gains, if a population could not catch up.
  bool polishing_pays(double gainers, const Deadline& deadline) const {
    if (deadline.expired()) return true;
    const bool is_late =
        parameters_.timed &&
        deadline.seconds_left() < MemeticTuning::kTimeToCatchUp * population_age_.seconds();
    return gainers >= MemeticTuning::kGainersToPolish || (is_late && gainers > 0);
  }

  /// Returns the share of the ants that gained.
  double take_harvest(const PartSearch::Harvest& harvest, Step& result) {
    for (const Change& change : std::span(harvest.made).subspan(1)) frequencies_.apply(change);
    hierarchy_.offer(incumbent_.order(), incumbent_.length());
    result.ants += harvest.ants;
    return static_cast<double>(harvest.gainers) / harvest.ants;
  }

  void send_parts() {
    if (parts_.can_send()) parts_.send(all_tours(), parameters_.scout_key(iteration_));
  }

  void collect_parts(Step& result, const Deadline& deadline) {
    if (!parts_.is_due(deadline)) return;
    const double before = elite().best_cost();
    take_harvest(parts_.collect(all_tours(), deadline), result);
    result.device_gain = gain_from(before, elite().best_cost());
  }

  int send_ants(Tour& tour, int count, Worker& worker, Random& random, const Deadline& deadline) {
    KOpt* search = *parameters_.local_search ? &worker.search : nullptr;
    for (int sent = 0; sent < count; ++sent) {
      if (sent % 64 == 63 && deadline.expired()) return sent;
      worker.ant.rework(tour, transitions(), search, random);
    }
    return count;
  }

  /// The device's ants rework parts of all tours while the host makes the next generation.
  void evolve(Step& result, const Deadline& deadline) {
    send_parts();
    result.ants = next_generation(deadline);
    collect_parts(result, deadline);
    update_trails(*parameters_.persistence);
  }

  std::int64_t next_generation(const Deadline& deadline) {
    const int members = static_cast<int>(population_.size());
    std::vector<int> ring(members);
    std::iota(ring.begin(), ring.end(), 0);
    parameters_.stream(iteration_, -1).shuffle(ring);
    const Eax::Fitness by_gain_per_entropy = [&](const Change& change) {
      const double loss =
          entropy_loss(change, trails_.read(), members, preprocessing_->is_undirected());
      return by_gain(change) / std::max(loss, 1e-9);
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
      const Tour& base = task == 0 ? incumbent_ : population_[ring[task - 1]];
      const Tour& donor = population_[ring[task % members]];
      Outcome& outcome = outcomes[task];
      Eax& eax = worker.draw_crossover(random);
      auto child = eax.cross(base, donor, MemeticTuning::children(base.size()),
                             task == 0 ? by_gain : by_gain_per_entropy, random,
                             task == 0 || stalled_ >= MemeticTuning::kStallForExtraCycles
                                 ? MemeticTuning::kExtraCycles
                                 : 0);
      outcome.tour = child ? std::move(*child) : Tour(base);
      outcome.ants = send_ants(outcome.tour, *parameters_.ants, worker, random, deadline);
      if (task > 0)
        outcome.change = difference(base, outcome.tour, preprocessing_->is_undirected());
    });
    std::int64_t ants = 0;
    for (int task = 0; task <= members; ++task) {
      Outcome& outcome = outcomes[task];
      if (outcome.tour.empty()) continue;
      (task == 0 ? incumbent_ : population_[ring[task - 1]]) = std::move(outcome.tour);
      frequencies_.apply(outcome.change);
      ants += outcome.ants;
    }
    hierarchy_.offer(incumbent_.order(), incumbent_.length());
    return ants;
  }

  std::shared_ptr<const Preprocessing> preprocessing_;
  MirroredTrails trails_;
  NeighbourLists no_lists_;
  ArcFrequencies frequencies_;
  Hierarchy hierarchy_;
  std::vector<Worker> workers_;
  PartSearch parts_;
  std::vector<Tour> population_;
  Tour incumbent_;
  int population_size_;
  bool polishing_;
  Length negligible_gain_;
  Stopwatch population_age_;
  int stalled_ = 0;
  Length leading_length_ = std::numeric_limits<Length>::max();  ///< when the stall began
};

}  // namespace

std::unique_ptr<Colony> make_memetic_colony(std::shared_ptr<const Preprocessing> preprocessing,
                                            const Parameters& resolved) {
  return std::make_unique<MemeticColony>(std::move(preprocessing), resolved);
}

}  // namespace atta::tour
