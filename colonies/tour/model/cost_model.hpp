#pragma once

#include <cstdint>

#include "colonies/core/random.hpp"
#include "colonies/maths/distance.hpp"

namespace atta::tour {

/// The four terms of the arc cost ψ (Nicolescu, Galalae and Voicu 2013), or their weights.
struct Terms {
  double distance = 0;
  double structure = 0;
  double culture = 0;
  double unmet = 0;
};

/// What a node gives to the terms of its arcs.
struct Traits {
  double structure = 0;
  Point culture{};  ///< individualism, uncertainty avoidance, long-term orientation
  double unmet = 0;

  bool operator==(const Traits&) const = default;
};

/// The terms that two nodes' traits give; the distance is 0.
ATTA_PORTABLE inline Terms terms_between(const Traits& from, const Traits& to) {
  const auto [x, y, z] = gaps_between(from.culture, to.culture);
  const double squares = x * x + y * y + z * z;
  return {0, std::abs(from.structure - to.structure), std::sqrt(squares), to.unmet};
}

/// ψ = weights · terms + ε, where ε is normal, and fixed for each ordered pair by the seed.
struct CostModel {
  Terms weights{1, 1, 1, 1};
  double noise_sd = 0;
  std::uint64_t noise_seed = 1;

  ATTA_PORTABLE double noise(int from, int to) const {
    if (noise_sd == 0) return 0;
    constexpr std::uint32_t kNoiseStreams = ~0U;  // no colony has this number
    Random random({noise_seed, kNoiseStreams, static_cast<std::uint32_t>(from),
                   static_cast<std::uint32_t>(to)});
    return noise_sd * random.normal();
  }

  /// ψ without the unmet demand that is paid at the node arrived at.
  ATTA_PORTABLE double link_cost(int from, int to, const Terms& terms, double unmet_at_node) const {
    return weights.distance * terms.distance + weights.structure * terms.structure +
           weights.culture * terms.culture + weights.unmet * (terms.unmet - unmet_at_node) +
           noise(from, to);
  }
};

/// The link costs of a coordinate instance, from arrays in host or device memory.
struct LinkFormula {
  DistanceRule rule = DistanceRule::kPlane;
  CostModel model;
  const Point* points = nullptr;   ///< Geometry::operands()
  const Traits* traits = nullptr;  ///< null if there are none

  ATTA_PORTABLE Terms terms(int from, int to) const {
    Terms result = traits == nullptr ? Terms{} : terms_between(traits[from], traits[to]);
    result.distance = distance_between(rule, points[from], points[to]);
    return result;
  }
  ATTA_PORTABLE double operator()(int from, int to) const {
    const Terms all = terms(from, to);
    return model.link_cost(from, to, all, all.unmet);
  }
};

}  // namespace atta::tour
