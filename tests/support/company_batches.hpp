#pragma once

#include <gmock/gmock.h>
#include "colonies/lp/solver.hpp"
#include "colonies/network/batch/set_draw.hpp"
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/model/generator.hpp"
#include "colonies/network/model/linear_model.hpp"
#include "colonies/network/search/site_ant.hpp"

namespace atta::test {

/// A small network whose rules differ by the seed, and batches near the set of all its sites.
class CompanyBatch : public testing::TestWithParam<int> {
 protected:
  static std::shared_ptr<const network::Network> drawn(int seed) {
    const network::Shape shape{5,
                               10,
                               2,
                               4,
                               static_cast<network::Sourcing>(seed % 3),
                               seed % 2 == 0,
                               seed % 4 == 1,
                               seed % 4 == 3};
    return std::make_shared<const network::Network>(network::generate(shape, seed));
  }

  network::PricedSet with_all_open() const {
    Branch set = preprocessing.root;
    std::ranges::replace(set.statuses, Status::kFree, Status::kOpen);
    network::SiteAnt(preprocessing).refine(set, kInfinity, {});
    return priced_by(preprocessing, set);
  }

  network::AntBatch draw_batch(int ants) {
    std::vector<std::vector<Status>> sets;
    while (std::ssize(sets) + 1 < ants)
      std::ranges::move(draw.steps(all_open.set, {}, 1), std::back_inserter(sets));
    std::vector<double> prices;
    return network::SetPricing(preprocessing, likeness).batch_of(all_open, sets, kInfinity, prices);
  }

  /// By HiGHS; infinite if it has no solution.
  double relaxed_cost_with(const std::vector<Status>& set) const {
    lp::Solver solver(linear_model_of(*preprocessing.network, preprocessing.program),
                      lp::Solver::kRelaxed);
    for (int site = 0; site < std::ssize(set); ++site) {
      const double open = set[site] == Status::kOpen ? 1 : 0;
      solver.set_bounds(preprocessing.program.open_column(site), open, open);
    }
    return solver.run().cost;
  }

  network::Preprocessing preprocessing{drawn(GetParam()), {}};
  network::PricedSet all_open = with_all_open();
  Likeness likeness{preprocessing.profiles};
  std::vector<double> ones = std::vector<double>(all_open.set.size(), 1);
  Random random{{static_cast<std::uint64_t>(GetParam())}};
  network::SetDraw draw{preprocessing, likeness, ones, ones, random};
};

}  // namespace atta::test
