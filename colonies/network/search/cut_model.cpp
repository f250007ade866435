#include "colonies/network/search/cut_model.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {
namespace {

/// A few sites that may change, and the cuts and limits that matter most near the centre. Those are
/// both sums over the sites: the cuts first, and then by how much each limit is broken.
class TabuSearch {
  using Tuning = CutModelTuning;

 public:
  TabuSearch(const Preprocessing& preprocessing, std::span<const Sounding> soundings,
             const SetWalk& walk, Random& random)
      : preprocessing_(preprocessing),
        soundings_(soundings),
        walk_(walk),
        random_(random),
        set_(walk.centre) {
    Ranking highest;
    for (int index = 0; index < std::ssize(soundings); ++index)
      highest.add(index, -soundings[index].cut.at(set_));
    const std::vector<int> cuts = highest.first(Tuning::kCuts);
    choose_sites(soundings[cuts.front()].cut);
    for (const int index : cuts)
      add_sum(soundings[index].cut.at(set_), soundings[index].cut.values, 1);
    cuts_ = sums_.size();
    add_limits();
  }

  std::optional<std::vector<Status>> run(double cutoff) {
    std::optional<std::vector<Status>> best;
    std::vector<int> free_from(sites_.size());
    for (int step = 0; step < Tuning::kSteps; ++step) {
      const auto change = best_change([&](int place) { return free_from[place] <= step; });
      for (const int place : change) {
        if (place == none()) continue;
        flip(place);
        free_from[place] = step + 2 + random_.below(Tuning::kTenure);
      }
      const auto [cost, breach] = after(none(), none());
      penalty_ *= breach > 0 ? Tuning::kPenaltyGrowth : 1 / Tuning::kPenaltyGrowth;
      if (breach > 0 || cost >= cutoff || walk_.is_known(set_)) continue;
      if (const double full = full_cost(); full < cutoff) {
        cutoff = full;
        best = set_;
      }
    }
    return best;
  }

 private:
  /// The place of no site.
  int none() const { return static_cast<int>(sites_.size()); }
  bool is_open(int site) const { return set_[site] == Status::kOpen; }
  int distance_added(int place) const {
    return place == none() ? 0 : set_[sites_[place]] == walk_.centre[sites_[place]] ? 1 : -1;
  }

  /// Half by what the relaxation and the trails think of them, and half by the highest cut.
  void choose_sites(const Cut& highest) {
    for (const bool open : {true, false}) {
      Ranking drawn;
      Ranking paying;
      for (int site = 0; site < std::ssize(set_); ++site) {
        if (preprocessing_.root.statuses[site] != Status::kFree || is_open(site) != open) continue;
        drawn.add_by_weight(
            site, open ? 1.05 - preprocessing_.openness[site] : walk_.site_weights[site] + 1e-9,
            random_);
        paying.add(site, open ? -highest.values[site] : highest.values[site]);
      }
      for (Ranking* ranking : {&drawn, &paying}) {
        for (const int site : ranking->first(Tuning::kSites / 2)) {
          if (std::ranges::count(sites_, site) == 0) sites_.push_back(site);
        }
      }
    }
    changes_.resize(sites_.size() + 1);
    for (const int site : sites_)
      penalty_ += std::abs(highest.values[site]) / static_cast<double>(sites_.size());
  }

  void add_sum(double sum, std::span<const double> amounts, double factor) {
    sums_.push_back(factor * sum);
    for (int place = 0; place < none(); ++place)
      changes_[place].push_back((is_open(sites_[place]) ? -factor : factor) *
                                amounts[sites_[place]]);
    changes_.back().push_back(0);
  }

  /// Each in units of the most that one site can change it.
  void add_limits() {
    const std::vector<SiteLimit>& limits = preprocessing_.site_limits;
    std::vector<double> units(limits.size());
    Ranking tightest;
    for (int index = 0; index < std::ssize(limits); ++index) {
      int touching = 0;
      for (const int site : sites_) {
        units[index] = std::max(units[index], std::abs(limits[index].amounts[site]));
        touching += limits[index].amounts[site] != 0 ? 1 : 0;
      }
      const double slack = touching > 0 ? limits[index].slack(set_) / units[index] : kInfinity;
      if (slack < std::min(walk_.radius, touching)) tightest.add(index, slack);
    }
    for (const int index : tightest.first(Tuning::kLimits))
      add_sum(limits[index].slack(set_), limits[index].amounts, -1 / units[index]);
  }

  /// The highest cut, and the breach of the limits, if these two sites changed.
  std::pair<double, double> after(int first, int second) const {
    const auto sum = [&](std::size_t index) {
      return sums_[index] + changes_[first][index] + changes_[second][index];
    };
    double cost = -kInfinity;
    double breach = 0;
    for (std::size_t index = 0; index < cuts_; ++index) cost = std::max(cost, sum(index));
    for (std::size_t index = cuts_; index < sums_.size(); ++index)
      breach += std::max(0.0, sum(index) - 1e-9);
    return {cost, breach};
  }

  /// Of one site, or of an open and a closed one.
  template <class IsAllowed>
  std::array<int, 2> best_change(const IsAllowed& is_allowed) const {
    std::array<std::vector<int>, 2> places{{{none()}, {none()}}};
    for (int place = 0; place < none(); ++place) {
      if (is_allowed(place)) places[is_open(sites_[place]) ? 0 : 1].push_back(place);
    }
    std::array best{none(), none()};
    double least = kInfinity;
    for (const int out : places[0]) {
      for (const int in : places[1]) {
        if (out == in || distance_ + distance_added(out) + distance_added(in) > walk_.radius)
          continue;
        const auto [cost, breach] = after(out, in);
        if (cost + penalty_ * breach >= least) continue;
        least = cost + penalty_ * breach;
        best = {out, in};
      }
    }
    return best;
  }

  void flip(int place) {
    distance_ += distance_added(place);
    set_[sites_[place]] = is_open(sites_[place]) ? Status::kClosed : Status::kOpen;
    for (std::size_t index = 0; index < sums_.size(); ++index)
      sums_[index] += std::exchange(changes_[place][index], -changes_[place][index]);
  }

  /// By all cuts and limits.
  double full_cost() const {
    if (!preprocessing_.keeps_the_limits(set_)) return kInfinity;
    double cost = -kInfinity;
    for (const Sounding& sounding : soundings_) cost = std::max(cost, sounding.cut.at(set_));
    return cost;
  }

  const Preprocessing& preprocessing_;
  std::span<const Sounding> soundings_;
  const SetWalk& walk_;
  Random& random_;
  std::vector<Status> set_;
  int distance_ = 0;
  std::vector<int> sites_;
  std::vector<double> sums_;
  std::size_t cuts_ = 0;
  std::vector<std::vector<double>> changes_;  ///< by place in `sites_`, and by sum
  double penalty_ = 1e-9;
};

}  // namespace

void add_sounding(std::vector<Sounding>& soundings, Sounding sounding) {
  if (std::ranges::find(soundings, sounding.set, &Sounding::set) != soundings.end()) return;
  for (Sounding& other : soundings) {
    other.bound = std::max(other.bound, sounding.cut.at(other.set));
    sounding.bound = std::max(sounding.bound, other.cut.at(sounding.set));
  }
  soundings.push_back(std::move(sounding));
  std::ranges::stable_sort(soundings, {}, &Sounding::bound);
  if (std::ssize(soundings) > CutModelTuning::kMostSoundings) soundings.pop_back();
}

std::optional<std::vector<Status>> most_promising_set(const Preprocessing& preprocessing,
                                                      std::span<const Sounding> soundings,
                                                      const SetWalk& walk, double cutoff,
                                                      Random& random) {
  return TabuSearch(preprocessing, soundings, walk, random).run(cutoff);
}

}  // namespace atta::network
