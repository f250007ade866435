#include <gmock/gmock.h>

#include "io/atta.hpp"
#include "tests/support/files.hpp"

namespace atta {
namespace {

constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

/// Each fault is made in a copy of the instance, and must be refused with these words.
template <class Built, class Instance>
void expect_refusals(const Instance& sound,
                     std::initializer_list<std::pair<void (*)(Instance&), const char*>> faults) {
  EXPECT_EQ(test::refusal([&] { const Built problem(sound); }), "nothing was refused");
  for (const auto& fault : faults) {
    Instance broken = sound;
    fault.first(broken);
    EXPECT_THAT(test::refusal([&] { const Built problem(broken); }), test::Mentions(fault.second));
  }
}

sites::Instance two_depots() {
  return {.site_names = {"North", "South"},
          .sites = {{.fixed_cost = 100, .capacity = 50}, {.fixed_cost = 80}},
          .customer_names = {"Aalen", "Bonn"},
          .customers = {{.demand = 20}, {.demand = 25}},
          .matrix = {40, 30, 15, 20}};
}

TEST(Library, RefusesASiteInstanceByRecordAndField) {
  using Own = sites::Instance;
  expect_refusals<sites::SiteProblem, Own>(
      two_depots(),
      {{[](Own& own) { own.customers[1].demand = -25; }, "customers[1] ('Bonn'): demand is -25"},
       {[](Own& own) { own.sites[0].capacity = kNotANumber; }, "('North'): capacity is nan"},
       {[](Own& own) { own.sites[1].fixed_cost = kInfinity; }, "('South'): fixed_cost is inf"},
       {[](Own& own) { own.site_names.pop_back(); }, "site_names: it has 1 values, and needs 2"},
       {[](Own& own) { own.matrix.push_back(1); }, "matrix: it has 5 values, and needs 4"},
       {[](Own& own) { own.matrix.clear(); }, "there are no lanes"},
       {[](Own& own) { own.tariff.unit_price = 1; }, "needs both"},
       {[](Own& own) {
          own.service.emplace();
          own.sites[0].stocking.review_period = -1;
        },
        "review_period"},
       {[](Own& own) {
          own.rules.sites = {{.min_load = -1}, {}};
        },
        "rules.sites[0]: min_load"},
       {[](Own& own) {
          own.matrix.clear();
          own.listed = {{{0, 2, 1.0}}};
        },
        "listed[0]: customer is 2"},
       {[](Own& own) {
          own.matrix.clear();
          own.listed = {{{0, 1, 1.0}, {0, 1, 2.0}}};
        },
        "two lead from 0 to 1"},
       {[](Own& own) {
          own.matrix.clear();
          own.geometry.emplace(DistanceRule::kPlane, std::vector<Point>(3));
        },
        "geometry: it has 3 values, and needs 4"}});
}

TEST(Library, SolvesASiteInstanceWithoutNames) {
  sites::Instance instance = two_depots();
  instance.site_names.clear();
  instance.customer_names.clear();
  EXPECT_EQ(search(sites::SiteProblem(instance)).solutions.at(0).cost, 80 + 15 + 20);
}

TEST(Library, RefusesADistributionInstanceByRecordAndField) {
  using Own = transport::Instance;
  expect_refusals<transport::TransportProblem, Own>(
      {.places = {{"Plant"}, {"Hub"}, {"Shop", 5}},
       .plants = 1,
       .distributors = 1,
       .lanes = {{0, 1, 2}, {1, 2, 3}}},
      {{[](Own& own) { own.plants = 3; }, "plants is 3"},
       {[](Own& own) { own.distributors = 2; }, "distributors is 2"},
       {[](Own& own) { own.places[2].amount = kInfinity; }, "places[2] ('Shop')"},
       {[](Own& own) { own.lanes[1].to = 1; }, "lanes[1]: to is 1"},
       {[](Own& own) { own.lanes[0].from = -1; }, "lanes[0]: from is -1"},
       {[](Own& own) { own.lanes[0].unit_cost = -2; }, "lanes[0]: unit_cost is -2"},
       {[](Own& own) {
          own.lanes.push_back({0, 1, 7});
        },
        "two lead from 0 to 1"},
       {[](Own& own) { own.lane_capacities = {1}; }, "lane_capacities: it has 1 values"},
       {[](Own& own) { own.unmet_costs = {-1}; }, "unmet_costs[0]"}});
}

TEST(Library, RefusesAPurchasingInstanceByRecordAndField) {
  using Own = purchasing::Instance;
  expect_refusals<purchasing::PurchasingProblem, Own>(
      {{{"Lab", 10}}, {"agar"}, {{"Acme", 1}}, {{0, 0}}, {{0, 0, 4}}},
      {{[](Own& own) { own.orders[0].funds = 1e20; }, "orders[0] ('Lab'): funds"},
       {[](Own& own) { own.items[0].order = 1; }, "items[0]: order is 1"},
       {[](Own& own) { own.items[0].quantity = kNotANumber; }, "items[0]: quantity"},
       {[](Own& own) { own.offers[0].supplier = 3; }, "offers[0]: supplier is 3"},
       {[](Own& own) { own.offers[0].price = -4; }, "offers[0]: price is -4"}});
}

TEST(Library, RefusesBadPointsArcsAndParameters) {
  EXPECT_THAT(test::refusal([] {
                const Geometry places(DistanceRule::kPlane, {{0, 0}, {kNotANumber, 0}});
              }),
              test::Mentions("points[1]", "finite"));
  EXPECT_THAT(test::refusal([] {
                const Geometry places(DistanceRule::kGreatCircle, {{-122, 47}});
              }),
              test::Mentions("latitude is -122"));
  const std::vector<tour::Arc> arcs{{0, 1, {1}}, {1, 0, {1}}, {0, 1, {2}}};
  EXPECT_THAT(
      test::refusal([&] { const tour::Instance twice(tour::Nodes::numbered(2), arcs, {}); }),
      test::Mentions("0 → 1 is listed twice"));
  EXPECT_THAT(test::refusal([] { search(sites::SiteProblem(two_depots()), {}, {.ants = 0}); }),
              test::Mentions("ants is 0"));
}

TEST(Library, ReadsAnInputWithItsNames) {
  const test::Scratch folder;
  folder.write("problem.toml", "problem = 'location'");
  folder.write("facilities.csv", "name,x,y,fixed_cost,rent\nNorth,0,0,100,7");
  folder.write("customers.csv", "name,x,y,demand\nAalen,300,400,2");
  const Input input = read_input(folder.path(), {.ignore = "rent"});
  EXPECT_EQ(search(*input.problem).solutions.at(0).cost, 100 + 2 * 500);
  EXPECT_EQ(input.as<sites::SiteProblem>().instance().site_names[0], "North");
  EXPECT_THAT(test::refusal([&] { input.as<tour::TourProblem>(); }), test::Mentions("'location'"));
  EXPECT_THAT(test::refusal([&] { read_input(folder.path()); }), test::Mentions("--ignore rent"));
}

}  // namespace
}  // namespace atta
