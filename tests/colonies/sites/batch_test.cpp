#include <gmock/gmock.h>

#include "colonies/lp/solver.hpp"
#include "colonies/trails/vector_kernels.hpp"
#include "tests/support/location_batches.hpp"

namespace atta::test {
namespace {

/// By HiGHS. With `multipliers`, a customer pays its own for being served, and need not be.
double cost_in_fractions(const sites::Network& network, const OpenFlags& open,
                         std::span<const double> multipliers = {}) {
  lp::LinearModel model;
  std::vector<lp::Sum> shares(network.customers.size());
  double fixed = 0;
  for (int site = 0; site < network.site_count(); ++site) {
    if (open[site] == 0) continue;
    fixed += network.sites[site].fixed_cost;
    lp::Sum load;
    for (int customer = 0; customer < network.customer_count(); ++customer) {
      const double demand = network.customers[customer].demand;
      if (demand > network.sites[site].capacity) continue;
      const lp::Variable share = model.add_continuous(
          "", network.lane(site, customer) - (multipliers.empty() ? 0 : multipliers[customer]));
      load.push_back({demand, share});
      shares[customer].push_back({1, share});
    }
    model.require("", load, lp::Relation::kAtMost, network.sites[site].capacity);
  }
  for (const lp::Sum& sum : shares)
    model.require("", sum, multipliers.empty() ? lp::Relation::kEqual : lp::Relation::kAtMost, 1);
  return fixed + lp::Solver(model).run().cost;
}

TEST(LocationBatch, EstimatesLieJustBelowTheTransportationProblemAndTheirCutsBelowAll) {
  const LocationBatch all(9, {40, 23, 64});
  const auto costings = all.make(false)->cost(all.jobs, Siting::kEstimate, 1, {});
  for (std::size_t job = 0; job < all.jobs.size(); ++job) {
    const auto& [member, open] = all.jobs[job];
    const double exact = cost_in_fractions(all.problems[member].network(), open);
    EXPECT_GT(costings[job].bound, 0.995 * exact) << job;
    for (std::size_t other = 0; other < all.jobs.size(); ++other) {
      if (all.jobs[other].member != member) continue;
      EXPECT_LT(costings[other].cut.at(open), (1 + 1e-5) * exact) << job << ' ' << other;
    }
  }
}

TEST(LocationBatch, AStepValuesEachSiteByItsKnapsackInFractions) {
  const LocationBatch all(6, {40, 23});
  BatchAscent::Table multipliers;
  for (const sites::SiteProblem& problem : all.problems)
    multipliers.emplace_back(problem.network().lanes(0), problem.network().lanes(1));
  const auto batch = all.make(false);
  batch->ascent()->begin(multipliers, multipliers);
  const auto pricings = batch->ascent()->step({});
  for (std::size_t member = 0; member < pricings.size(); ++member) {
    const sites::Network& network = all.problems[member].network();
    const Cut& cut = pricings[member].cut;
    for (int site = 0; site < network.site_count(); ++site) {
      OpenFlags alone(network.sites.size());
      alone[site] = 1;
      EXPECT_NEAR(cut.values[site], cost_in_fractions(network, alone, multipliers[member]),
                  1e-4 * cut.constant);
    }
  }
}

TEST(LocationBatch, AllInstructionSetsGiveTheSameBits) {
  const LocationBatch all(7, {50, 33});
  const auto bounds_with = [&](const std::string& name) {
    use_instruction_set(name);
    std::vector<double> bounds;
    for (const Costing& costing : all.make(false)->cost(all.jobs, Siting::kEstimate, 1, {}))
      bounds.push_back(costing.bound);
    return bounds;
  };
  const std::vector<double> expected = bounds_with("portable");
  for (const std::string& name : instruction_sets()) EXPECT_EQ(bounds_with(name), expected) << name;
  use_instruction_set(instruction_sets().front());
}

}  // namespace
}  // namespace atta::test
