#include "colonies/planning/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/planning/tuning.hpp"
#include "colonies/siting/subgradient.hpp"

namespace atta::planning {
namespace {

double news_at(int age) { return RelaxationTuning::kRecency / (RelaxationTuning::kRecency + age); }

}  // namespace

void Relaxation::Iterate::blend(int node, int age) {
  const double news = news_at(age);
  if (mean[node].empty()) mean[node] = now[node];
  for (std::size_t at = 0; at < mean[node].size(); ++at)
    mean[node][at] += news * (now[node][at] - mean[node][at]);
}

int Relaxation::add_node(int situation) {
  situation_of_.push_back(situation);
  state.weights.push_back(0);
  return nodes() - 1;
}

void Relaxation::start(int sites, int choices) {
  state.multipliers = {Table(nodes()), Table(nodes())};
  state.cuts.resize(nodes());
  state.openness = Table(choices, std::vector<double>(sites));
  for (int node = 0; node < nodes(); ++node) {
    if (situation(node).obstacle().empty()) continue;
    state.bound = kInfinity;
    state.weights[node] = 0;
  }
}

std::vector<Relaxation::NodeState> Relaxation::part(Deal deal) const {
  std::vector<NodeState> part;
  for (const int node : deal.own(nodes()))
    part.push_back(
        {node, state.multipliers.now[node], state.multipliers.mean[node], state.cuts[node]});
  return part;
}

void Relaxation::take(std::vector<NodeState> part, Deal deal) {
  for (NodeState& own : part) {
    if (!deal.has(own.node)) continue;
    state.multipliers.now.at(own.node) = std::move(own.multipliers);
    state.multipliers.mean.at(own.node) = std::move(own.mean_multipliers);
    state.cuts.at(own.node) = std::move(own.cut);
  }
}

bool Relaxation::has_converged() const {
  return !is_rough() && state.age >= RelaxationTuning::kPatience + 3 * state.age_at_gain / 2;
}

/// Moves away from the last solution, which had the sites `open`, and solves anew.
Relaxation::Report Relaxation::step_node(int node, SiteDual& dual, const Design* open,
                                         double stride, const std::vector<double>& charges,
                                         int iteration, bool is_proof) {
  const Situation& own = situation(node);
  Report report{.open = Design(sites())};
  std::vector<double>& multipliers = state.multipliers.now[node];
  if (multipliers.empty()) multipliers = dual.first_multipliers();
  if (open != nullptr) {
    report.length = dual.deflect(multipliers, own.flags_of(*open), RelaxationTuning::kDeflection);
    dual.move(multipliers, stride);
  }
  state.multipliers.blend(node, state.age);

  std::vector<double> surcharges;
  for (const int site : own.numbers())
    surcharges.push_back(site < 0 || charges.empty() ? 0 : charges[site]);
  const std::vector<double>& point = is_proof ? state.multipliers.mean[node] : multipliers;
  report.value =
      is_proof ? dual.certify(point, surcharges) : dual.evaluate(point, surcharges, iteration);
  report.cut = own.renumbered(dual.cut(point));
  for (int place = 0; report.value < kInfinity && place < std::ssize(surcharges); ++place) {
    if (const int site = own.numbers()[place]; site >= 0)
      report.open[site] = dual.opens(place) ? 1 : 0;
  }
  report.site_length =
      dual.full_length() / std::max(1.0, static_cast<double>(std::ranges::count(report.open, 1)));
  if (is_proof) {
    report.multipliers = multipliers;
    report.mean_multipliers = point;
  }
  return report;
}

/// Returns the next stride: a share of that which would reach the aim.
double Relaxation::learn(const std::vector<Report>& reports, Whole whole, double goal,
                         bool is_first) {
  using Tuning = RelaxationTuning;
  ++state.iterations;
  const double news = std::max(2.0 / (++state.age + 1), Tuning::kAveraging);
  const auto [value, length] = whole;
  for (std::size_t node = 0; node < state.openness.size(); ++node) {
    for (std::size_t site = 0; site < reports[node].open.size(); ++site)
      state.openness[node][site] += news * (reports[node].open[site] - state.openness[node][site]);
  }
  if (!is_first) state.length += (state.length == 0 ? 1 : news) * (length - state.length);
  state.highest = std::max(state.highest, value);
  if (state.length < 1e-9 || !std::isfinite(value)) return 0;
  const double size = std::abs(state.highest) + 1e-9;
  const double aim = std::clamp(
      SubgradientTuning::kOvershoot * (goal - state.highest), SubgradientTuning::kLeastAim * size,
      SubgradientTuning::kMostAim * (goal < kInfinity ? std::max(size, goal) : size));
  return Tuning::kFirstStep / (1 + state.age / Tuning::kHalvingAge) * aim / state.length;
}

void Relaxation::keep(std::vector<Report> reports, double value, double goal) {
  for (int node = 0; node < nodes(); ++node) {
    if (state.weights[node] == 0) continue;
    state.multipliers.now[node] = std::move(reports[node].multipliers);
    state.multipliers.mean[node] = std::move(reports[node].mean_multipliers);
    state.cuts[node] = std::move(reports[node].cut);
  }
  const double gap = std::min(goal - value, SubgradientTuning::kMostAim * std::abs(value));
  if (value - state.bound > RelaxationTuning::kLeastGain * gap) state.age_at_gain = state.age;
  state.highest = std::max(state.highest, value);
  state.bound = std::max(state.bound, value * (1 - 1e-13));
}

bool Relaxation::is_rough() const {
  return rough_ascent() != nullptr && state.bound < kInfinity &&
         state.iterations < RelaxationTuning::kRoughIterations;
}

void Relaxation::ascend_roughly(Team& team, double goal, double end) {
  BatchAscent& ascent = *rough_ascent();
  const std::vector<int> own = team.deal().own(nodes());
  const auto for_each_member = [&](const std::function<void(int member, int node)>& work) {
    team.for_each(own, [&](int node) {
      if (state.weights[node] > 0) work(node / team.deal().ranks, node);
    });
  };
  Table now(own.size());
  Table mean(own.size());
  const auto begin = [&] {
    for_each_member([&](int member, int node) {
      const bool is_new = state.multipliers.now[node].empty();
      now[member] = is_new ? situation(node).siting().dual()->first_multipliers()
                           : state.multipliers.now[node];
      mean[member] = is_new ? now[member] : state.multipliers.mean[node];
    });
    ascent.begin(now, mean);
  };
  std::vector<Report> reports(nodes());
  std::vector<OpenFlags> open;
  double stride = 0;
  for (int iteration = 0;
       iteration == 0 || (iteration < RelaxationTuning::kRoughBatch && team.seconds() < end);
       ++iteration) {
    const auto step = [&] {
      if (iteration == 0) begin();
      const auto found =
          ascent.step({open, stride, RelaxationTuning::kDeflection, news_at(state.age)});
      for_each_member([&](int member, int node) {
        reports[node] = {.length = found[member].length,
                         .cut = situation(node).renumbered(found[member].cut)};
      });
    };
    const Whole whole = join(team, step, reports, false);
    stride = learn(reports, whole, goal, iteration == 0);
    if (whole.value == kInfinity) continue;
    open.resize(own.size());
    for_each_member(
        [&](int member, int node) { open[member] = situation(node).flags_of(reports[node].open); });
  }
  team.meet([&] {
    ascent.end(now, mean);
    for_each_member([&](int member, int node) {
      state.multipliers.now[node] = std::move(now[member]);
      state.multipliers.mean[node] = std::move(mean[member]);
    });
  });
}

void Relaxation::ascend(Team& team, double goal, double end) {
  const bool is_only_a_proof =
      is_rough() || (state.iterations == 0 && situation(0).siting().starts_high());
  if (is_rough()) ascend_roughly(team, goal, end);
  // Each node stays on its rank for the batch. Made anew, its relaxation depends on `state` alone.
  std::vector<std::unique_ptr<SiteDual>> duals(nodes());
  const std::vector<int> own = team.deal().own(nodes());
  std::vector<Report> reports(nodes());
  double stride = 0;
  state.iterations += is_only_a_proof ? 1 : 0;
  for (int iteration = 0;; ++iteration) {
    const bool is_proof =
        is_only_a_proof || iteration == RelaxationTuning::kBatch || team.seconds() >= end;
    const Table added = charges(is_proof);
    const auto step = [&](int node) {
      Report& report = reports[node];
      if (state.weights[node] == 0) return;
      if (iteration == 0) duals[node] = situation(node).siting().dual();
      const bool has_solution = iteration > 0 && report.value < kInfinity;
      report = step_node(node, *duals[node], has_solution ? &report.open : nullptr, stride,
                         added[node], iteration, is_proof);
      if (is_proof) duals[node].reset();
    };
    const Whole whole = join(
        team, [&] { team.for_each(own, step); }, reports, is_proof);
    if (is_proof) return keep(std::move(reports), whole.value, goal);
    stride = learn(reports, whole, goal, iteration == 0);
    move_ties(reports, stride, iteration == 0);
  }
}

}  // namespace atta::planning
