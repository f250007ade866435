#include <gtest/gtest.h>

#include "colonies/transport/model/generator.hpp"
#include "colonies/transport/search/cooling_schedule.hpp"

namespace atta::test {
namespace {

using transport::ThermostatTuning;

TEST(Thermostat, TurnoverCountsTheLanesThatAreNewToTheirChain) {
  const transport::Network network(
      std::make_shared<const transport::Instance>(transport::generate(2, 3, 4, true, 1)));
  const int site_arc = network.lanes();
  const std::vector<transport::Flows> earlier{{{0, 5}, {1, 5}}, {{2, 5}, {3, 5}}};
  const std::vector<transport::Flows> later{{{1, 9}, {2, 1}, {site_arc, 10}}, {{3, 5}, {2, 5}}};
  EXPECT_EQ(transport::turnover(network, earlier, later), 0.25);
  EXPECT_EQ(transport::turnover(network, later, later), 0);
}

// If the turnover is T − c, then the wanted turnover w needs T = c + w.
TEST(Thermostat, SettlesWhereChainsTurnOverAsWanted) {
  const double halfway = ThermostatTuning::kSteeredPart / 2;
  const double wanted = (ThermostatTuning::kFirstTurnover + ThermostatTuning::kLastTurnover) / 2;
  for (const double freezing : {-0.1, 0.05, 0.2}) {
    transport::Thermostat thermostat;
    for (int stage = 0; stage < 300; ++stage)
      thermostat.steer(halfway - 0.01, halfway + 0.01, thermostat.temperature(halfway) - freezing);
    EXPECT_NEAR(thermostat.temperature(halfway), freezing + wanted, 1e-4);
    EXPECT_LT(thermostat.temperature(1), 0.01);
  }
}

/// Starts a run after one that ended at this cost, and counts its iterations.
int length_of_run(transport::CoolingSchedule& cooling, double last_cost) {
  cooling.start_run(last_cost, true);
  int iterations = 0;
  for (; !cooling.run_is_over(); ++iterations) cooling.advance(kInfinity);
  return iterations;
}

TEST(CoolingSchedule, ReturnsToShortRunsOnlyIfALongOneDoesNoBetterThanThey) {
  transport::CoolingSchedule cooling;
  int length = 0;
  while ((length = length_of_run(cooling, 100)) == transport::CoolingTuning::kShort) {
  }
  EXPECT_EQ(length_of_run(cooling, 90), 4 * length);
  EXPECT_EQ(length_of_run(cooling, 95), 16 * length);
  EXPECT_EQ(length_of_run(cooling, 100), transport::CoolingTuning::kShort);
}

}  // namespace
}  // namespace atta::test
