#include <cmath>
#include <numbers>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/mirrored_trails.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/purchasing/colonies.hpp"
#include "colonies/purchasing/order_fronts.hpp"
#include "colonies/purchasing/scouts.hpp"

namespace atta::purchasing {
namespace {

/// The trail on a supplier that is in none of its row's last useful sets, where one that is has 1.
constexpr float kUnusedSupplier = 0.002F;

class PlainColony final : public Colony {
 public:
  explicit PlainColony(const Market& market) {
    elite_.offer(plain_front(market).to_solution(market));
  }

  Step step(const Deadline& /*deadline*/) override { return {elite_.best_cost(), 1, true}; }
  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override { return {elite_.best_cost(), ""}; }
  bool offer(const Solution& /*solution*/) override { return false; }
  TrailShares trail_shares() const override { return {}; }
  void blend_trails(const TrailShares& /*other*/, double /*weight*/) override {}
  double trail_entropy() const override { return std::nan(""); }
  std::string save() const override { return {}; }
  void load(const std::string& /*state*/) override {}

 private:
  EliteSet elite_;
};

/// All sets of each order's suppliers, one after another. Those without a fee are in every set.
class SupplierSets {
 public:
  explicit SupplierSets(const Market& market) : free_(market.orders()), charging_(market.orders()) {
    for (int order = 0; order < market.orders(); ++order) {
      std::vector<bool> seen(market.suppliers());
      for (int item = market.first_item(order); item < market.first_item(order + 1); ++item) {
        for (const auto& [supplier, cost] : market.quotes(item)) {
          if (seen[supplier] || cost + market.fee(supplier) > market.funds(order)) continue;
          seen[supplier] = true;
          (market.fee(supplier) == 0 ? free_ : charging_)[order].push_back(supplier);
        }
      }
      count_ += std::exp2(charging_[order].size());
    }
  }

  double count() const { return count_; }
  bool finished() const { return order_ == std::ssize(free_); }
  const std::vector<int>& free(int order) const { return free_[order]; }

  std::pair<int, std::vector<int>> take() {
    std::pair result(order_, free_[order_]);
    const auto& charging = charging_[order_];
    for (std::size_t bit = 0; bit < std::min<std::size_t>(charging.size(), 64); ++bit) {
      if ((mask_ >> bit & 1) != 0) result.second.push_back(charging[bit]);
    }
    if (++mask_ >> std::min<std::size_t>(charging.size(), 63) != 0) {
      ++order_;
      mask_ = 0;
    }
    return result;
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& order_& mask_;
  }

 private:
  std::vector<std::vector<int>> free_;
  std::vector<std::vector<int>> charging_;
  double count_ = 0;
  int order_ = 0;
  std::uint64_t mask_ = 0;
};

Attraction supplier_attraction(const Buyer& buyer, const Parameters& resolved) {
  const int rows = buyer.market().orders() * Buyer::kBands;
  std::vector<Errand> errands;
  for (int row = 0; row < rows; ++row)
    errands.push_back(
        buyer.errand(row / Buyer::kBands, (row % Buyer::kBands + 0.5) / Buyer::kBands));
  return {Trails(ChoiceTable::complete(rows, buyer.market().suppliers()), 1),
          [&](int row, int supplier) { return buyer.appeal(errands[row], supplier); },
          resolved.alpha.value_or(1), resolved.beta.value_or(1), resolved.threads};
}

class SupplierColony final : public Colony {
 public:
  SupplierColony(std::shared_ptr<const Market> market, const Parameters& resolved)
      : market_(std::move(market)),
        parameters_(resolved),
        buyer_(*market_),
        sets_(*market_),
        fronts_(*market_),
        trails_(supplier_attraction(buyer_, resolved), resolved.threads),
        users_(trails_.table().cells()) {
    if (!resolved.on_device()) return;
    scouts_ = make_scouts(buyer_, trails_.attraction(), resolved);
    trails_.mirror_to(scouts_->trails());
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    Random random = parameters_.stream(iteration_, -1);
    const Errand scouted = buyer_.errand(random.below(market_->orders()), appetite(random));
    if (scouts_) scouts_->send(scouted, iteration_);
    const int ants = parameters_.ants.value_or(0);
    std::vector<Trial> trials(ants);
    const SupplierSets sets_before = sets_;
    const int listed = ants == 0 ? 4096 : sets_.count() < 1e6 ? 2 * ants : 0;
    while (std::ssize(trials) < ants + listed && !sets_.finished()) {
      auto [order, suppliers] = sets_.take();
      trials.push_back({order, {std::move(suppliers)}});
    }
    parallel_for(parameters_.threads, static_cast<int>(trials.size()),
                 [&](int task, int /*thread*/) {
                   if (task > 0 && deadline.expired()) return;
                   if (task < ants) trials[task] = send_ant(task);
                   run(trials[task]);
                 });
    if (std::any_of(trials.begin() + ants, trials.end(),
                    [](const Trial& trial) { return !trial.done; }))
      sets_ = sets_before;
    for (Shortlist& list : scouts_ ? scouts_->collect() : std::vector<Shortlist>()) {
      run(trials.emplace_back(Trial{scouted.row / Buyer::kBands, std::move(list), scouted.row}));
    }
    const auto done =
        std::count_if(trials.begin(), trials.end(), [](const Trial& trial) { return trial.done; });
    take_in(trials);
    return {elite_.best_cost(), done + (scouts_ ? *parameters_.scouts : 0), sets_.finished()};
  }

  const EliteSet& elite() const override { return elite_; }
  Bound bound() const override {
    return {sets_.finished() && fronts_.is_exact() ? elite_.best_cost() : -kInfinity, ""};
  }

  bool offer(const Solution& solution) override {
    const Front front = Front::from_solution(*market_, solution);
    fronts_.offer(front);
    return publish(Front::merged(*market_, fronts_.combine(), front));
  }

  TrailShares trail_shares() const override { return trails_.read().shares(); }
  void blend_trails(const TrailShares& other, double weight) override {
    trails_.edit([&](Trails& own) { own.blend(other, weight); });
  }
  double trail_entropy() const override { return trails_.read().entropy(); }

  std::string save() const override {
    return to_bytes(trails_.read(), users_, sets_, fronts_, elite_, iteration_);
  }
  void load(const std::string& state) override {
    trails_.edit(
        [&](Trails& own) { from_bytes(state, own, users_, sets_, fronts_, elite_, iteration_); });
  }

 private:
  struct Trial {
    int order = 0;
    Shortlist list;
    int row = -1;  ///< of the trails that led to it
    std::vector<OrderFronts::Way> ways;
    bool done = false;
  };

  /// Half of the ants keep near a trade-off that is this colony's own.
  double appetite(Random& random) const {
    if (random.below(2) == 0) return random.uniform();
    return std::fmod(0.8 + parameters_.colony * std::numbers::phi + 0.2 * random.uniform(), 1.0);
  }

  Trial send_ant(int ant) const {
    Random random = parameters_.stream(iteration_, ant);
    const int order = static_cast<int>((iteration_ * *parameters_.ants + ant) % market_->orders());
    const Errand errand = buyer_.errand(order, appetite(random));
    Shortlist list = buyer_.draw(errand, trails_.attraction(), random);
    if (*parameters_.local_search) buyer_.improve(errand, list, random);
    // The best set for a trade-off misses the dents in the front, which its neighbours fill.
    OpenSet others;
    others.reset(market_->suppliers());
    for (const int supplier : list.suppliers) others.close(supplier);
    if (random.below(2) == 0 && !list.suppliers.empty())
      list.suppliers.erase(list.suppliers.begin() +
                           random.below(static_cast<int>(list.suppliers.size())));
    if (random.below(2) == 0 || list.suppliers.empty()) {
      const int added =
          trails_.attraction().choose_one(Selection::kRoulette, errand.row, others, random);
      if (added >= 0) list.suppliers.push_back(added);
    }
    return {order, std::move(list), errand.row};
  }

  void run(Trial& trial) const {
    std::vector<int> suppliers = trial.list.suppliers;
    suppliers.insert(suppliers.end(), sets_.free(trial.order).begin(),
                     sets_.free(trial.order).end());
    std::sort(suppliers.begin(), suppliers.end());
    suppliers.erase(std::unique(suppliers.begin(), suppliers.end()), suppliers.end());
    trial.ways = fronts_.better_ways(trial.order, suppliers);
    trial.done = true;
  }

  /// A row's trails follow its sets that improved the front, in the last iteration that had any.
  void take_in(std::vector<Trial>& trials) {
    std::vector<bool> renewed(trails_.table().rows());
    bool changed = elite_.solutions().empty();
    for (Trial& trial : trials) {
      bool useful = false;
      for (auto& way : trial.ways) useful |= fronts_.offer(trial.order, std::move(way));
      changed |= useful;
      if (!useful || trial.row < 0) continue;
      const auto row =
          std::span(users_).subspan(trails_.table().cell(trial.row, 0), market_->suppliers());
      if (!renewed[trial.row]) std::fill(row.begin(), row.end(), 0);
      renewed[trial.row] = true;
      for (const int supplier : trial.list.suppliers) row[supplier] = 1;
    }
    if (changed) publish(fronts_.combine());
    if (parameters_.persistence)
      trails_.follow(users_, 1, *parameters_.persistence, kUnusedSupplier);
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
  Parameters parameters_;
  Buyer buyer_;
  SupplierSets sets_;
  OrderFronts fronts_;
  MirroredTrails trails_;
  std::vector<std::int32_t> users_;
  std::unique_ptr<Scouts> scouts_;  ///< null on the CPU
  EliteSet elite_;
  std::int64_t iteration_ = 0;
};

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): as all makers take it
std::unique_ptr<Colony> make_plain_colony(std::shared_ptr<const Market> market,
                                          const Parameters& /*resolved*/) {
  return std::make_unique<PlainColony>(*market);
}

std::unique_ptr<Colony> make_supplier_colony(std::shared_ptr<const Market> market,
                                             const Parameters& resolved) {
  return std::make_unique<SupplierColony>(std::move(market), resolved);
}

}  // namespace atta::purchasing
