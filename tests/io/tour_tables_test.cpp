#include "io/tour/tour_tables.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "tests/support/files.hpp"

namespace atta::test {
namespace {

class TourTables : public testing::Test {
 protected:
  tour::Instance read(const std::string& parameters, const std::string& nodes,
                      const std::string& arcs = "") {
    scratch_.write("problem.toml", "problem = \"tour\"\n[parameters]\n" + parameters);
    scratch_.write("nodes.csv", nodes);
    if (!arcs.empty()) scratch_.write("arcs.csv", arcs);
    return io::read_tour_tables(io::TableFolder(scratch_.path(), warnings_));
  }

  Scratch scratch_;
  io::Warnings warnings_;
};

TEST_F(TourTables, TheCostWeighsTheFourTermsOfTheNodes) {
  const auto instance =
      read("weight_distance = 2\nweight_structure = 3\nweight_culture = 5\nweight_unmet = 7",
           "name,x,y,structure,individualism,uncertainty_avoidance,long_term,unmet\n"
           "A,0,0,10,0,0,0,1\nB,0.3,0.4,6,2,3,6,100\n");
  EXPECT_DOUBLE_EQ(instance.cost(0, 1), 2 * 0.5 + 3 * 4 + 5 * 7 + 7 * 100);
  EXPECT_DOUBLE_EQ(instance.cost(1, 0), 2 * 0.5 + 3 * 4 + 5 * 7 + 7 * 1);
}

TEST_F(TourTables, TermsOfAnArcReplaceThoseOfItsNodesAndUnlistedArcsAreForbidden) {
  const auto instance = read("", "name,structure,unmet\nA,1,10\nB,3,20\nC,0,0\n",
                             "from,to,distance,unmet\nA,B,0.25,5\nB,A,-1.5,\nA,C,2147483647,\n");
  EXPECT_EQ(instance.cost(0, 1), 0.25 + 2 + 5);
  EXPECT_EQ(instance.cost(1, 0), -1.5 + 2 + 10);
  EXPECT_EQ(instance.cost(0, 2), kInfinity);
  EXPECT_EQ(instance.cost(1, 2), kInfinity);
}

TEST_F(TourTables, LatitudeAndLongitudeGiveGreatCircleKilometres) {
  const auto instance = read("", "name,latitude,longitude\nPole,90,0\nA,0,179.5\nB,0,-179.5\n");
  EXPECT_NEAR(instance.cost(0, 1), 6371 * std::numbers::pi / 2, 0.02);
  EXPECT_NEAR(instance.cost(1, 2), 6371 * std::numbers::pi / 180, 0.001);
}

TEST_F(TourTables, MisspeltNamesGetTheNearest) {
  EXPECT_THAT(refusal([&] { read("weigth_culture = 1", "name,x,y\nA,0,0"); }),
              Mentions("problem.toml, line 3", "did you mean 'weight_culture'"));
  read("", "name,x,y,structur\nA,0,0,1");
  EXPECT_THAT(warnings_, testing::ElementsAre(Mentions("column 4", "'structure'")));
  EXPECT_THAT(refusal([&] { read("", "name\nBremen\nKiel", "from,to,distance\nKiel,Bermen,1"); }),
              Mentions("arcs.csv, line 2, column 2", "did you mean 'Bremen'"));
}

TEST_F(TourTables, NamesMatchHoweverTheirAccentsAreStored) {
  EXPECT_EQ(read("", "name\nK\u00F6ln\nB", "from,to,distance\nKo\u0308ln,B,5").cost(0, 1), 5);
}

TEST_F(TourTables, AGuessedCodePageAndARowOfTotalsGetWarnings) {
  read("", "name,x,y\nK\xF6ln,1,2\nTotal,1,2");
  EXPECT_THAT(warnings_,
              testing::ElementsAre(Mentions("Windows-1252"), Mentions("line 3", "totals")));
}

TEST_F(TourTables, RefusesWhatCannotBeCosted) {
  EXPECT_THAT(refusal([&] { read("", "name\nA"); }), Mentions("x, y", "arcs.csv"));
  EXPECT_THAT(refusal([&] { read("", "name,latitude,longitude\nA,91,0"); }),
              Mentions("line 2, column 2", "±90"));
  EXPECT_THAT(refusal([&] { read("noise_sd = nan", "name,x,y\nA,0,0"); }), Mentions("finite"));
  EXPECT_THAT(refusal([&] { read("", "name\nA\nB", "from,to,distance\nA,B,1\nA,B,2"); }),
              Mentions("line 3", "already on line 2"));
}

}  // namespace
}  // namespace atta::test
