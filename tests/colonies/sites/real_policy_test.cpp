#include "colonies/sites/model/real_policy.hpp"

#include <gmock/gmock.h>

#include <deque>
#include <random>

#include "colonies/core/random.hpp"

namespace atta::test {
namespace {

/// Follows the stock in tenths of a day, with the demand that `draw` gives for one of them.
template <class Draw>
sites::RealPolicy simulate_policy(const sites::Stocking& stocking, double s, double order_size,
                                  Draw draw) {
  constexpr int kTicks = 10;
  constexpr int kDays = 100'000;
  std::deque<std::pair<int, double>> on_order;
  double net = s + order_size;
  double position = net;
  double on_hand = 0;
  double before_arrivals = 0;
  double ordered = 0;
  int orders = 0;
  for (int tick = 0; tick < kDays * kTicks; ++tick) {
    if (tick % static_cast<int>(stocking.review_period * kTicks) == 0 && position < s) {
      on_order.emplace_back(tick + static_cast<int>(stocking.lead_time * kTicks),
                            s + order_size - position);
      position = s + order_size;
    }
    if (!on_order.empty() && on_order.front().first == tick) {
      ++orders;
      before_arrivals += net;
      ordered += on_order.front().second;
      net += on_order.front().second;
      on_order.pop_front();
    }
    const double demand = draw();
    on_hand += (std::max(net, 0.0) + std::max(net - demand, 0.0)) / 2;
    net -= demand;
    position -= demand;
  }
  return {(stocking.order_cost * orders + stocking.holding_cost * on_hand / kTicks) / kDays,
          before_arrivals / orders, ordered / orders};
}

TEST(RealPolicy, AgreesWithASimulation) {
  struct Trial {
    double review, lead, deviation, order_size, z;
  };
  constexpr double kDemand = 40;
  std::mt19937_64 engine(1);
  for (const Trial& trial : {Trial{7, 2, 8, 0, 1.645},
                             {1, 2, 8, 0, 1.645},
                             {1, 3, 8, 40, 1.645},
                             {2, 1, 4, 130, 0.5},
                             {1, 0, 12, 900, 2},
                             {1, 4, 60, 50, 0},
                             {3, 2, 1, 100, 1},
                             {1, 1, 30, 15, 0},
                             {1, 2, 20, 400, 1}}) {
    const double review = trial.review, lead = trial.lead, z = trial.z;
    const double deviation = trial.deviation, order_size = trial.order_size;
    const sites::Stocking stocking{.order_cost = 30,
                                   .holding_cost = 0.5,
                                   .review_period = review,
                                   .lead_time = lead,
                                   .service_factor = z * std::sqrt(review + lead)};
    const double s = kDemand * (review + lead) + stocking.service_factor * deviation;
    const double variance = deviation * deviation;
    const sites::RealPolicy real = sites::real_policy(stocking, {kDemand, variance}, order_size);
    const auto expect_as_with = [&](auto distribution, double share) {
      const auto simulated =
          simulate_policy(stocking, s, order_size, [&] { return distribution(engine); });
      EXPECT_NEAR(real.cost, simulated.cost, share * simulated.cost) << deviation;
      EXPECT_NEAR(real.mean_order, simulated.mean_order, 2 * share * simulated.mean_order)
          << deviation;
      EXPECT_NEAR(real.safety_stock, simulated.safety_stock, share * (kDemand * review + deviation))
          << deviation;
    };
    expect_as_with(std::gamma_distribution(kDemand * kDemand / variance / 10, variance / kDemand),
                   0.012);
    if (deviation <= 12)
      expect_as_with(std::normal_distribution(kDemand / 10, deviation / std::sqrt(10)), 0.03);
  }
}

TEST(RealPolicy, ContinuousReviewOrdersTheEconomicLotWithinItsLimits) {
  sites::Stocking stocking{
      .order_cost = 60, .holding_cost = 0.03, .lead_time = 4, .service_factor = 1.645 * 2};
  const sites::Load load{90, 400};
  EXPECT_DOUBLE_EQ(sites::best_order_size(stocking, load, kInfinity), 600);
  EXPECT_EQ(sites::best_order_size(stocking, load, 250), 250);
  stocking.max_order = 200;
  EXPECT_EQ(sites::best_order_size(stocking, load, 250), 200);
  EXPECT_DOUBLE_EQ(sites::real_policy(stocking, {90, 0}, 200).cost, 60.0 * 90 / 200 + 0.03 * 100);
}

TEST(RealPolicy, ContinuousReviewIsNearASimulationThatLooksTenTimesADay) {
  std::mt19937_64 engine(1);
  std::normal_distribution tenth(4.0, 8 / std::sqrt(10));
  for (const double z : {0.0, 1.645}) {
    sites::Stocking stocking{
        .order_cost = 30, .holding_cost = 0.5, .lead_time = 9, .service_factor = 3 * z};
    const double cost = sites::real_policy(stocking, {40, 64}, 120).cost;
    stocking.review_period = 0.1;
    // It falls short of s by half a look's demand and a little more before it orders.
    const auto simulated =
        simulate_policy(stocking, 360 + 24 * z + 2.8, 120 - 2.8, [&] { return tenth(engine); });
    EXPECT_NEAR(cost, simulated.cost, 0.01 * cost);
  }
}

TEST(RealPolicy, IsFiniteAtEveryScale) {
  const sites::Stocking stocking{
      .order_cost = 9, .holding_cost = 1, .review_period = 2, .lead_time = 3, .service_factor = 2};
  const std::vector<double> scales{0, 1e-8, 0.003, 1, 170, 3e4, 1e15};
  for (const double demand : scales) {
    for (const double variance : scales) {
      for (const double order_size : scales) {
        const sites::RealPolicy real = sites::real_policy(stocking, {demand, variance}, order_size);
        EXPECT_TRUE(real.cost >= 0 && std::isfinite(real.cost + real.safety_stock))
            << demand << ' ' << variance << ' ' << order_size;
        const double best = sites::best_order_size(stocking, {demand, variance}, order_size);
        EXPECT_TRUE(best >= 0 && best <= order_size)
            << demand << ' ' << variance << ' ' << order_size;
      }
    }
  }
}

// Without variance, 25 units of Q at 10 a day are ordered every third day, as 30.
TEST(RealPolicy, IsPlainArithmeticWithoutVariance) {
  const sites::Stocking stocking{
      .order_cost = 60, .holding_cost = 2, .review_period = 1, .lead_time = 2};
  const sites::RealPolicy real = sites::real_policy(stocking, {10, 0}, 25);
  EXPECT_NEAR(real.safety_stock, 55 - 30 - 20, 1e-9);
  EXPECT_NEAR(real.cost, 60.0 / 3 + 2 * (5 + 30.0 / 2), 1e-9);
  EXPECT_EQ(sites::real_policy(stocking, {}, 0).cost, 0);
}

// The best cycle is of 4 days: 160 / 4 + 2 · 40 / 2. With room for 25 it is of 3, and with orders
// of up to 29 of 2.
TEST(RealPolicy, OrdersForWholeReviewsWithoutVariance) {
  const auto cost = [](double room, double max_order) {
    const sites::Stocking stocking{160, 2, max_order, 1, 2};
    return sites::real_policy(stocking, {10, 0}, sites::best_order_size(stocking, {10, 0}, room))
        .cost;
  };
  EXPECT_NEAR(cost(kInfinity, kInfinity), 80, 1e-6);
  EXPECT_NEAR(cost(25, kInfinity), 160.0 / 3 + 30, 1e-6);
  EXPECT_NEAR(cost(kInfinity, 29), 80 + 20, 1e-6);
}

TEST(RealPolicy, NoOrderSizeWithinTheLimitsIsCheaperThanTheChosenOne) {
  Random random({1});
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, random.uniform());
  };
  for (int trial = 0; trial < 120; ++trial) {
    const double review = 1 + random.below(7);
    const double lead = random.below(5);
    const double order = 100 * review;
    const sites::Stocking stocking{between(0.05, 40) * order * review,
                                   1,
                                   between(1, 12) * order,
                                   review,
                                   lead,
                                   2.5 * random.uniform() * std::sqrt(review + lead)};
    const sites::Load load{100, std::pow(between(1, 400), 2)};
    const double room = between(0.1, 12) * order;
    const double chosen = sites::best_order_size(stocking, load, room);
    const sites::RealPolicy best = sites::real_policy(stocking, load, chosen);
    ASSERT_LE(chosen, room);
    ASSERT_LE(best.mean_order, stocking.max_order * (1 + 1e-9)) << trial;
    for (int step = 0; step <= 150; ++step) {
      const sites::RealPolicy other = sites::real_policy(stocking, load, room * step / 150);
      if (other.mean_order > stocking.max_order) break;
      ASSERT_LE(best.cost, 1.001 * other.cost) << trial << ", at " << step;
    }
  }
}

TEST(RealPolicy, TheEstimateIsWithinFivePercentForUsualDemand) {
  Random random({1});
  for (int trial = 0; trial < 300; ++trial) {
    const double lead = 1 + random.below(4);
    const double safety = 1.645 * std::sqrt(1 + lead);
    const sites::Site site{
        .capacity = 500 + 2000 * random.uniform(),
        .stocking = {3000 * random.uniform(), 2, kInfinity, 1, lead, safety, 2 * safety}};
    const sites::Load load{50 + 250 * random.uniform(), 400 * random.uniform()};
    const auto cost = [](const sites::Policy& own) { return own.cycle_cost + own.safety_cost; };
    EXPECT_NEAR(cost(site.estimate(load)) / cost(site.policy(load)), 1, 0.05) << trial;
  }
}

}  // namespace
}  // namespace atta::test
