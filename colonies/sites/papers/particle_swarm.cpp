#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/papers/cabrera.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::inventory {
namespace {

using sites::ShiftPlan;

/// Equation 20.
std::int64_t distance_between(const Solution& a, const Solution& b) {
  std::int64_t sum = 0;
  for (std::size_t customer = 0; customer < a.choices.size(); ++customer)
    sum += std::abs(a.choices[customer] - b.choices[customer]);
  return sum;
}

class ParticleSwarm final : public sites::SiteColony {
 public:
  using SiteColony::SiteColony;

  Step step(const Deadline& deadline) override {
    Random random = parameters_.stream(++iteration_, 0);
    Step result;
    for (auto missing = *parameters_.population - std::ssize(particles_); missing > 0; --missing) {
      if (!particles_.empty() && deadline.expired()) break;
      ++result.ants;
      if (auto shifts = ShiftPlan::at_random(network(), random)) {
        elite_.offer(shifts->plan());
        own_bests_.push_back(shifts->plan());
        particles_.push_back(std::move(*shifts));
      }
    }
    for (int flight = 0;
         flight < sites::ParticleSwarmTuning::kFlightsInAnIteration && !deadline.expired();
         ++flight) {
      for (std::size_t particle = 0; particle < particles_.size(); ++particle, ++result.ants) {
        fly(particle, random);
        result.best_cost = std::min(result.best_cost, particles_[particle].plan().cost);
      }
    }
    return result;
  }

 private:
  std::string save_method() const override {
    std::vector<Solution> positions;
    for (const ShiftPlan& particle : particles_) positions.push_back(particle.plan());
    return to_bytes(positions, own_bests_);
  }
  void load_method(const std::string& state) override {
    std::vector<Solution> positions;
    from_bytes(state, positions, own_bests_);
    particles_.clear();
    for (const Solution& position : positions) particles_.emplace_back(network(), position.choices);
  }

  /// The best of the particles that are no farther away than the best plan is.
  const Solution& best_neighbour(const Solution& position) const {
    const std::int64_t sight = distance_between(position, elite_.solutions().front());
    const Solution* best = &position;
    for (const ShiftPlan& other : particles_) {
      if (other.plan().cost < best->cost && distance_between(position, other.plan()) <= sight)
        best = &other.plan();
    }
    return *best;
  }

  /// Algorithm 3: the best of a random move, and moves towards the plans that the particle knows.
  void fly(std::size_t index, Random& random) {
    ShiftPlan& particle = particles_[index];
    double least = kInfinity;
    std::pair<int, int> best;
    const auto consider = [&](const Solution* guide) {
      const int customer = random.below(network().customer_count());
      const int site =
          guide != nullptr ? guide->choices[customer] : random.below(network().site_count());
      // Following a guide that agrees leaves the particle where it is.
      const double change =
          site == particle.site_of(customer) ? 0 : particle.change(customer, site);
      if (change >= least) return;
      least = change;
      best = {customer, site};
    };
    if (sites::ParticleSwarmTuning::kInertia > random.uniform()) consider(nullptr);
    consider(sites::ParticleSwarmTuning::kCognitiveFactor > random.uniform()
                 ? &own_bests_[index]
                 : &best_neighbour(particle.plan()));
    if (sites::ParticleSwarmTuning::kGlobalCognitiveFactor > random.uniform())
      consider(&elite_.solutions().front());
    if (least == kInfinity || best.second == particle.site_of(best.first)) return;
    particle.move(best.first, best.second);
    if (particle.plan().cost < own_bests_[index].cost) own_bests_[index] = particle.plan();
    if (particle.plan().cost < elite_.entry_cost()) elite_.offer(particle.plan());
  }

  std::vector<ShiftPlan> particles_;
  std::vector<Solution> own_bests_;
};

}  // namespace

std::unique_ptr<Colony> make_particle_swarm(sites::Preprocessing preprocessing,
                                            const Parameters& resolved) {
  return std::make_unique<ParticleSwarm>(std::move(preprocessing), resolved);
}

}  // namespace atta::inventory
