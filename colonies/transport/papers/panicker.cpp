#include <cmath>
#include <numeric>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/transport/bounds/preprocessing.hpp"
#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/moves/lane_table.hpp"
#include "colonies/transport/papers/panicker.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {
namespace {

class PanickerColony final : public BasicColony {
 public:
  PanickerColony(std::shared_ptr<const Network> network, const Parameters& resolved, Bound bound)
      : BasicColony(resolved),
        network_(std::move(network)),
        bound_(std::move(bound)),
        table_(*network_, 0, std::vector<double>(network_->lanes())),
        trails_(table_.choices(), PanickerTuning::kFirstTrail),
        elite_(resolved.keep) {}

  Step step(const Deadline& deadline) override {
    ++iteration_;
    std::vector<Solution> plans(*parameters_.ants);
    std::vector<std::uint8_t> built(plans.size());
    parallel_for(parameters_.threads, *parameters_.ants, [&](int ant, int /*thread*/) {
      if (ant > 0 && deadline.expired()) return;
      built[ant] = 1;
      Random random = parameters_.stream(iteration_, ant);
      const auto flows =
          table_.build([&](int row, int retailer,
                           const OpenSet& open) { return draw(row, retailer, open, random); },
                       random);
      if (flows) plans[ant] = network_->to_solution(*flows);
    });
    const Solution& best =
        *std::min_element(plans.begin(), plans.end(),
                          [](const Solution& a, const Solution& b) { return a.cost < b.cost; });
    trails_.evaporate(*parameters_.persistence, kLeastTrail, kLargestTrail, 1);
    lay_trail(best);
    for (const Solution& plan : plans) elite_.offer(plan);
    return {best.cost, std::count(built.begin(), built.end(), 1)};
  }

  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return bound_; }
  bool offer(const Solution& solution) override {
    Solution plan = to_solution(network_->instance(), decode(solution.choices));
    if (plan.cost < elite_.best_cost()) lay_trail(plan);
    return elite_.offer(std::move(plan));
  }

 private:
  static constexpr float kLargestTrail = 1e30F;

  const Trails* read_trails() const override { return &trails_; }
  void edit_trails(const TrailChange& change) override { change(trails_); }
  std::string save_search() const override { return to_bytes(elite_); }
  void load_search(const std::string& state) override { from_bytes(state, elite_); }

  /// Equations 11 and 12, as the worked example applies them: on the best ant's lanes.
  void lay_trail(const Solution& plan) {
    for (const Shipment& shipment : decode(plan.choices)) {
      const Lane& lane = network_->instance().lanes[shipment.lane];
      trails_.levels()[table_.cell(lane.from, lane.to)] +=
          static_cast<float>(PanickerTuning::kQ / std::max(plan.cost, 1e-20));
    }
  }

  int draw(int row, int retailer, const OpenSet& open, Random& random) const {
    std::vector<Arc> lanes;
    std::vector<float> trails;
    std::vector<int> senders;
    for (int slot = 0; slot < table_.choices().width(); ++slot) {
      const int lane = table_.lanes()[table_.choices().cell(row, slot)];
      if (lane < 0 || !open.contains(table_.choices().target(row, slot))) continue;
      lanes.push_back(network_->arcs()[lane]);
      trails.push_back(trails_.row(row)[slot]);
      senders.push_back(table_.choices().target(row, slot));
    }
    if (senders.empty()) return -1;
    // After the first iteration the paper takes visibility from the last total cost, which is the
    // same for all lanes.
    const double beta = iteration_ == 1 ? *parameters_.beta : 0;
    const auto chances =
        panicker_chances(lanes, trails, network_->amounts()[retailer], *parameters_.alpha, beta);
    std::size_t place = 0;
    for (double left = random.uniform();
         place + 1 < chances.size() && (left -= chances[place]) > 0;)
      ++place;
    return senders[place];
  }

  std::shared_ptr<const Network> network_;
  Bound bound_;
  LaneTable table_;
  Trails trails_;
  EliteSet elite_;
};

}  // namespace

std::vector<double> panicker_chances(std::span<const Arc> lanes, std::span<const float> trails,
                                     double demand, double alpha, double beta) {
  const auto expected_cost = [&](const Arc& lane) {
    return lane.fixed_cost + lane.unit_cost * demand;
  };
  // A free lane counts as a tenth of the cheapest that is not.
  double least = 1e300;
  for (const Arc& lane : lanes)
    least = expected_cost(lane) > 0 ? std::min(least, expected_cost(lane) / 10) : least;
  std::vector<double> chances;
  for (std::size_t index = 0; index < lanes.size(); ++index) {
    chances.push_back(alpha * std::log(double{trails[index]}) -
                      beta * std::log(std::max(expected_cost(lanes[index]), least)));
  }
  const double largest = *std::max_element(chances.begin(), chances.end());
  for (double& chance : chances) chance = std::exp(chance - largest);
  const double sum = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance /= sum;
  return chances;
}

std::unique_ptr<Colony> make_panicker_colony(std::shared_ptr<const Network> network,
                                             const Parameters& resolved, const Deadline& deadline) {
  const Preprocessing preprocessing(network, resolved.threads, deadline);
  const double bound = preprocessing.root.bound;
  Bound rounded{network->has_whole_costs() ? std::ceil(bound) : bound, preprocessing.infeasibility};
  return std::make_unique<PanickerColony>(std::move(network), resolved, std::move(rounded));
}

}  // namespace atta::transport
