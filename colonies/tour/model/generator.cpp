#include "colonies/tour/model/generator.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "colonies/core/random.hpp"

namespace atta::tour {

Instance generate(int nodes, Heterogeneity heterogeneity, std::uint64_t seed) {
  constexpr double kSide = 1000;
  constexpr double kMean = 50;
  constexpr double kDeviation = 5;
  const auto rounded = [](double value) { return std::round(value * 100) / 100; };
  Random random({seed});
  const auto draw = [&](double& trait) {
    const double centre = heterogeneity == Heterogeneity::kHigh ? trait : kMean;
    trait = rounded(std::abs(centre + kDeviation * random.normal()));
  };

  Nodes result;
  std::vector<Point> points;
  Traits traits{kMean, {kMean, kMean, kMean}, kMean};
  for (int node = 1; node <= nodes; ++node) {
    points.push_back({rounded(kSide * random.uniform()), rounded(kSide * random.uniform()), 0});
    draw(traits.structure);
    for (double& score : traits.culture) draw(score);
    draw(traits.unmet);
    result.names.push_back(fmt::format("N{}", node));
    result.traits.push_back(traits);
  }
  return {std::move(result), Geometry(DistanceRule::kPlane, std::move(points)),
          CostModel{.noise_sd = 1, .noise_seed = seed}};
}

}  // namespace atta::tour
