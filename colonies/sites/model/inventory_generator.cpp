#include "colonies/sites/model/inventory_generator.hpp"

#include <utility>

#include "colonies/core/names.hpp"
#include "colonies/core/random.hpp"

namespace atta::inventory {

sites::Instance generate(const Scenario& scenario, int warehouses, int customers,
                         std::uint64_t seed) {
  constexpr double kSide = 200;
  constexpr double kClusterRadius = 25;
  constexpr std::array kCentres{Point{60, 60, 0}, Point{140, 140, 0}};
  const auto rounded = [](double value) { return std::round(value * 100) / 100; };
  Random random({seed});
  const auto anywhere = [&] {
    return Point{rounded(kSide * random.uniform()), rounded(kSide * random.uniform()), 0};
  };

  sites::Instance instance{.site_names = numbered_names(warehouses, "W"),
                           .customer_names = numbered_names(customers, "C"),
                           .tariff = {.cost_per_distance = 0.2 * scenario.transport_cost},
                           .service = sites::ServiceLevels{1.648, 1.648},
                           .stock_model = scenario.stock_model};
  std::vector<Point> points;
  for (int index = 0; index < warehouses; ++index) {
    const Point& point = points.emplace_back(anywhere());
    const double distance =
        std::max(1.0, std::min(distance_between(DistanceRule::kPlane, point, kCentres[0]),
                               distance_between(DistanceRule::kPlane, point, kCentres[1])));
    const double capacity = std::round(100 + 10 * distance);
    const double dearness = std::sqrt(900 / capacity);
    instance.sites.push_back(
        {.fixed_cost = rounded(scenario.fixed_cost * (5000 + 50'000 / distance)),
         .capacity = capacity,
         .stocking = {.order_cost = rounded(scenario.order_cost * 900 * dearness),
                      .holding_cost = rounded(scenario.holding_cost * 2 * dearness),
                      .max_order = 100 + capacity / 2,
                      .review_period = scenario.review_period,
                      .lead_time = 2.0 + random.below(3)}});
  }
  for (int index = 0; index < customers; ++index) {
    const double demand = 30 + random.below(71);
    const double deviation = rounded(demand * (0.1 + 0.2 * random.uniform()));
    instance.customers.push_back({demand, deviation * deviation});
    Point point = anywhere();
    if (scenario.clustered) {
      const double radius = kClusterRadius * std::sqrt(point[0] / kSide);
      const double angle = 2 * std::numbers::pi * point[1] / kSide;
      point = {rounded(kCentres[index % 2][0] + radius * std::cos(angle)),
               rounded(kCentres[index % 2][1] + radius * std::sin(angle)), 0};
    }
    points.push_back(point);
  }
  instance.geometry.emplace(DistanceRule::kPlane, std::move(points));
  return instance;
}

}  // namespace atta::inventory
