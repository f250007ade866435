#include "colonies/transport/siting.hpp"

#include <algorithm>
#include <mutex>

#include "colonies/core/stop_rules.hpp"
#include "colonies/siting/idle_sites.hpp"
#include "colonies/transport/bounds/lagrangian.hpp"
#include "colonies/transport/bounds/shortage.hpp"
#include "colonies/transport/model/audit.hpp"

namespace atta::transport {
namespace {

class FlowDual final : public SiteDual {
 public:
  FlowDual(const Network& network, const NetworkSimplex& flow)
      : network_(network), flow_(flow), relaxation_(network) {
    // The network keeps a site without costs open, but a surcharge may make it worth closing.
    for (int sender = 0; sender < network.senders(); ++sender) {
      const Status own = network.statuses()[sender];
      statuses_.push_back(own == Status::kOpen ? network.instance().rules.of(sender).status : own);
    }
  }

  std::vector<double> first_multipliers() override { return relaxation_.multipliers_of(flow_); }
  double full_length() const override { return network_.total_demand(); }

  double evaluate(const std::vector<double>& multipliers, std::span<const double> surcharges,
                  int iteration) override {
    relaxation_.surcharge(surcharges);
    return relaxation_.evaluate(statuses_, multipliers, iteration);
  }

  double certify(const std::vector<double>& multipliers,
                 std::span<const double> surcharges) override {
    return evaluate(multipliers, surcharges, 0);
  }

  Cut cut(const std::vector<double>& /*multipliers*/) const override {
    return {relaxation_.constant(), relaxation_.values()};
  }
  bool opens(int site) const override { return relaxation_.opens(site); }
  double deflect(const std::vector<double>& multipliers, const OpenFlags& open,
                 double deflection) override {
    relaxation_.impose(open);
    return relaxation_.deflect(multipliers, deflection);
  }
  void move(std::vector<double>& multipliers, double stride) const override {
    relaxation_.move(multipliers, stride);
  }

 private:
  const Network& network_;
  const NetworkSimplex& flow_;
  std::vector<Status> statuses_;
  LagrangianRelaxation relaxation_;
};

class FlowSiting final : public Siting {
 public:
  explicit FlowSiting(const Network& network) : network_(network) {
    std::vector<double> sizes;
    for (int sender = 0; sender < network.senders(); ++sender)
      sizes.push_back(network.site(sender).most);
    for (int tier = 0; tier < std::ssize(network.tiers()); ++tier) {
      const auto own = network.in_tier(tier, sizes);
      levels_.push_back({network.tiers()[tier], {own.begin(), own.end()}, network.need(tier)});
    }
  }

  const std::vector<Level>& levels() const override { return levels_; }
  const SiteRules& rules() const override { return network_.instance().rules; }
  std::int64_t lanes() const override { return network_.lanes(); }

  std::string obstacle() const override {
    std::string reason = find_obstacle(network_);
    if (!reason.empty() || linear().second) return reason;
    reason = find_shortage(network_);
    return reason.empty() ? "no flows give every open site its min_load" : reason;
  }

  std::vector<double> profile(int site) const override {
    const LaneIndex& index = network_.index();
    std::vector<double> costs(network_.instance().size(), kInfinity);
    for (int entry = index.first[site]; entry < index.first[site + 1]; ++entry)
      costs[network_.instance().lanes[index.lanes[entry]].to] = index.slopes[entry];
    return costs;
  }

  std::unique_ptr<SiteDual> dual() const override {
    return std::make_unique<FlowDual>(network_, linear().first);
  }

  Costing cost(const OpenFlags& open, int effort, const Solution& start, std::uint64_t seed,
               const Deadline& deadline) const override {
    std::vector<Status> statuses;
    for (const auto flag : open) statuses.push_back(flag != 0 ? Status::kOpen : Status::kClosed);
    NetworkSimplex simplex = linear().first;
    simplex.set_statuses(statuses);
    Costing costing{.bound = kInfinity, .effort = effort};
    if (!simplex.solve()) return costing;
    FlowDual dual(network_, simplex);
    const std::vector<double> multipliers = dual.first_multipliers();
    dual.certify(multipliers, {});
    costing.cut = dual.cut(multipliers);

    costing.bound = simplex.value() * (1 - 1e-14);
    if (effort == kEstimate) return costing;

    costing.best = with_sites(network_.to_solution(simplex.flows()), open);
    if (!network_.has_lane_charges()) {
      costing.bound = costing.best.cost;
      return costing;
    }
    if (Solution known = with_sites(start, open); known.cost < costing.best.cost)
      costing.best = std::move(known);
    anneal(statuses, open, seed, deadline, costing);
    if (Bound{costing.bound}.proves_optimal(costing.best.cost)) costing.bound = costing.best.cost;
    return costing;
  }

 private:
  /// The linear relaxation, which all other flows start from, and whether it is feasible.
  const std::pair<NetworkSimplex, bool>& linear() const {
    std::call_once(solved_, [&] {
      linear_.emplace(NetworkSimplex(network_), false);
      linear_->second = linear_->first.solve();
    });
    return *linear_;
  }

  /// Infeasible if it uses other sites, or breaks a rule.
  Solution with_sites(Solution solution, const OpenFlags& open) const {
    std::vector<int> chosen;
    for (int sender = 0; sender < network_.senders(); ++sender) {
      if (open[sender] != 0) chosen.push_back(sender);
    }
    solution.choices.resize(StatedChoices(solution.choices).decisions.size());
    state_idle_sites(solution.choices, chosen);
    const Evaluation evaluation = audit(network_.instance(), solution.choices);
    if (!evaluation.violations.empty() ||
        Balance::of(network_.instance(), solution.choices).open != open)
      return {};
    return {evaluation.cost, std::move(solution.choices)};
  }

  void anneal(const std::vector<Status>& statuses, const OpenFlags& open, std::uint64_t seed,
              const Deadline& deadline, Costing& costing) const {
    Instance fixed = network_.instance();
    fixed.rules.sites.resize(statuses.size());
    for (std::size_t sender = 0; sender < statuses.size(); ++sender)
      fixed.rules.sites[sender].status = statuses[sender];
    const TransportProblem problem(std::move(fixed), AlreadyChecked());
    const auto colony = problem.make_colony({.seed = seed}, deadline);
    if (colony->bound().infeasible()) return;
    if (costing.best.cost < kInfinity) colony->offer(costing.best);
    run_colony(*colony, {.iterations = costing.effort == 0 ? 1 : 4 << costing.effort}, deadline);
    costing.bound = std::max(costing.bound, colony->bound().value);
    for (const Solution& found : colony->elite().solutions()) {
      if (Solution own = with_sites(found, open); own.cost < costing.best.cost)
        costing.best = std::move(own);
    }
  }

  const Network& network_;
  std::vector<Level> levels_;
  mutable std::once_flag solved_;
  mutable std::optional<std::pair<NetworkSimplex, bool>> linear_;
};

}  // namespace

std::unique_ptr<Siting> make_siting(const TransportProblem& problem) {
  return std::make_unique<FlowSiting>(problem.network());
}

}  // namespace atta::transport
