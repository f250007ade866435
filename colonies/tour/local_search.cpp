#include "colonies/tour/local_search.hpp"

#include <algorithm>
#include <cassert>

namespace atta::tour {

namespace {

constexpr int kSymmetricCuts = 5;
constexpr int kAsymmetricCuts = 3;
/// After the first new arc, only so many of a node's promising arcs are tried.
constexpr int kDeepBreadth = 4;

}  // namespace

LocalSearch::LocalSearch(const Survey& survey) : survey_(&survey), queued_(survey.size(), 0) {}

void LocalSearch::optimise(Tour& tour, const Deadline& deadline) {
  for (const int node : tour.order()) wake(node);
  bool late = false;
  while (queue_front_ < queue_.size()) {
    late = late || (queue_front_ % 256 == 255 && deadline.expired());
    if (late) {
      queued_[queue_[queue_front_++]] = 0;
    } else {
      improve_next(tour, discarded_);
      discarded_.clear();
    }
  }
}

void LocalSearch::repair(Tour& tour, Journal& journal) {
  while (queue_front_ < queue_.size()) improve_next(tour, journal);
}

void LocalSearch::wake(const Exchange& exchange) {
  for (int end = 0; end < 2 * exchange.cuts; ++end) wake(exchange.ends[end]);
}

void LocalSearch::wake(int node) {
  if (queued_[node] != 0 || survey_->size() < 3) return;
  if (queue_front_ == queue_.size()) {
    queue_.clear();
    queue_front_ = 0;
  }
  queued_[node] = 1;
  queue_.push_back(node);
}

void LocalSearch::improve_next(Tour& tour, Journal& journal) {
  const Metric& metric = survey_->metric();
  const int node = queue_[queue_front_++];
  queued_[node] = 0;
  const auto improve = [&](int neighbour) {
    exchange_.ends[0] = neighbour;
    exchange_.ends[1] = node;
    return metric.symmetric() ? extend<true>(1, metric(node, neighbour), tour, journal)
                              : extend<false>(1, metric(node, neighbour), tour, journal);
  };
  if (improve(tour.next(node)) || (metric.symmetric() && improve(tour.previous(node)))) {
    assert(tour.length() == metric.tour_length(tour.order()));
    wake(exchange_);
  }
}

bool LocalSearch::is_cut(int cuts, int a, int b) const {
  for (int end = 0; end < 2 * cuts; ++end) {
    if (exchange_.ends[end] == a && exchange_.ends[end ^ 1] == b) return true;
  }
  return false;
}

// `cuts` edges are cut so far, and the last end is loose. Joins it to a promising node, cuts one of
// that node's edges, and either closes the tour from there or goes deeper.
template <bool kSymmetric>
bool LocalSearch::extend(int cuts, Length gain, Tour& tour, Journal& journal) {
  const Metric& metric = survey_->metric();
  const int end = 2 * cuts;
  const int loose = exchange_.ends[end - 1];
  const auto neighbours = survey_->promising().of(loose);
  const Length* lengths = &survey_->promising_lengths()[survey_->promising().first(loose)];
  const int breadth = cuts == 1 ? survey_->promising().width()
                                : std::min(survey_->promising().width(), kDeepBreadth);
  for (int slot = 0; slot < breadth; ++slot) {
    const int joined = neighbours[slot];
    const Length after_join = gain - lengths[slot];
    if (after_join <= 0 || tour.has_arc(loose, joined, kSymmetric)) continue;
    for (int side = 0; side < (kSymmetric ? 2 : 1); ++side) {
      const int freed = side == 0 ? tour.previous(joined) : tour.next(joined);
      if (is_cut(cuts, joined, freed)) continue;
      const Length after_cut = after_join + metric(freed, joined);
      exchange_.ends[end] = joined;
      exchange_.ends[end + 1] = freed;
      exchange_.join(end - 1, end);
      // Without reversals, an even number of cuts always leaves several cycles.
      if ((kSymmetric || cuts % 2 == 0) && freed != exchange_.ends[0]) {
        exchange_.gain = after_cut - metric(freed, exchange_.ends[0]);
        if (exchange_.gain > 0) {
          exchange_.cuts = cuts + 1;
          exchange_.join(end + 1, 0);
          if (tour.try_exchange(exchange_, journal)) return true;
        }
      }
      if (cuts + 1 < (kSymmetric ? kSymmetricCuts : kAsymmetricCuts) &&
          extend<kSymmetric>(cuts + 1, after_cut, tour, journal)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace atta::tour
