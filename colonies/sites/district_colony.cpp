#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/parallel.hpp"
#include "colonies/sites/district.hpp"
#include "colonies/sites/graft.hpp"
#include "colonies/sites/lane_trails.hpp"
#include "colonies/sites/runners_up.hpp"
#include "colonies/sites/scouts.hpp"
#include "colonies/sites/site_ant.hpp"
#include "colonies/sites/site_colony.hpp"

namespace atta::sites {
namespace {

struct Member {
  Solution plan;  ///< infeasible until it is founded
  std::vector<double> fees;
  int idle_ants = 0;

  bool founded() const { return plan.cost < kInfinity; }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& plan& fees& idle_ants;
  }
};

/// What an ant brings back: new sites for some of a member's customers, or for a founder, all.
struct Report {
  int member = -1;  ///< −1 if no ant was sent
  double saving = 0;
  std::vector<int> customers;
  Find find;
};

class DistrictColony final : public SiteColony {
 public:
  DistrictColony(Appraisal appraisal, const Parameters& resolved)
      : SiteColony(std::move(appraisal), resolved),
        trails_(appraisal_, resolved),
        ants_(resolved.threads),
        members_(*resolved.population) {
    if (!resolved.on_device()) return;
    scouts_ = make_scouts(network(), trails_.attraction(), resolved);
    trails_.mirror_to(scouts_->trails());
  }

  Step step(const Deadline& deadline) override {
    ++iteration_;
    retire_idle_members();
    weigh_sites();
    const int leader = best_member();
    const bool scouting = scouts_ && members_[leader].founded();
    if (scouting) scouts_->send(members_[leader].plan.choices, iteration_);

    std::vector<Report> reports(ants_due());
    const bool alone = leads_alone(leader);
    EliteSet proved = elite_;
    parallel_for(
        parameters_.threads, static_cast<int>(reports.size()) + 1, [&](int task, int thread) {
          Random random = parameters_.stream(iteration_, task);
          if (deadline.expired() && !(task == 1 && elite_.solutions().empty())) return;
          if (task == 0) return proof_.advance(branches_due(), proved, random, deadline);
          reports[task - 1] = send_ant(alone ? leader : task - 1, ants_[thread], random, deadline);
        });
    std::erase_if(reports, [](const Report& report) { return report.member < 0; });
    Step result{.ants = std::ssize(reports)};
    if (scouting) {
      for (Solution& plan : scouts_->collect())
        reports.push_back(scouts_report(leader, std::move(plan)));
      result.ants += *parameters_.scouts * Scouts::kAntsPerScout;
    }
    std::stable_sort(reports.begin(), reports.end(),
                     [](const Report& a, const Report& b) { return a.saving > b.saving; });
    for (Report& report : reports) take_in(report);

    std::vector<const Assignment*> plans;
    for (const Member& member : members_) {
      if (elite_.offer(member.plan) && parameters_.keep > 1)
        offer_runners_up(network(), member.plan, elite_, deadline);
      if (member.founded()) plans.push_back(&member.plan.choices);
    }
    // The best plan counts twice, so that it prevails where two disagree.
    if (!plans.empty()) plans.push_back(&members_[best_member()].plan.choices);
    trails_.follow_plans(plans);
    for (const Solution& solution : proved.solutions()) adopt(solution);
    result.best_cost = members_[best_member()].plan.cost;
    result.exhausted = proof_.finished();
    return result;
  }

  /// The cheaper of a guest and the leader takes the parts of the other that pay, and leads.
  bool offer(const Solution& solution) override {
    const Solution guest = recosted(solution.choices);
    Member& leader = members_[best_member()];
    if (guest.cost == kInfinity || !leader.founded()) return adopt(guest);
    const bool taken = elite_.offer(guest);
    const auto [cheaper, dearer] = std::minmax(
        guest, leader.plan, [](const Solution& a, const Solution& b) { return a.cost < b.cost; });
    const Solution blend = recosted(graft(network(), cheaper.choices, dearer.choices));
    if (blend.cost >= leader.plan.cost) return taken;
    leader = {blend, leader.fees};
    return elite_.offer(blend) || taken;
  }

  TrailShares trail_shares() const override { return trails_.read().shares(); }
  void blend_trails(const TrailShares& other, double weight) override {
    trails_.edit([&](Trails& own) { own.blend(other, weight); });
  }
  /// The plan that they point to is a guest, or if it is infeasible, its parts that pay.
  void follow_trails(const TrailShares& other, const Deadline& /*deadline*/) override {
    const Member& leader = members_[best_member()];
    if (!leader.founded()) return;
    const Assignment followed = trails_.following(other, leader.plan.choices);
    const Solution whole = recosted(followed);
    offer(whole.cost < kInfinity ? whole
                                 : recosted(graft(network(), leader.plan.choices, followed)));
  }
  double trail_entropy() const override { return trails_.read().entropy(); }

 private:
  std::string save_search() const override { return to_bytes(trails_.read(), members_); }
  void load_search(const std::string& state) override {
    trails_.edit([&](Trails& own) { from_bytes(state, own, members_); });
  }

  static bool is_cheaper(const Member& a, const Member& b) { return a.plan.cost < b.plan.cost; }
  int best_member() const {
    return static_cast<int>(std::min_element(members_.begin(), members_.end(), is_cheaper) -
                            members_.begin());
  }

  /// About a fifth of an iteration's work. The first plans come before any proof.
  int branches_due() const {
    const double share =
        2000.0 * *parameters_.ants / (static_cast<double>(network().lane_costs.size()) + 5000);
    const auto until = [&](std::int64_t iteration) {
      return std::floor(share * static_cast<double>(iteration - 1));
    };
    return iteration_ == 1 ? 0 : static_cast<int>(until(iteration_) - until(iteration_ - 1));
  }

  /// A new best plan takes the place of the worst member.
  bool adopt(const Solution& solution) {
    if (solution.cost < elite_.best_cost()) {
      *std::max_element(members_.begin(), members_.end(), is_cheaper) = {solution,
                                                                         appraisal_.root.fees};
    }
    return elite_.offer(solution);
  }

  bool is_idle(const Member& member) const {
    constexpr int kPatienceForEachSite = 8;
    const auto served = network().head_counts(member.plan.choices);
    const auto open = std::ssize(served) - std::count(served.begin(), served.end(), 0);
    return member.idle_ants > kPatienceForEachSite * open + 20;
  }

  /// A plan that has come to the best one's sites would only repeat its search.
  bool is_idle_twin(const Member& member, const Member& best) const {
    constexpr int kPatience = 8;
    return member.idle_ants >= kPatience &&
           std::ranges::equal(network().head_counts(member.plan.choices),
                              network().head_counts(best.plan.choices),
                              [](int own, int other) { return (own > 0) == (other > 0); });
  }

  void retire_idle_members() {
    const Member* best = &members_[best_member()];
    for (Member& member : members_) {
      if (&member != best && member.founded() && (is_idle(member) || is_idle_twin(member, *best)))
        member = {};
    }
  }

  /// Founding is slow, so the first iteration founds only two plans.
  std::size_t ants_due() const {
    const bool first = iteration_ == 1 && !members_[best_member()].founded();
    return first ? std::min<std::size_t>(2, members_.size())
                 : std::max<std::size_t>(*parameters_.ants, members_.size());
  }

  /// While the best plan improves, it gets all the ants rather than have more plans founded.
  bool leads_alone(int leader) const {
    return !std::all_of(members_.begin(), members_.end(), std::mem_fn(&Member::founded)) &&
           members_[leader].founded() && !is_idle(members_[leader]);
  }

  /// A closed site is worth a try if the bound often opens it, or rises little when it must.
  void weigh_sites() {
    site_trails_ = trails_.of_sites();
    site_weights_.clear();
    const double gap = std::max(elite_.best_cost() - appraisal_.root.bound, 1e-9);
    for (int site = 0; site < network().site_count(); ++site) {
      const double opening = appraisal_.opening_bounds[site];
      const double promise =
          appraisal_.openness[site] +
          0.3 * std::exp(-5 * std::max(0.0, opening - appraisal_.root.bound) / gap);
      site_weights_.push_back(opening >= elite_.entry_cost()
                                  ? 0
                                  : site_trails_[site] * std::pow(promise, *parameters_.beta / 2));
    }
  }

  Report send_ant(int index, SiteAnt& ant, Random& random, const Deadline& deadline) const {
    const int count = static_cast<int>(members_.size());
    Report report{index % count};
    const Member& member = members_[report.member];
    Errand errand{.trails = site_trails_,
                  .beta = *parameters_.beta,
                  .local_search = *parameters_.local_search};
    if (!member.founded()) {
      if (index >= count) return {};
      errand.start = appraisal_.root;
      errand.urgent = index == 0 && elite_.solutions().empty();
      report.find = ant.run(network(), errand, random, deadline);
      return report;
    }
    District district = draw_district(network(), member.plan.choices, site_weights_, random);
    if (district.customers.empty()) return report;
    const Network part = network().district(district.sites, district.customers);
    const double cost = part.cost(district.present);
    errand.cutoff = cost - 1e-11 * std::abs(cost);
    errand.start.statuses = district.first_statuses(part, random);
    errand.trails.clear();
    for (const int site : district.sites) errand.trails.push_back(site_trails_[site]);
    for (const int customer : district.customers)
      errand.start.fees.push_back(member.fees[customer]);
    report.find = ant.run(part, errand, random, deadline);
    for (int& site : report.find.plan.choices) site = district.sites[site];
    report.saving = cost - report.find.plan.cost;
    report.customers = std::move(district.customers);
    return report;
  }

  Report scouts_report(int member, Solution scouted) const {
    const Solution plan = recosted(std::move(scouted.choices));
    const Solution& original = members_[member].plan;
    Report report{member};
    if (plan.cost >= original.cost) return report;
    report.find.plan.cost = plan.cost;
    report.saving = original.cost - plan.cost;
    for (int customer = 0; customer < network().customer_count(); ++customer) {
      if (plan.choices[customer] == original.choices[customer]) continue;

      report.customers.push_back(customer);
      report.find.plan.choices.push_back(plan.choices[customer]);
      report.find.fees.push_back(members_[member].fees[customer]);
    }
    return report;
  }

  /// Earlier reports of this iteration may have changed the plan, so only what still pays is taken.
  void take_in(Report& report) {
    Member& member = members_[report.member];
    ++member.idle_ants;
    if (report.find.plan.cost == kInfinity) return;
    if (!member.founded()) {
      member = {std::move(report.find.plan), std::move(report.find.fees)};
      return;
    }
    Assignment assignment = member.plan.choices;
    for (std::size_t index = 0; index < report.customers.size(); ++index) {
      assignment[report.customers[index]] = report.find.plan.choices[index];
    }
    Solution plan = recosted(graft(network(), member.plan.choices, assignment));
    if (plan.cost >= member.plan.cost) return;
    for (std::size_t index = 0; index < report.customers.size(); ++index) {
      member.fees[report.customers[index]] = report.find.fees[index];
    }
    member.plan = std::move(plan);
    member.idle_ants = 0;
  }

  LaneTrails trails_;
  std::unique_ptr<Scouts> scouts_;  ///< null on the CPU
  std::vector<SiteAnt> ants_;
  std::vector<Member> members_;
  std::vector<double> site_trails_;
  std::vector<double> site_weights_;
};

}  // namespace

std::unique_ptr<Colony> make_district_colony(Appraisal appraisal, const Parameters& resolved) {
  return std::make_unique<DistrictColony>(std::move(appraisal), resolved);
}

}  // namespace atta::sites
