#include "colonies/sites/siting.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/core/stop_rules.hpp"
#include "colonies/sites/batch/assignment_batch.hpp"
#include "colonies/sites/batch/tuning.hpp"
#include "colonies/sites/model/audit.hpp"
#include "colonies/sites/search/diving_ant.hpp"
#include "colonies/sites/search/lns_colony.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/siting/idle_sites.hpp"
#include "colonies/transport/siting.hpp"

namespace atta::sites {
namespace {

int real_sites(const Network& network) {
  return network.site_count() - (network.nowhere >= 0 ? 1 : 0);
}

class AssignmentDual final : public SiteDual {
 public:
  explicit AssignmentDual(const Network& network)
      : network_(network), statuses_(network.statuses()) {
    relaxation_.bind(network);
  }

  std::vector<double> first_multipliers() override { return relaxation_.root().multipliers; }
  double full_length() const override { return network_.customer_count(); }

  double evaluate(const std::vector<double>& multipliers, std::span<const double> surcharges,
                  int iteration) override {
    relaxation_.surcharge(surcharges);
    return relaxation_.evaluate(statuses_, multipliers, iteration);
  }

  double certify(const std::vector<double>& multipliers,
                 std::span<const double> surcharges) override {
    relaxation_.surcharge(surcharges);
    return relaxation_.certify({statuses_, multipliers});
  }

  Cut cut(const std::vector<double>& multipliers) const override {
    Cut cut;
    for (const double own : multipliers) cut.constant += own - 1e-12 * std::abs(own);
    if (network_.nowhere >= 0) cut.constant += relaxation_.column(network_.nowhere).cost;
    for (int site = 0; site < real_sites(network_); ++site)
      cut.values.push_back(statuses_[site] == Status::kClosed ? kInfinity
                                                              : relaxation_.column(site).cost);
    return cut;
  }

  bool opens(int site) const override { return relaxation_.opens(site); }
  double deflect(const std::vector<double>& multipliers, const OpenFlags& open,
                 double deflection) override {
    relaxation_.impose(open, std::max(1.0 / ++steps_, SubgradientTuning::kLeastAveraging));
    return relaxation_.deflect(multipliers, deflection);
  }
  void move(std::vector<double>& multipliers, double stride) const override {
    relaxation_.move(multipliers, stride);
  }

 private:
  const Network& network_;
  std::vector<Status> statuses_;
  LagrangianRelaxation relaxation_;
  int steps_ = 0;
};

/// What a search among given sites found, by their places among those.
struct PartResult {
  Solution plan;
  double bound = kInfinity;
  std::vector<double> multipliers;
};

/// Each customer's cheapest lane, which is exact where no capacity binds. Empty if one has none.
std::vector<double> cheapest_lanes(const Network& part) {
  std::vector<double> costs(part.customers.size(), kInfinity);
  for (int site = 0; site < part.site_count(); ++site) {
    const Envelope& envelope = part.envelopes[site];
    for (int customer = 0; !envelope.facets.empty() && customer < part.customer_count();
         ++customer) {
      const Load& load = part.customers[customer];
      if (load.demand > with_tolerance(envelope.most_demand)) continue;
      costs[customer] = std::min(
          costs[customer], part.lane(site, customer) + load.dot(envelope.facets.back().rates));
    }
  }
  return std::ranges::count(costs, kInfinity) == 0 ? costs : std::vector<double>();
}

PartResult dive_once(const Network& part, std::vector<double> multipliers, int effort,
                     std::uint64_t seed, const Deadline& deadline) {
  LagrangianRelaxation relaxation;
  relaxation.bind(part);
  Dive dive{.start = {part.statuses(), std::move(multipliers)},
            .trails = std::vector<double>(part.sites.size(), 1)};
  relaxation.ascend(
      dive.start,
      {kInfinity, SitingTuning::kIterations, DivingTuning::kPatience, SitingTuning::kFirstStep},
      deadline);
  Random random({seed});
  DiveResult found;
  if (dive.start.bound < kInfinity && effort != Siting::kEstimate)
    found = DivingAnt().run(part, dive, random, deadline);
  if (!found.multipliers.empty()) dive.start.multipliers = std::move(found.multipliers);
  return {std::move(found.plan), relaxation.certify(dive.start), dive.start.multipliers};
}

PartResult search_part(Network part, int effort, const Solution& start, std::uint64_t seed,
                       const Deadline& deadline) {
  const Parameters parameters{.ants = SitingTuning::kAnts,
                              .alpha = 1,
                              .beta = 2,
                              .persistence = 0.8,
                              .candidates = 16,
                              .population = 1,
                              .local_search = true,
                              .seed = seed};
  Preprocessing preprocessing =
      Preprocessing::of(std::make_shared<const Network>(std::move(part)), 1, deadline);
  PartResult result{.multipliers = preprocessing.root.multipliers};
  const auto colony = make_lns_colony(std::move(preprocessing), parameters);
  if (start.cost < kInfinity) colony->offer(start);
  run_colony(*colony, {.iterations = 1 << effort}, deadline);
  if (!colony->bound().infeasible()) result.bound = colony->bound().value;
  if (!colony->elite().solutions().empty()) result.plan = colony->elite().solutions().front();
  return result;
}

class AssignmentSiting final : public Siting {
 public:
  explicit AssignmentSiting(const SiteProblem& problem)
      : instance_(problem.instance()), network_(problem.network()) {
    Level& level = levels_.emplace_back(Level{network_.real_tier()});
    for (int site = 0; site < real_sites(network_); ++site)
      level.sizes.push_back(network_.envelopes[site].most_bulk);
    if (network_.nowhere < 0)
      level.need = std::accumulate(network_.bulks.begin(), network_.bulks.end(), 0.0);
  }

  const std::vector<Level>& levels() const override { return levels_; }
  const SiteRules& rules() const override { return instance_.rules; }
  std::int64_t lanes() const override { return std::ssize(network_.lane_costs); }
  std::string obstacle() const override { return find_shortage(instance_, network_); }
  std::vector<double> profile(int site) const override {
    return {network_.lanes(site), network_.lanes(site) + network_.customer_count()};
  }
  std::unique_ptr<SiteDual> dual() const override {
    return std::make_unique<AssignmentDual>(network_);
  }

  const BatchMethod* batch_method() const override {
    static constexpr BatchMethod kMethod{make_batch, check_assignment_batch,
                                         BatchTuning::kLeastSituations};
    return network_.stocked ? nullptr : &kMethod;
  }

  Costing cost(const OpenFlags& open, int effort, const Solution& start, std::uint64_t seed,
               const Deadline& deadline) const override {
    return cost_from({}, open, effort, start, seed, deadline);
  }

 private:
  static std::unique_ptr<SitingBatch> make_batch(const std::vector<const Siting*>& sitings,
                                                 bool on_device, int threads) {
    std::vector<BatchMember> members;
    for (const Siting* siting : sitings) {
      const auto* own = static_cast<const AssignmentSiting*>(siting);
      members.push_back({&own->network_, [own](const OpenFlags& open, const Draft& draft,
                                               std::uint64_t seed, const Deadline& deadline) {
                           return own->cost_from(draft, open, 0, {}, seed, deadline);
                         }});
    }
    return make_assignment_batch(std::move(members), on_device, threads);
  }

  /// A sound draft takes the place of a search.
  Costing cost_from(const Draft& draft, const OpenFlags& open, int effort, const Solution& start,
                    std::uint64_t seed, const Deadline& deadline) const {
    std::vector<int> chosen;
    for (int site = 0; site < real_sites(network_); ++site) {
      if (open[site] != 0) chosen.push_back(site);
    }
    std::vector<int> ids = chosen;
    if (network_.nowhere >= 0) ids.push_back(network_.nowhere);
    Costing costing{.bound = kInfinity, .effort = effort};
    if (ids.empty()) return costing;
    const Network part = all_open(ids);
    std::vector<double> multipliers = cheapest_lanes(part);
    if (multipliers.empty()) return costing;

    const Solution known = within(part, ids, start);
    PartResult found{{draft.places.empty() ? kInfinity : part.cost(draft.places), draft.places},
                     -kInfinity,
                     draft.multipliers};
    if (found.plan.cost == kInfinity) {
      found = effort <= 0 ? dive_once(part, std::move(multipliers), effort, seed, deadline)
                          : search_part(part, effort, known, seed, deadline);
    }
    if (known.cost < found.plan.cost) found.plan = known;
    if (found.plan.cost < kInfinity) {
      costing.best.cost = found.plan.cost;
      for (const int place : found.plan.choices) costing.best.choices.push_back(ids[place]);
      state_idle_sites(costing.best.choices, chosen);
    }
    AssignmentDual dual(network_);
    dual.certify(found.multipliers, {});
    costing.cut = dual.cut(found.multipliers);
    const double bound = found.bound > -kInfinity ? found.bound : costing.cut.at(open);
    costing.bound = Bound{bound}.proves_optimal(costing.best.cost) ? costing.best.cost : bound;
    return costing;
  }

  Network all_open(const std::vector<int>& ids) const {
    std::vector<int> customers(network_.customers.size());
    std::iota(customers.begin(), customers.end(), 0);
    Network part = network_.subnetwork(ids, customers, OpenFlags(network_.sites.size()));
    for (int site = 0; site < part.site_count(); ++site)
      part.sites[site].status = part.tier.sites[site].status = Status::kOpen;
    return part;
  }

  /// Infeasible unless it uses only these sites.
  static Solution within(const Network& part, const std::vector<int>& ids,
                         const Solution& solution) {
    Assignment places;
    for (const int site : StatedChoices(solution.choices).decisions) {
      const auto found = std::ranges::find(ids, site);
      if (found == ids.end()) return {};
      places.push_back(static_cast<int>(found - ids.begin()));
    }
    return places.size() == part.customers.size() ? Solution{part.cost(places), places}
                                                  : Solution();
  }

  const Instance& instance_;
  const Network& network_;
  std::vector<Level> levels_;
};

}  // namespace

std::unique_ptr<Siting> make_siting(const SiteProblem& problem) {
  if (problem.split() != nullptr) return transport::make_siting(*problem.split());
  return std::make_unique<AssignmentSiting>(problem);
}

}  // namespace atta::sites
