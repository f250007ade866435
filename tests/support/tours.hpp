#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/tour/problem.hpp"
#include "colonies/trails/attraction.hpp"

namespace atta::test {

inline tour::Instance matrix_instance(int n, const std::function<double(int, int)>& cost) {
  std::vector<double> costs;
  for (int from = 0; from < n; ++from) {
    for (int to = 0; to < n; ++to) costs.push_back(cost(from, to));
  }
  return {tour::Nodes::numbered(n), std::move(costs)};
}

/// Whole costs from 0 to 999.
inline tour::Instance random_matrix(int n, bool symmetric, std::uint64_t seed) {
  return matrix_instance(n, [&](int from, int to) {
    if (symmetric && to < from) std::swap(from, to);
    return keyed_bits(seed << 32, from * n + to) % 1000;
  });
}

inline tour::Instance random_points(int n, std::uint64_t seed,
                                    DistanceRule rule = DistanceRule::kEuclidean) {
  Random random({seed});
  const double side = rule == DistanceRule::kGreatCircle ? 80 : 1000;
  std::vector<Point> points(n);
  for (auto& point : points) point = {side * random.uniform(), side * random.uniform(), 0};
  return {tour::Nodes::numbered(n), Geometry(rule, std::move(points))};
}

/// Distances with a detour of up to 15% that differs in each direction. One arc in `one_way_in` is
/// missing, if that is not 0.
inline tour::Instance random_roads(int n, std::uint64_t seed, int one_way_in = 0) {
  const tour::Instance points = random_points(n, seed);
  Random random({seed, 1});
  return matrix_instance(n, [&](int from, int to) {
    const double cost = std::round(points.cost(from, to) * (1 + 0.15 * random.uniform()));
    return one_way_in > 0 && random.below(one_way_in) == 0 ? kInfinity : cost;
  });
}

/// All arcs are equally likely.
inline Attraction blind_attraction(int n) {
  const auto any = [](int from, int to) { return from == to ? 0.0 : 1.0; };
  return {Trails(ChoiceTable::complete(n, n), 1), any, 1, 1, 1};
}

inline std::vector<int> identity_order(int n) {
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// The costs of all distinct tours, in rising order.
inline std::vector<double> enumerate_tours(const tour::Instance& instance) {
  std::vector<int> order = identity_order(instance.size());
  std::vector<double> costs;
  do {
    if (instance.symmetric() && order.size() > 2 && order[1] > order.back()) continue;
    costs.push_back(instance.tour_cost(order));
  } while (std::next_permutation(order.begin() + 1, order.end()));
  std::sort(costs.begin(), costs.end());
  return costs;
}

/// By Bellman's recursion over subsets, apart from the solver's own.
inline double least_tour_cost(const tour::Instance& instance) {
  const int others = instance.size() - 1;
  std::vector<std::vector<double>> path(1 << others, std::vector<double>(others, kInfinity));
  for (int last = 0; last < others; ++last) path[1 << last][last] = instance.cost(others, last);
  for (int seen = 1; seen < 1 << others; ++seen) {
    for (int last = 0; last < others; ++last) {
      for (int next = 0; next < others && path[seen][last] < kInfinity; ++next) {
        if ((seen >> next & 1) != 0) continue;
        double& longer = path[seen | 1 << next][next];
        longer = std::min(longer, path[seen][last] + instance.cost(last, next));
      }
    }
  }
  double least = others == 0 ? 0 : kInfinity;
  for (int last = 0; last < others; ++last) {
    least = std::min(least, path.back()[last] + instance.cost(last, others));
  }
  return least;
}

}  // namespace atta::test
