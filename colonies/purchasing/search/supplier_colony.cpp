#include <cmath>
#include <numbers>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/basic_colony.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/purchasing/bounds/order_fronts.hpp"
#include "colonies/purchasing/bounds/subset_enumeration.hpp"
#include "colonies/purchasing/device/device_swarm.hpp"
#include "colonies/purchasing/search/supplier_colony.hpp"
#include "colonies/purchasing/tuning.hpp"
#include "colonies/trails/mirrored_trails.hpp"

namespace atta::purchasing {
namespace {

Attraction supplier_attraction(const MarketArrays& market, const Parameters& resolved) {
  const MarketView view = market.view();
  return {Trails(ChoiceTable::complete(view.order_count * kBands, view.suppliers), 1),
          [&](int row, int supplier) { return market.heuristic(row, supplier); },
          resolved.alpha.value_or(1), resolved.beta.value_or(1), resolved.threads};
}

class SupplierColony final : public BasicColony {
 public:
  SupplierColony(std::shared_ptr<const Market> market, const Parameters& resolved)
      : BasicColony(resolved),
        market_(std::move(market)),
        enumeration_(*market_),
        fronts_(*market_),
        arrays_(*market_, item_levels(*market_)),
        trails_(supplier_attraction(arrays_, resolved), resolved.threads),
        users_(trails_.table().cells()),
        host_ants_(resolved.ants.value_or(0)) {
    if (!resolved.scouts) return;
    device_ants_ = SwarmSize(arrays_.view(), resolved).fewest_ants;
    host_ants_ = std::max(1, host_ants_ / SupplierColonyTuning::kFewerBesideADevice);
    device_ = make_device_swarm(arrays_, trails_.attraction(), resolved);
    trails_.mirror_to(device_->trails());
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    const double before = elite_.best_cost();
    Round round = run_ants(deadline.portion(SupplierColonyTuning::kShareForAnts));
    solve_winners_and_enumerate(round, deadline);
    update_fronts(round.trials);
    update_trails();
    return {elite_.best_cost(), round.ants, enumeration_.finished(),
            round.device_share * gain_from(before, elite_.best_cost())};
  }

  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override {
    return {enumeration_.finished() && fronts_.is_exact() ? elite_.best_cost() : -kInfinity, ""};
  }

  bool offer(const Solution& solution) override {
    const Front front = Front::from_solution(*market_, solution);
    fronts_.offer(front);
    return publish(Front::merged(*market_, fronts_.combine(), front));
  }

  bool leave_device() override {
    if (!device_) return false;
    trails_.stop_mirroring();
    device_.reset();
    device_ants_ = 0;
    host_ants_ = *parameters_.ants;
    return true;
  }

 private:
  const Trails* read_trails() const override { return &trails_.read(); }
  void edit_trails(const TrailChange& change) override { trails_.edit(change); }
  std::string save_search() const override {
    return to_bytes(users_, enumeration_, fronts_, elite_);
  }
  void load_search(const std::string& state) override {
    from_bytes(state, users_, enumeration_, fronts_, elite_);
  }

  /// A set of suppliers whose plans the host works out.
  struct Trial {
    int order = 0;
    std::vector<int> suppliers;
    int row = -1;             ///< of the trails that led to it
    std::vector<int> levels;  ///< that its ant won
    std::vector<OrderFronts::OrderPlan> order_plans;
    bool done = false;
  };
  struct Round {
    std::vector<Trial> trials;
    std::int64_t ants = 0;
    double device_share = 0;
  };

  Round run_ants(const Deadline& deadline) {
    Round round;
    if (host_ants_ == 0) return round;
    std::vector<Claim> to_beat;
    for (const Cents spend : fronts_.spends_to_beat()) to_beat.push_back(claim_of(spend, 0));
    const int end_of_device = host_ants_ + device_ants_;
    const std::vector<WaveResult> waves = run_waves(to_beat, deadline);
    for (const WaveResult& wave : waves) round.ants += wave.ants_run;
    double area = 0;
    for (Winner& winner : winners_of(arrays_.view(), to_beat, waves)) {
      area += winner.area;
      if (winner.ant >= host_ants_ && winner.ant < end_of_device) round.device_share += winner.area;
      round.trials.push_back(
          {winner.row / kBands, std::move(winner.suppliers), winner.row, std::move(winner.levels)});
    }
    round.device_share /= std::max(area, 1.0);
    return round;
  }

  /// The device's ants are numbered after the host's, so the two make the search that the host
  /// would make with all of them. In a timed run the host goes on while the device is busy.
  std::vector<WaveResult> run_waves(const std::vector<Claim>& to_beat, const Deadline& deadline) {
    const auto on_host = [&](int first_ant) {
      return run_on_host(arrays_.view(), trails_.attraction(), wave_of(first_ant, host_ants_),
                         to_beat, parameters_.threads, deadline);
    };
    if (!device_) return {on_host(0)};
    device_->send(wave_of(host_ants_, device_ants_), to_beat);
    std::vector<WaveResult> waves{on_host(0), {}};
    for (int next = host_ants_ + device_ants_;
         device_->wave().is_busy(parameters_.timed, deadline) && next + host_ants_ < 1 << kAntBits;
         next += host_ants_) {
      waves.push_back(on_host(next));
    }
    waves[1] = device_->collect(deadline);
    if (parameters_.timed) fit_device_width(waves.size() - 1);
    return waves;
  }

  Wave wave_of(int first_ant, int ants) const {
    const double home =
        SupplierColonyTuning::kFirstHomeTradeOff + parameters_.colony * std::numbers::phi;
    return {parameters_.stream_key(iteration_, 0),
            static_cast<int>(iteration_ * (host_ants_ + device_ants_) % market_->orders()),
            std::fmod(home, 1.0),
            *parameters_.local_search,
            first_ant,
            ants};
  }

  /// The device's wave should last as long as a few of the host's.
  void fit_device_width(std::size_t host_waves) {
    if (host_waves < SupplierColonyTuning::kFewestHostWaves) device_ants_ *= 2;
    if (host_waves > SupplierColonyTuning::kMostHostWaves) device_ants_ /= 2;
    const SwarmSize size(arrays_.view(), parameters_);
    device_ants_ = std::clamp(device_ants_, size.fewest_ants, size.most_ants);
  }

  /// Works out the plans of the ants' sets, and then of the next sets of the enumeration.
  void solve_winners_and_enumerate(Round& round, const Deadline& deadline) {
    using Tuning = SupplierColonyTuning;
    std::vector<Trial>& trials = round.trials;
    const auto winners = std::ssize(trials);
    const SubsetEnumeration before = enumeration_;
    const int beside_ants =
        enumeration_.count() < Tuning::kFewSets ? Tuning::kSetsForEachAnt * host_ants_ : 0;
    const int listed =
        host_ants_ == 0 ? Tuning::kMostSets : std::min(beside_ants, Tuning::kMostSets);
    while (std::ssize(trials) < winners + listed && !enumeration_.finished()) {
      auto [order, suppliers] = enumeration_.take();
      trials.push_back({order, std::move(suppliers)});
    }
    parallel_for(parameters_.threads, static_cast<int>(trials.size()),
                 [&](int task, int /*thread*/) {
                   if (task == 0 || !deadline.expired()) solve_knapsacks(trials[task]);
                 });
    const auto done =
        std::count_if(trials.begin() + winners, trials.end(), std::mem_fn(&Trial::done));
    if (winners + done < std::ssize(trials)) enumeration_ = before;
    round.ants += done;
  }

  void solve_knapsacks(Trial& trial) const {
    std::vector<int> suppliers = trial.suppliers;
    suppliers.insert(suppliers.end(), enumeration_.free(trial.order).begin(),
                     enumeration_.free(trial.order).end());
    std::sort(suppliers.begin(), suppliers.end());
    suppliers.erase(std::unique(suppliers.begin(), suppliers.end()), suppliers.end());
    trial.order_plans = fronts_.better_plans(trial.order, suppliers, trial.levels);
    trial.done = true;
  }

  /// A row's trails follow its sets that improved the front, in the last iteration that had any.
  void update_fronts(std::vector<Trial>& trials) {
    std::vector<bool> renewed(trails_.table().rows());
    bool changed = elite_.solutions().empty();
    for (Trial& trial : trials) {
      bool useful = false;
      for (auto& order_plan : trial.order_plans)
        useful |= fronts_.offer(trial.order, std::move(order_plan));
      changed |= useful;
      if (!useful || trial.row < 0) continue;
      const auto row =
          std::span(users_).subspan(trails_.table().cell(trial.row, 0), market_->suppliers());
      if (!renewed[trial.row]) std::fill(row.begin(), row.end(), 0);
      renewed[trial.row] = true;
      for (const int supplier : trial.suppliers) row[supplier] = 1;
    }
    if (changed) publish(fronts_.combine());
  }

  void update_trails() {
    if (parameters_.persistence)
      trails_.follow(users_, 1, *parameters_.persistence, SupplierColonyTuning::kUnusedSupplier);
  }

  bool publish(Front front) {
    if (!fronts_.is_exact() && !elite_.solutions().empty())
      front = Front::merged(*market_, front, Front::from_solution(*market_, elite_.solutions()[0]));
    Solution solution = front.to_solution(*market_);
    const bool better = solution.cost < elite_.best_cost();
    // A gain may be too small to show in the hypervolume.
    elite_ = EliteSet();
    elite_.offer(std::move(solution));
    return better;
  }

  std::shared_ptr<const Market> market_;
  SubsetEnumeration enumeration_;
  OrderFronts fronts_;
  MarketArrays arrays_;
  MirroredTrails trails_;
  std::vector<std::int32_t> users_;
  std::unique_ptr<DeviceSwarm> device_;  ///< null on the CPU
  int host_ants_;                        ///< these two in a wave
  int device_ants_ = 0;
  EliteSet elite_;
};

}  // namespace

std::unique_ptr<Colony> make_supplier_colony(std::shared_ptr<const Market> market,
                                             const Parameters& resolved) {
  return std::make_unique<SupplierColony>(std::move(market), resolved);
}

}  // namespace atta::purchasing
