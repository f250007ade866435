#include "src/planning/look_ahead.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/planning/decomposition.hpp"
#include "src/planning/colony_run.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {

LookAhead::LookAhead(const Plan& plan)
    : space_(plan), guide_(space_.horizon), myopic_(plan), ahead_(plan) {}

const BatchMethod* LookAhead::batch_method() const {
  const BatchMethod* first = states().front().siting().batch_method();
  const auto has_it = [&](const Situation& own) { return own.siting().batch_method() == first; };
  return std::ranges::all_of(states(), has_it) ? first : nullptr;
}

double LookAhead::time_at(double share) const {
  return share * space_.plan.settings().stop.seconds.value_or(kInfinity);
}

void LookAhead::step(Team& team) {
  if (part_ == kMyopic) {
    myopic_.step(team, myopic_method(space_),
                 time_at(PlanTuning::kMyopicEnd[space_.is_memoryless() ? 0 : 1]));
    if (!myopic_.is_finished()) return;
    start_search();
    part_ = kSearch;
  } else if (part_ == kSearch) {
    search_->step(team);
    if (!search_->is_finished()) return;
    start_following();
    part_ = follower_ ? kFollowing : kFinished;
  } else if (part_ == kFollowing) {
    ahead_.step(team, follower_->method(),
                time_at(space_.plan.drifts() ? PlanTuning::kWalkEnd : 1));
    if (ahead_.is_finished()) part_ = space_.plan.drifts() ? kBounding : kFinished;
  } else {
    path_bound_ = space_.bound(team, time_at(1));
    part_ = kFinished;
  }
}

void LookAhead::start_search() {
  constexpr std::size_t kMostSeeds = 60;
  const Plan& plan = space_.plan;
  const io::Layout& first = myopic_.decisions().front().layout;
  const double moved = plan.reassign_price() * static_cast<double>(first.links.size()) /
                       static_cast<double>(std::max<std::size_t>(1, first.open_names().size()));
  for (SitePrices& prices : guide_.prices) {
    for (double& price : prices.open) price += PlanTuning::kMovedByOpening * moved;
    for (double& price : prices.close) price += PlanTuning::kMovedByClosing * moved;
  }
  search_.emplace(DesignSearch::Setup{
      space_.states,
      guide_,
      std::make_unique<Decomposition>(space_.states, space_.horizon),
      [this](int state, const Design* before, Random& random, const Deadline& deadline) {
        return propose(state, before, random, deadline);
      },
      plan.settings().colony,
      search_rules(plan.settings(), plan.has_default_stop(),
                   PlanTuning::kSearchEnd[space_.is_memoryless() ? 0 : 1]),
      plan.reassign_price() == 0,
      {},
      batch_});

  std::vector<Design> seeds;
  if (guide_.initial) seeds.push_back(*guide_.initial);
  for (const Decision& decision : myopic_.decisions()) {
    if (decision.undrifted.best.cost == kInfinity || seeds.size() == kMostSeeds) continue;
    const Design design = design_of(decision.layout, space_.sites);
    add_designs(seeds, {design});
    search_->book().enter(design, decision.state, decision.undrifted);
  }
  for (const Design& design : seeds) search_->seed(design);
}

void LookAhead::start_following() {
  if (search_->best() < kInfinity)
    follower_.emplace(space_, guide_, search_->book(), search_->options());
}

std::optional<Design> LookAhead::propose(int state, const Design* before, Random& random,
                                         const Deadline& deadline) const {
  const Plan& plan = space_.plan;
  std::unique_ptr<io::Model> priced;
  if (before != nullptr) {
    io::Layout layout;
    for (const std::string& name : names_in(*before, space_.sites))
      layout.sites.push_back({name, 0, true});
    priced = with_spread_prices(*space_.models[state], layout, plan.states()[state].prices,
                                std::pow(plan.periods(), random.uniform()));
  }
  const auto layout = propose_layout(priced ? *priced : *space_.models[state],
                                     plan.settings().colony, random.key(), deadline);
  return layout ? std::optional(design_of(*layout, space_.sites)) : std::nullopt;
}

std::string LookAhead::describe() const {
  if (part_ == kMyopic) return fmt::format("one period at a time: period {}", myopic_.period());
  if (part_ == kSearch)
    return describe_search(search_->rounds(), search_->best(), search_->bound());
  return part_ == kFollowing ? fmt::format("following the policy: period {}", ahead_.period())
                             : "bounding the paths";
}

std::string LookAhead::save() const {
  return to_bytes(part_, myopic_, search_ ? to_bytes(*search_) : "", ahead_, path_bound_);
}

void LookAhead::load(const std::string& bytes) {
  std::string search;
  from_bytes(bytes, part_, myopic_, search, ahead_, path_bound_);
  if (part_ == kMyopic) return;
  start_search();
  from_bytes(search, *search_);
  if (part_ != kSearch) start_following();
}

io::PlanRecord LookAhead::record(io::Remarks& remarks) const {
  const Plan& plan = space_.plan;
  io::PlanRecord myopic = myopic_.record();
  io::PlanRecord result = ahead_.record();
  io::Outlook outlook{.looked_ahead = true, .myopic_cost = myopic.expected_cost().mean};
  if (search_) {
    outlook.search = trace_of(*search_);
    outlook.bound = io::or_missing(plan.drifts() ? path_bound_ : search_->bound());
    if (search_->best() < kInfinity)
      outlook.policy = Follower(space_, guide_, search_->book(), search_->options()).policy_lines();
    if (space_.is_memoryless()) outlook.policy_cost = io::or_missing(search_->best());
  }

  // A chain's exact expectation is the judge, since its paths may favour either method by chance.
  const bool is_judged_by_paths = !space_.is_memoryless() || plan.is_certain();
  const double cost = result.expected_cost().mean;
  const bool is_beaten = is_judged_by_paths && std::isfinite(outlook.myopic_cost) &&
                         !(cost <= outlook.myopic_cost * (1 + 1e-12));
  if (is_finished() ? !follower_ || is_beaten : ahead_.period() == 0) {
    if (is_finished() && std::isfinite(outlook.myopic_cost))
      remarks.notes.emplace_back(
          "looking ahead found nothing cheaper, so the paths go one period at a time");
    result = std::move(myopic);
    outlook = {true, "", outlook.bound, io::kMissing, outlook.myopic_cost, {}, outlook.search};
  }

  outlook.status = is_finished() ? plain_status(result) : "unknown";
  const double judged = is_judged_by_paths && (plan.is_certain() || plan.drifts())
                            ? result.expected_cost().mean
                            : outlook.policy_cost;
  if (outlook.status == "feasible" && Bound{outlook.bound}.proves_optimal(judged)) {
    outlook.status = "optimal";
    outlook.bound = judged;
    for (io::PathRecord& path : result.paths) {
      for (io::PeriodRecord& period : path.periods) period.status = "optimal";
    }
  }
  result.outlook = std::move(outlook);
  return result;
}

}  // namespace atta::planning
