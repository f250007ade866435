#include "colonies/planning/design_drawing.hpp"

#include <algorithm>

#include "colonies/planning/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::planning {
namespace {

Likeness likeness_of(const Situation& situation, int sites) {
  constexpr std::size_t kReceiversCompared = 100;
  std::vector<std::vector<double>> profiles(sites);
  for (int place = 0; place < std::ssize(situation.numbers()); ++place) {
    if (situation.numbers()[place] < 0) continue;
    const std::vector<double> all = situation.siting().profile(place);
    for (std::size_t at = 0; at < all.size(); at += all.size() / kReceiversCompared + 1)
      profiles[situation.numbers()[place]].push_back(all[at]);
  }
  return Likeness(std::move(profiles));
}

}  // namespace

DesignDrawing::DesignDrawing(const CostBook& book, const Objective& objective,
                             const Relaxation& relaxation, double alpha, double beta)
    : book_(book), objective_(objective), relaxation_(relaxation), alpha_(alpha), beta_(beta) {
  const std::vector<Situation>& situations = book.situations();
  const auto slack = [](const Situation& own) {
    return std::pair(!own.obstacle().empty(), own.slack());
  };
  tightest_ =
      static_cast<int>(std::ranges::min_element(situations, {}, slack) - situations.begin());
  statuses_.assign(relaxation.sites(), Status::kClosed);
  for (const Situation& situation : situations) {
    for (int site = 0; site < std::ssize(statuses_); ++site)
      statuses_[site] = std::min(statuses_[site], situation.status(site));
  }
  likeness_ = likeness_of(situations[0], static_cast<int>(statuses_.size()));
}

void DesignDrawing::refresh() {
  const Relaxation::State& state = relaxation_.state;
  if (objective_.is_one_decision()) {
    openness_ = {state.openness.front()};
    return;
  }
  openness_.assign(book_.situations().size(), std::vector<double>(statuses_.size()));
  std::vector<double> weights(openness_.size());
  for (int node = 0; node < relaxation_.nodes(); ++node) {
    const int row = relaxation_.situation_of(node);
    if (state.weights[node] == 0) continue;
    const double share = state.weights[node] / (weights[row] += state.weights[node]);
    for (std::size_t site = 0; site < statuses_.size(); ++site)
      openness_[row][site] += share * (state.openness[node][site] - openness_[row][site]);
  }
}

Design DesignDrawing::chosen_in(int situation, const std::vector<double>& values,
                                double margin) const {
  const Situation& own = book_.situations()[situation];
  Design design = own.select(values, margin).design;
  if (!objective_.is_one_decision()) return own.fitted(std::move(design));
  for (std::size_t site = 0; site < design.size(); ++site) {
    if (statuses_[site] != Status::kFree) design[site] = statuses_[site] == Status::kOpen ? 1 : 0;
  }
  return design;
}

std::vector<Design> DesignDrawing::round_relaxation(double most_margin, Random& random) const {
  constexpr int kMostNodes = 16;
  std::vector<double> thresholds;
  for (std::size_t site = 0; site < statuses_.size(); ++site)
    thresholds.push_back(0.1 + 0.8 * random.uniform());
  const double margin = 1 + (most_margin - 1) * random.uniform();
  const auto rounded = [&](const std::vector<double>& openness, int situation) {
    std::vector<double> values;
    std::ranges::transform(thresholds, openness, std::back_inserter(values), std::minus());
    return chosen_in(situation, values, margin);
  };
  if (objective_.is_one_decision()) return {rounded(openness_[0], tightest_)};
  std::vector<Design> designs;
  const int stride = (relaxation_.nodes() - 1) / kMostNodes + 1;
  for (int node = random.below(stride); node < relaxation_.nodes(); node += stride)
    add_designs(designs,
                {rounded(relaxation_.state.openness[node], relaxation_.situation_of(node))});
  return designs;
}

std::vector<Design> DesignDrawing::widest() const {
  const std::vector<double> values(statuses_.size(), -1);
  if (objective_.is_one_decision()) return {chosen_in(tightest_, values, 1)};
  std::vector<Design> designs;
  for (int situation = 0; situation < std::ssize(book_.situations()); ++situation)
    add_designs(designs, {chosen_in(situation, values, 1)});
  return designs;
}

/// One that is open, or closed, and like the site `near` if there is one. −1 if there is none.
int DesignDrawing::draw_site(const Design& design, int situation, bool is_open, int near,
                             const std::vector<double>& trails, Random& random) const {
  constexpr double kLeast = DesignSearchTuning::kLeastAppeal;
  const bool is_one = objective_.is_one_decision();
  const std::vector<int>* ranks = near >= 0 ? &likeness_.ranks_around(near) : nullptr;
  std::vector<double> weights(design.size());
  for (int site = 0; site < std::ssize(design); ++site) {
    const Status status = is_one ? statuses_[site] : book_.situations()[situation].status(site);
    if (status != Status::kFree || (design[site] != 0) != is_open || site == near) continue;
    const auto wanted = [&](double share) { return kLeast + (is_open ? 1 - share : share); };
    weights[site] = std::pow(wanted(trails[site]), alpha_) *
                    std::pow(wanted(openness_[is_one ? 0 : situation][site]), beta_) *
                    (ranks != nullptr ? 1 / std::pow(1 + (*ranks)[site] / 3.0F, 2.0F) : 1);
  }
  return draw_in_proportion(weights, random);
}

std::vector<Design> DesignDrawing::change(const std::vector<Design>& designs,
                                          const Verdict& verdict, const std::vector<double>& trails,
                                          Random& random) const {
  // Each letter closes or opens a site near the one before.
  static const std::vector<std::string> kMoves{"co", "co",  "co",  "oc",   "oc",   "c",
                                               "o",  "coc", "oco", "coco", "ococ", "cococo"};
  const Verdict::Use& base = verdict.uses[random.below(static_cast<int>(verdict.uses.size()))];
  Design changed = designs[base.design];
  std::vector<int> sites;
  for (const char letter : kMoves[random.below(static_cast<int>(kMoves.size()))]) {
    const int site = draw_site(changed, base.situation, letter == 'c',
                               sites.empty() ? -1 : sites.back(), trails, random);
    if (site < 0) break;
    changed[site] = letter == 'o' ? 1 : 0;
    sites.push_back(site);
  }
  if (objective_.is_one_decision())
    return book_.admits(changed, tightest_) ? std::vector<Design>{changed} : std::vector<Design>();
  if (!book_.admits(changed, base.situation)) return {};
  std::vector<Design> result;
  for (const Verdict::Use& use : verdict.uses) {
    Design design = designs[use.design];
    for (const int site : sites) design[site] = changed[site];
    add_designs(result, {book_.situations()[use.situation].fitted(std::move(design))});
  }
  return result;
}

}  // namespace atta::planning
