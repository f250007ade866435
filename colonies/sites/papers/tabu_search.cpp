#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/sites/moves/shift_plan.hpp"
#include "colonies/sites/papers/cabrera.hpp"
#include "colonies/sites/tuning.hpp"

namespace atta::inventory {
namespace {

using sites::ShiftPlan;

class TabuSearch final : public sites::SiteColony {
 public:
  using SiteColony::SiteColony;

  Step step(const Deadline& deadline) override {
    Random random = parameters_.stream(++iteration_, 0);
    Step result;
    for (int move = 0;
         move < sites::TabuTuning::kMovesInAnIteration && (move == 0 || !deadline.expired());
         ++move) {
      if (!current_ || idle_moves_ >= sites::TabuTuning::kDiversificationBound) {
        restart(ShiftPlan::at_random(network(), random));
      } else {
        advance(random);
      }
      result.ants += *parameters_.ants;
      if (!current_) continue;
      const double cost = current_->plan().cost;
      result.best_cost = std::min(result.best_cost, cost);
      idle_moves_ = cost < elite_.best_cost() ? 0 : idle_moves_ + 1;
      if (cost < elite_.entry_cost()) elite_.offer(current_->plan());
    }
    return result;
  }

  bool offer(const Solution& solution) override {
    if (recosted(solution.choices).cost < elite_.best_cost())
      restart(ShiftPlan(network(), solution.choices));
    return SiteColony::offer(solution);
  }

 private:
  std::string save_method() const override {
    return to_bytes(current_ ? current_->plan() : Solution(), tabu_, idle_moves_);
  }
  void load_method(const std::string& state) override {
    Solution plan;
    from_bytes(state, plan, tabu_, idle_moves_);
    current_ =
        plan.choices.empty() ? std::nullopt : std::optional(ShiftPlan(network(), plan.choices));
  }

  void restart(std::optional<ShiftPlan> shifts) {
    current_ = std::move(shifts);
    tabu_.clear();
    idle_moves_ = 0;
  }

  int lane_number(int customer, int site) const {
    return site * network().customer_count() + customer;
  }

  void advance(Random& random) {
    std::array<std::vector<int>, 2> by_use;
    for (int site = 0; site < network().site_count(); ++site)
      by_use[current_->is_used(site) ? 1 : 0].push_back(site);
    const auto draw_site = [&] {
      if (parameters_.algorithm == "tabu") return random.below(network().site_count());
      const auto& sites =
          by_use[random.uniform() < sites::TabuTuning::kShareToOpenSites || by_use[0].empty() ? 1
                                                                                              : 0];
      return sites[random.below(static_cast<int>(sites.size()))];
    };
    double least = kInfinity;
    std::pair<int, int> best;
    for (int candidate = 0; candidate < *parameters_.ants; ++candidate) {
      const int customer = random.below(network().customer_count());
      const int site = draw_site();
      const double change = current_->change(customer, site);
      if (change >= least) continue;
      const bool aspires = current_->plan().cost + change < elite_.best_cost();
      if (!aspires && std::count(tabu_.begin(), tabu_.end(), lane_number(customer, site)) > 0)
        continue;
      least = change;
      best = {customer, site};
    }
    if (tabu_.size() >= sites::TabuTuning::kTabuListSize || (least == kInfinity && !tabu_.empty()))
      tabu_.erase(tabu_.begin());
    if (least == kInfinity) return;
    tabu_.push_back(lane_number(best.first, current_->site_of(best.first)));
    current_->move(best.first, best.second);
  }

  std::optional<ShiftPlan> current_;
  std::vector<int> tabu_;  ///< the lanes left lately, oldest first
  int idle_moves_ = 0;
};

}  // namespace

std::unique_ptr<Colony> make_tabu_search(sites::Preprocessing preprocessing,
                                         const Parameters& resolved) {
  return std::make_unique<TabuSearch>(std::move(preprocessing), resolved);
}

}  // namespace atta::inventory
