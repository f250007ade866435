#include "colonies/network/siting.hpp"

#include <mutex>

#include "colonies/core/stop_rules.hpp"
#include "colonies/network/bounds/infeasibility.hpp"
#include "colonies/network/device/device_pricer.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/network/model/profiles.hpp"
#include "colonies/network/planning/design_batch.hpp"
#include "colonies/network/planning/network_dual.hpp"
#include "colonies/network/planning/site_levels.hpp"
#include "colonies/network/search/site_ant.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

class NetworkSiting final : public Siting {
 public:
  explicit NetworkSiting(std::shared_ptr<const Network> network)
      : network_(std::move(network)),
        order_(siting_order(*network_)),
        levels_(levels_of(*network_)),
        size_(*network_) {
    size_.check();
    for (const int site : order_)
      rules_.sites.emplace_back(network_->instance().rules.of(site)).status =
          network_->tier().sites[site].status;
  }

  const std::vector<Level>& levels() const override { return levels_; }
  const SiteRules& rules() const override { return rules_; }
  /// A flow takes the memory of about four lanes.
  std::int64_t lanes() const override { return static_cast<std::int64_t>(4 * size_.flows); }
  bool starts_high() const override { return true; }

  std::string obstacle() const override {
    constexpr double kSecondsToExplain = 10;
    std::vector<Status> all;
    for (const Tier::Site& site : network_->tier().sites)
      all.push_back(site.status == Status::kClosed ? Status::kClosed : Status::kOpen);
    const auto is_short = [&](const SiteLimit& cover) {
      return cover.least > 0 && cover.slack(all) < 0;
    };
    if (std::ranges::none_of(covers_of(*network_, network_->delivers()), is_short)) return "";
    return explain_infeasibility(*network_, formulate(*network_), Deadline({}, kSecondsToExplain));
  }

  std::vector<double> profile(int site) const override {
    std::call_once(profiled_, [&] { profiles_ = profiles_of(*network_); });
    return profiles_[order_[site]];
  }

  std::unique_ptr<SiteDual> dual() const override {
    return make_network_dual(preprocessing(), levels_);
  }

  const BatchMethod* batch_method() const override {
    static constexpr BatchMethod kMethod{make_batch, check_pricer,
                                         PlanningTuning::kLeastSituations};
    return &kMethod;
  }

  Costing cost(const OpenFlags& flags, int effort, const Solution& start, std::uint64_t seed,
               const Deadline& deadline) const override {
    OpenFlags open(flags.size());
    for (std::size_t place = 0; place < flags.size(); ++place) open[order_[place]] = flags[place];
    if (!network_->allows(open)) return {.bound = kInfinity, .effort = effort};
    if (effort == kEstimate) return estimate(open, deadline);

    const NetworkProblem fixed(with_fixed_sites(*network_, open), AlreadyChecked());
    Costing costing{.effort = effort};
    const auto offer = [&](const Solution& solution) {
      const Plan plan = decode(solution.choices);
      if (Solution own = to_solution(fixed.network(), plan); own.cost < costing.best.cost)
        costing.best = std::move(own);
    };
    if (!start.choices.empty()) offer(start);
    const auto colony = fixed.make_colony(
        {.ants = effort == 0 ? std::optional(1) : std::nullopt, .seed = seed}, deadline);
    if (!colony->bound().infeasible()) {
      if (costing.best.cost < kInfinity) colony->offer(costing.best);
      run_colony(*colony, {.iterations = 1 << effort}, deadline);
    }
    if (!colony->elite().solutions().empty()) offer(colony->elite().solutions().front());
    costing.bound = colony->bound().infeasible() ? kInfinity : colony->bound().value;
    if (Bound{costing.bound}.proves_optimal(costing.best.cost)) costing.bound = costing.best.cost;
    return costing;
  }

 private:
  static std::unique_ptr<SitingBatch> make_batch(const std::vector<const Siting*>& sitings,
                                                 bool on_device, int threads) {
    std::vector<std::function<const Preprocessing&()>> members;
    for (const Siting* siting : sitings) {
      members.emplace_back([siting]() -> const Preprocessing& {
        return static_cast<const NetworkSiting*>(siting)->preprocessing();
      });
    }
    return make_design_batch(std::move(members), on_device, threads);
  }

  const Preprocessing& preprocessing() const {
    std::call_once(prepared_, [&] { preprocessing_.emplace(network_, Deadline()); });
    return *preprocessing_;
  }

  Costing estimate(const OpenFlags& open, const Deadline& deadline) const {
    const Preprocessing& all = preprocessing();
    Branch set = all.root;
    for (std::size_t site = 0; site < open.size(); ++site)
      set.statuses[site] = open[site] != 0 ? Status::kOpen : Status::kClosed;
    SiteAnt ant(all);
    const bool may_serve = all.keeps_the_limits(set.statuses);
    if (may_serve) ant.refine(set, kInfinity, deadline);
    if (!may_serve || set.bound >= all.ceiling) return {.bound = kInfinity, .effort = kEstimate};
    Branch branch{all.root.statuses, std::move(set.multipliers), all.root.bound};
    const Cut cut = ant.cut_near(set.statuses, branch, 2 * set.bound, deadline);
    Costing costing{.bound = std::max({set.bound, cut.at(set.statuses), all.root.bound}),
                    .cut = {cut.constant},
                    .effort = kEstimate};
    for (const int site : order_) costing.cut.values.push_back(cut.values[site]);
    return costing;
  }

  std::shared_ptr<const Network> network_;
  std::vector<int> order_;
  std::vector<Level> levels_;
  ProgramSize size_;
  SiteRules rules_;
  mutable std::once_flag profiled_;
  mutable std::vector<std::vector<double>> profiles_;
  mutable std::once_flag prepared_;
  mutable std::optional<Preprocessing> preprocessing_;
};

}  // namespace

std::unique_ptr<Siting> make_siting(const NetworkProblem& problem) {
  return std::make_unique<NetworkSiting>(problem.shared_network());
}

Instance with_fixed_sites(const Network& network, const OpenFlags& open) {
  Instance fixed = network.instance();
  fixed.rules.sites.resize(fixed.sites.size());
  for (int site = 0; site < network.sites(); ++site) {
    if (network.tier().sites[site].status == Status::kFree)
      fixed.rules.sites[site].status = open[site] != 0 ? Status::kOpen : Status::kClosed;
  }
  return fixed;
}

}  // namespace atta::network
