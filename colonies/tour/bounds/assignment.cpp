#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "colonies/tour/bounds/cycles.hpp"
#include "colonies/tour/bounds/relaxation.hpp"
#include "colonies/tour/tuning.hpp"

namespace atta::tour {
namespace {

constexpr Length kUnreached = std::numeric_limits<Length>::max();

/// Gives each node a successor. The duals are feasible between calls, so their sum is a bound at
/// any time.
class Assignment {
 public:
  explicit Assignment(const Metric& metric)
      : metric_(metric),
        n_(metric.size()),
        row_dual_(n_, 0),
        column_dual_(n_, 0),
        successor_(n_, -1),
        predecessor_(n_, -1) {}

  /// Makes the duals feasible, and matches rows whose cheapest column is free.
  bool reduce_rows(const Deadline& deadline) {
    for (int row = 0; row < n_; ++row) {
      if (row % 16 == 15 && deadline.expired()) return false;
      std::tuple<Length, bool, int> best{kUnreached, true, 0};
      for (int column = 0; column < n_; ++column) {
        if (column == row) continue;
        best = std::min(best, {metric_(row, column), predecessor_[column] >= 0, column});
      }
      const auto [length, taken, column] = best;
      row_dual_[row] = length;
      if (!taken) match(row, column);
    }
    lookups_ += std::int64_t{n_} * n_;
    return true;
  }

  /// Matches a free row along a shortest path of reduced lengths.
  void augment(int start) {
    std::vector<Length> distance(n_, kUnreached);
    std::vector<int> reached_from(n_);
    std::vector<int> columns(n_);  // the settled ones move to the front
    std::iota(columns.begin(), columns.end(), 0);
    int settled = 0;
    Length radius = 0;
    for (int row = start; row >= 0; row = predecessor_[columns[settled++]]) {
      int nearest = settled;
      Length least = kUnreached;
      for (int place = settled; place < n_; ++place) {
        const int column = columns[place];
        const Length through_row = column == row ? kUnreached : radius + reduced(row, column);
        if (through_row < distance[column]) {
          distance[column] = through_row;
          reached_from[column] = row;
        }
        if (distance[column] < least || (distance[column] == least && predecessor_[column] < 0)) {
          least = distance[column];
          nearest = place;
        }
      }
      lookups_ += n_ - settled;
      radius = least;
      std::swap(columns[settled], columns[nearest]);
    }
    row_dual_[start] += radius;
    for (const int column : std::span(columns).first(settled - 1)) {
      column_dual_[column] -= radius - distance[column];
      row_dual_[predecessor_[column]] += radius - distance[column];
    }
    for (int column = columns[settled - 1]; column >= 0;) {
      const int row = reached_from[column];
      const int freed = successor_[row];
      match(row, column);
      column = freed;
    }
  }

  std::int64_t lookups() const { return lookups_; }
  const std::vector<int>& successors() const { return successor_; }

  Relaxation duals() const {
    Relaxation result;
    result.bound = 0;
    for (int node = 0; node < n_; ++node) {
      *result.bound += row_dual_[node] + column_dual_[node];
      result.leave.push_back(-row_dual_[node]);
      result.enter.push_back(-column_dual_[node]);
    }
    return result;
  }

 private:
  Length reduced(int row, int column) const {
    return metric_(row, column) - row_dual_[row] - column_dual_[column];
  }
  void match(int row, int column) {
    successor_[row] = column;
    predecessor_[column] = row;
  }

  const Metric& metric_;
  int n_;
  std::vector<Length> row_dual_;
  std::vector<Length> column_dual_;
  std::vector<int> successor_;
  std::vector<int> predecessor_;
  std::int64_t lookups_ = 0;
};

/// Joins the cycles, longest first, each by its cheapest move of successors with those joined.
std::vector<int> patch_cycles(const Metric& metric, std::vector<int> successor) {
  std::vector<std::vector<int>> cycles = cycles_of(successor);
  std::stable_sort(cycles.begin(), cycles.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  std::vector<int> joined = cycles.front();
  for (const auto& cycle : std::span(cycles).subspan(1)) {
    std::tuple<Length, int, int> best{kUnreached, 0, 0};
    for (const int a : cycle) {
      for (const int b : joined) {
        const Length change = metric(a, successor[b]) + metric(b, successor[a]) -
                              metric(a, successor[a]) - metric(b, successor[b]);
        best = std::min(best, {change, a, b});
      }
    }
    std::swap(successor[std::get<1>(best)], successor[std::get<2>(best)]);
    joined.insert(joined.end(), cycle.begin(), cycle.end());
  }
  return cycles_of(successor).front();
}

}  // namespace

Relaxation solve_assignment(const Metric& metric, const Deadline& deadline) {
  const std::int64_t lookup_budget = PreprocessingTuning::lookups(metric.has_matrix());
  const int n = metric.size();
  Assignment assignment(metric);
  if (std::int64_t{n} * n > lookup_budget || !assignment.reduce_rows(deadline)) return {};
  for (int row = 0; row < n; ++row) {
    if (assignment.successors()[row] >= 0) continue;
    if (assignment.lookups() > lookup_budget || deadline.expired()) return assignment.duals();
    assignment.augment(row);
  }
  Relaxation result = assignment.duals();
  result.successors = assignment.successors();
  result.tour = patch_cycles(metric, result.successors);
  return result;
}

}  // namespace atta::tour
