#pragma once

#include <cstddef>

#include "colonies/core/portable.hpp"

namespace atta::sites {

/// A location network in single precision. Its arrays over customers are padded to `width`, with
/// ones that have no demand and no lane. See core/warp.hpp for the Warp.
struct DenseScenario {
  static constexpr float kForbidden = 1e30F;
  static constexpr int kAlignment = 16;

  int sites;
  int customers;
  int width;
  float ceiling;  ///< every plan costs less
  const float* lanes;
  const float* demands;
  const float* capacities;
  const float* fixed_costs;

  ATTA_PORTABLE const float* lanes_of(int site) const {
    return lanes + static_cast<std::size_t>(site) * width;
  }

  /// A site's knapsack with fractions allowed. Its solution mixes the customers that pay at two
  /// prices of capacity.
  struct Filling {
    float value = 0;
    float low = 0;
    float high = 0;
    float share_of_low = 1;
  };

  /// By Kelley's cutting planes on the price, each of which is one pass over the customers.
  template <class Warp>
  ATTA_PORTABLE Filling fill(int site, const float* multipliers) const {
    constexpr int kMostPasses = 12;
    constexpr float kTolerance = 1e-4F;
    struct Packing {
      float price;
      float cost;
      float load;
    };
    const auto pack = [&, own = lanes_of(site), sizes = demands](float price) {
      const auto cost = static_cast<float>(Warp::real_sum(width, [=](int customer) {
        return portable::min(own[customer] - multipliers[customer] + price * sizes[customer], 0.0F);
      }));
      const auto load = static_cast<float>(Warp::real_sum(width, [=](int customer) {
        const float size = sizes[customer];
        return own[customer] - multipliers[customer] + price * size < 0 ? size : 0.0F;
      }));
      return Packing{price, cost - price * load, load};
    };
    const float capacity = capacities[site];
    Packing over = pack(0);
    if (over.load <= capacity) return {fixed_costs[site] + over.cost};
    Packing under{1e18F, 0, 0};
    for (int pass = 1;; ++pass) {
      const float price = (under.cost - over.cost) / (over.load - under.load);
      const float most = over.cost + price * (over.load - capacity);
      const Packing next = pack(price);
      const float value = next.cost + price * (next.load - capacity);
      (next.load > capacity ? over : under) = next;
      if (pass == kMostPasses || value >= most + kTolerance * most) {
        return {fixed_costs[site] + value, over.price, under.price,
                (capacity - under.load) / (over.load - under.load)};
      }
    }
  }
};

/// Many of them, each with room for the most sites and customers of any.
struct DenseScenarios {
  struct Shape {
    int sites;
    int customers;
    float ceiling;
  };

  int sites;
  int width;
  const Shape* shapes;
  const float* numbers;  ///< each one's lanes, demands, capacities and fixed costs

  ATTA_PORTABLE std::size_t numbers_of_one() const {
    return std::size_t{1} * (sites + 1) * width + 2 * sites;
  }
  ATTA_PORTABLE DenseScenario operator[](int member) const {
    const Shape shape = shapes[member];
    const float* lanes = numbers + member * numbers_of_one();
    const float* demands = lanes + std::size_t{1} * sites * width;
    return {shape.sites, shape.customers, width,           shape.ceiling,
            lanes,       demands,         demands + width, demands + width + sites};
  }
};

}  // namespace atta::sites
