#pragma once

#include "colonies/sites/batch/design_annealing.hpp"

namespace atta::sites {

/// A warp prices one design in one scenario. Then it values every site for a cut, or makes a plan.
struct CostDesigns {
  struct Job {
    int member;
    int places;
  };
  /// What the host learns, before a value for each site or a multiplier for each customer.
  enum Figure { kIsServed, kConstant, kFigures };

  DenseScenarios scenarios;
  std::uint64_t seed;
  const Job* jobs;
  const int* open;  ///< by job and place
  Climb::State* states;
  double* doubles;
  float* floats;
  int* plans;  ///< null for estimates
  double* figures;

  // What each job has of those arrays.
  ATTA_PORTABLE std::size_t doubles_of_one() const {
    return DesignDesk::kDoublesOfASite * scenarios.sites;
  }
  ATTA_PORTABLE std::size_t floats_of_one() const {
    return DesignDesk::kFloatsOfASite * scenarios.sites +
           DesignDesk::kFloatsOfACustomer * scenarios.width;
  }
  ATTA_PORTABLE std::size_t plans_of_one() const { return std::size_t{2} * scenarios.width; }
  ATTA_PORTABLE std::size_t figures_of_one() const {
    return kFigures + (plans != nullptr ? scenarios.width : scenarios.sites);
  }

  template <class Warp, class MustStop>
  ATTA_PORTABLE void walk(int job, const MustStop& must_stop) const {
    const DesignDesk desk{scenarios[jobs[job].member],
                          jobs[job].places,
                          open + std::size_t{1} * job * scenarios.sites,
                          states + job,
                          doubles + job * doubles_of_one(),
                          floats + job * floats_of_one()};
    double* told = figures + job * figures_of_one();
    const float* multipliers = desk.customer_row(0);
    const DesignPricing<Warp> pricing(desk);
    bool is_served = !must_stop() && pricing.solve();
    if (is_served && plans != nullptr) {
      Warp::each(scenarios.width, [&](int at) { told[kFigures + at] = multipliers[at]; });
      is_served = DesignAnnealing<Warp>(desk, pricing, plans + job * plans_of_one())
                      .run(Random({seed}), must_stop);
    } else if (is_served) {
      for (int site = 0; site < desk.scenario.sites; ++site) {
        const float value = desk.scenario.fill<Warp>(site, multipliers).value;
        Warp::once([&] { told[kFigures + site] = value; });
      }
      const double constant = Warp::real_sum(scenarios.width, [=](int customer) {
        return static_cast<double>(multipliers[customer]);
      });
      Warp::once([&] { told[kConstant] = constant; });
    }
    Warp::once([&] { told[kIsServed] = is_served ? 1 : 0; });
  }
};

}  // namespace atta::sites
