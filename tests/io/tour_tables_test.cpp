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
    io::TableInput input(scratch_.path(), {}, remarks_);
    input.declare(io::tour_schema());
    return io::read_tour_tables(input).instance;
  }

  Scratch scratch_;
  io::Remarks remarks_;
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

TEST_F(TourTables, TwoWayArcsServeBackwardsUnlessThatIsListed) {
  const auto instance = read("two_way = true", "name,unmet\nA,10\nB,20\nC,0\nD,0\n",
                             "from,to,distance\nA,B,1\nA,C,2\nC,A,3\nA,D,4\nD,A,NA\n");
  EXPECT_EQ(instance.cost(1, 0), 1 + 10);
  EXPECT_EQ(instance.cost(2, 0), 3 + 10);
  EXPECT_EQ(instance.cost(3, 0), kInfinity);
}

TEST_F(TourTables, EveryFormOfAMatrixGivesTheSameArcs) {
  for (const char* matrix :
       {",A,B,C,Remarks\nA,0,1.5,,ferry\nB,2,0,3\nC,4,5,0",
        "from/to;C;A;B\nB;3;2;-\nA;NA;-;1,5\nC;-;4;5",
        "\"A\",\"B\",\"C\"\n\"A\",NA,1.5,Inf\n\"B\",2,NA,3\n\"C\",4,5,NA",
        "Minutes by road\n\n,From,A,B,C\n,A,,1.5,2147483647\n,B,2,,3\n,C,4,5"}) {
    EXPECT_THAT(read("", "name\nA\nB\nC", matrix).matrix(),
                testing::ElementsAre(0, 1.5, kInfinity, 2, 0, 3, 4, 5, 0))
        << matrix;
  }
  EXPECT_THAT(remarks_.warnings, testing::IsEmpty());
  EXPECT_THAT(read("two_way = true", "name\n1\n2\n3", ",1,2,3\n1\n2,3\n3,1,2").matrix(),
              testing::ElementsAre(0, 3, 1, 3, 0, 2, 1, 2, 0));
  EXPECT_EQ(read("weight_distance = 2", "name,unmet\nA,1\nB,7", ",A,B\nA,0,3\nB,4,0").cost(0, 1),
            2 * 3 + 7);
}

TEST_F(TourTables, MisspeltNamesGetTheNearest) {
  EXPECT_THAT(refusal([&] { read("weigth_culture = 1", "name,x,y\nA,0,0"); }),
              Mentions("problem.toml, line 3", "did you mean 'weight_culture'"));
  EXPECT_THAT(refusal([&] { read("", "name,x,y,structur\nA,0,0,1"); }),
              Mentions(R"(structure = "structur")"));
  EXPECT_THAT(refusal([&] { read("", "name\nBremen\nKiel", "from,to,distance\nKiel,Bermen,1"); }),
              Mentions("arcs.csv, line 2, column 2", "did you mean 'Bremen'"));
  EXPECT_THAT(refusal([&] { read("", "name\nUlm\nKiel", ",Ulmm,Kiel\nUlm,0,1\nKiel,1,0"); }),
              Mentions("did you mean 'Ulm'"));
}

TEST_F(TourTables, NamesMatchInAnyCaseAndHoweverTheirAccentsAreStored) {
  EXPECT_EQ(read("", "name\nK\u00F6ln\nB", "from,to,distance\nKo\u0308ln,B,5").cost(0, 1), 5);
  EXPECT_EQ(read("", "name\nK\u00F6ln\nB", "from,to,distance\nK\u00D6LN,b,5").cost(0, 1), 5);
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
