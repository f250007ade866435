#include "colonies/network/batch/set_draw.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {
namespace {

// Each letter opens or closes a site near the one before, or if it is a capital, anywhere.
constexpr std::array<std::string_view, 12> kStepPatterns{"oc", "oc", "oc", "oc",  "oc",  "oC",
                                                         "oC", "o",  "C",  "occ", "oco", "ococ"};
constexpr std::array<std::string_view, 6> kKickPatterns{"oC", "o", "C", "occ", "oco", "oCOC"};

}  // namespace

std::vector<int> differences(const std::vector<Status>& set, const std::vector<Status>& other) {
  std::vector<int> sites;
  for (int site = 0; site < std::ssize(set); ++site) {
    if (set[site] != other[site]) sites.push_back(site);
  }
  return sites;
}

SetDraw::SetDraw(const Preprocessing& preprocessing, const Likeness& likeness,
                 std::span<const double> weights, std::span<const double> trails, Random& random)
    : preprocessing_(preprocessing),
      likeness_(likeness),
      weights_(weights),
      trails_(trails),
      random_(random),
      limits_of_(weights.size()) {
  for (int limit = 0; limit < std::ssize(preprocessing.site_limits); ++limit) {
    for (std::size_t site = 0; site < weights.size(); ++site) {
      if (preprocessing.site_limits[limit].amounts[site] != 0) limits_of_[site].push_back(limit);
    }
  }
}

std::vector<double> SetDraw::nearness(std::span<const int> candidates, int near) const {
  std::vector<double> factors(candidates.size(), 1);
  if (near < 0) return factors;
  const std::vector<int>& ranks = likeness_.ranks_around(near);
  for (std::size_t place = 0; place < candidates.size(); ++place) {
    const double distance = 1 + ranks[candidates[place]] / reach_;
    factors[place] /= distance * distance * distance;
  }
  return factors;
}

void SetDraw::begin(const std::vector<Status>& leader, std::span<const int> focus, int newcomers) {
  open_.clear();
  newcomers_.clear();
  std::vector<int> closed;
  for (int site = 0; site < std::ssize(leader); ++site) {
    if (preprocessing_.root.statuses[site] != Status::kFree) continue;
    if (leader[site] == Status::kOpen) open_.push_back(site);
    if (leader[site] != Status::kOpen && weights_[site] > 0) closed.push_back(site);
  }
  reach_ = 1 + SwarmTuning::kReach * static_cast<double>(leader.size()) /
                   static_cast<double>(open_.size() + 1);
  while (std::ssize(newcomers_) < newcomers && !closed.empty()) {
    int anchor = -1;
    if (!open_.empty() && random_.uniform() >= SwarmTuning::kShareAnywhere) {
      const int centre = focus.empty() ? -1 : focus[random_.below(static_cast<int>(focus.size()))];
      anchor = open_[draw_in_proportion(nearness(open_, centre), random_)];
    }
    std::vector<double> weights = nearness(closed, anchor);
    for (std::size_t place = 0; place < closed.size(); ++place)
      weights[place] *= weights_[closed[place]];
    const auto drawn = closed.begin() + std::max(0, draw_in_proportion(weights, random_));
    newcomers_.push_back(*drawn);
    closed.erase(drawn);
  }
}

int SetDraw::draw_site(std::span<const int> candidates, int near, const SiteLimit* broken) {
  std::vector<double> weights = nearness(candidates, near);
  for (std::size_t place = 0; place < candidates.size(); ++place) {
    const int site = candidates[place];
    const bool is_open = set_[site] == Status::kOpen;
    if (is_open) weights[place] *= (1.1 - preprocessing_.openness[site]) * (1.3 - trails_[site]);
    if (!flipped_.empty() &&
        preprocessing_.delivers[site] != preprocessing_.delivers[flipped_.back()])
      weights[place] *= 0.1;
    if (std::ranges::count(flipped_, site) > 0 ||
        (broken != nullptr && (is_open ? -1 : 1) * broken->amounts[site] <= 0))
      weights[place] = 0;
  }
  const int drawn = draw_in_proportion(weights, random_);
  return drawn < 0 ? -1 : candidates[drawn];
}

void SetDraw::flip(int site) {
  const bool opens = set_[site] != Status::kOpen;
  set_[site] = opens ? Status::kOpen : Status::kClosed;
  for (const int limit : limits_of_[site])
    slacks_[limit] += (opens ? 1 : -1) * preprocessing_.site_limits[limit].amounts[site];
  flipped_.push_back(site);
}

const SiteLimit* SetDraw::broken_limit() const {
  const auto broken = std::ranges::find_if(slacks_, [](double slack) { return slack < 0; });
  return broken == slacks_.end() ? nullptr : &preprocessing_.site_limits[broken - slacks_.begin()];
}

/// Follows the pattern, but mends a broken limit first where a letter can. Then it may take two
/// more sites for that.
bool SetDraw::change(std::string_view pattern, int newcomer) {
  for (const char letter : pattern) {
    const std::vector<int>& candidates = letter == 'o' || letter == 'O' ? newcomers_ : open_;
    const int near = flipped_.empty() || letter == 'O' || letter == 'C' ? -1 : flipped_.back();
    int site =
        flipped_.empty() && letter == 'o' ? newcomer : draw_site(candidates, near, broken_limit());
    if (site < 0) site = draw_site(candidates, near, nullptr);
    if (site < 0) return false;
    flip(site);
  }
  for (int mends = 0; mends < 2 && broken_limit() != nullptr; ++mends) {
    int site = draw_site(open_, flipped_.back(), broken_limit());
    if (site < 0) site = draw_site(newcomers_, flipped_.back(), broken_limit());
    if (site < 0) return false;
    flip(site);
  }
  return broken_limit() == nullptr;
}

/// Those with the same newcomer follow each other, so that a vector of ants has few sites open.
SetDraw::Sets SetDraw::draw(const std::vector<Status>& leader,
                            std::span<const std::string_view> patterns, int count) {
  std::vector<double> slacks;
  for (const SiteLimit& limit : preprocessing_.site_limits) slacks.push_back(limit.slack(leader));
  Sets sets;
  for (int ant = 0; ant < count; ++ant) {
    set_ = leader;
    slacks_ = slacks;
    flipped_.clear();
    const int newcomer = newcomers_.empty() ? -1 : newcomers_[ant * newcomers_.size() / count];
    if (change(patterns[random_.below(static_cast<int>(patterns.size()))], newcomer))
      sets.push_back(set_);
  }
  return sets;
}

SetDraw::Sets SetDraw::steps(const std::vector<Status>& leader, std::span<const int> focus,
                             int count) {
  begin(leader, focus, 1 + count / SwarmTuning::kAntsForANewcomer);
  return draw(leader, kStepPatterns, count);
}

SetDraw::Sets SetDraw::kicks(const std::vector<Status>& leader, int count) {
  begin(leader, {}, count);
  return draw(leader, std::span(kKickPatterns).subspan(random_.below(kKickPatterns.size()), 1),
              count);
}

SetDraw::Sets SetDraw::grafts(const std::vector<Status>& leader, const std::vector<Status>& mate,
                              int count) {
  std::vector<int> sites = differences(leader, mate);
  const int all = static_cast<int>(sites.size());
  std::set<std::vector<Status>> sets;
  for (int tries = all > 0 ? SwarmTuning::kTriesForAGraft * count : 0;
       tries > 0 && std::ssize(sets) < count; --tries) {
    const std::vector<int>& ranks = likeness_.ranks_around(sites[random_.below(all)]);
    std::ranges::sort(sites, {}, [&](int site) { return ranks[site]; });
    std::vector<Status> set = leader;
    const auto size = static_cast<std::size_t>(std::pow(all + 1, random_.uniform()));
    for (const int site : std::span(sites).first(std::min(size, sites.size())))
      set[site] = mate[site];
    if (preprocessing_.keeps_the_limits(set)) sets.insert(std::move(set));
  }
  return {sets.begin(), sets.end()};
}

}  // namespace atta::network
