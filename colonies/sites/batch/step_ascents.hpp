#pragma once

#include "colonies/sites/batch/dense_scenario.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta::sites {

/// A warp takes one step of one scenario's ascent: it moves the multipliers, and prices all sites.
/// See BatchAscent.
struct StepAscents {
  /// What the host learns, before a value for each site.
  enum Figure { kConstant, kLength, kFigures };
  /// For each customer: its multiplier, the mean of that, and its direction.
  static constexpr std::size_t kRows = 3;

  DenseScenarios scenarios;
  const std::uint8_t* is_moving;
  const std::uint8_t* open;  ///< null at first
  float stride;
  float deflection;
  float news;
  float* rows;
  DenseScenario::Filling* fillings;
  double* figures;

  template <class Warp, class MustStop>
  ATTA_PORTABLE void walk(int member, const MustStop& /*must_stop*/) const {
    if (is_moving[member] == 0) return;
    const DenseScenario own = scenarios[member];
    const std::size_t first_site = std::size_t{1} * member * scenarios.sites;
    float* now = rows + kRows * member * own.width;
    double* told = figures + first_site + std::size_t{kFigures} * member;
    const double length = open != nullptr ? move<Warp>(own, first_site, now) : 0;
    const double constant =
        Warp::real_sum(own.width, [=](int customer) { return static_cast<double>(now[customer]); });
    Warp::once([&] {
      told[kConstant] = constant;
      told[kLength] = length;
    });
    for (int site = 0; site < own.sites; ++site) {
      const DenseScenario::Filling filling = own.fill<Warp>(site, now);
      Warp::once([&] {
        fillings[first_site + site] = filling;
        told[kFigures + site] = filling.value;
      });
    }
  }

 private:
  /// Returns the direction's squared length.
  template <class Warp>
  ATTA_PORTABLE double move(const DenseScenario& own, std::size_t first_site, float* now) const {
    float* mean = now + own.width;
    float* direction = mean + own.width;
    const float* demands = own.demands;
    const float fresh = 1 - deflection;
    Warp::each(own.customers,
               [=](int customer) { direction[customer] += fresh * (1 - direction[customer]); });
    for (int site = 0; site < own.sites; ++site) {
      if (open[first_site + site] == 0) continue;
      const DenseScenario::Filling filling = fillings[first_site + site];
      const float of_low = fresh * filling.share_of_low;
      const float of_high = fresh - of_low;
      Warp::each(own.width, [=, lanes = own.lanes_of(site)](int customer) {
        const float reduced = lanes[customer] - now[customer];
        direction[customer] -= (reduced + filling.low * demands[customer] < 0 ? of_low : 0.0F) +
                               (reduced + filling.high * demands[customer] < 0 ? of_high : 0.0F);
      });
    }
    const auto per_demand = static_cast<float>(
        own.customers / (1e-30 + Warp::real_sum(own.width, [=](int at) { return demands[at]; })));
    const auto step_of = [=](int customer) {
      return (float{LagrangianTuning::kLeastScale} + per_demand * demands[customer]) *
             direction[customer];
    };
    Warp::each(own.width, [=, length = stride, share = news](int customer) {
      now[customer] += length * step_of(customer);
      mean[customer] += share * (now[customer] - mean[customer]);
    });
    return Warp::real_sum(own.width, [=](int at) { return step_of(at) * direction[at]; });
  }
};

}  // namespace atta::sites
