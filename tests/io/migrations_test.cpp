#include <gmock/gmock.h>

#include <set>

#include "colonies/core/archive.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/tour/problem.hpp"
#include "colonies/transport/model/audit.hpp"
#include "colonies/transport/problem.hpp"
#include "io/migrations/colony_state.hpp"
#include "io/problem_kind.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/state_folder.hpp"
#include "src/islands/island_state.hpp"
#include "tests/support/files.hpp"
#include "tests/support/trails.hpp"

namespace atta::test {
namespace {

struct Release {
  std::string name;  ///< the version, the input, and what else sets it apart
  std::string algorithm = "colony";
};

void PrintTo(const Release& release, std::ostream* out) { *out << release.name; }

class OldCheckpoint : public testing::TestWithParam<Release> {
 protected:
  OldCheckpoint() {
    const std::filesystem::path folder = ATTA_SOURCE_DIR "/tests/formats";
    const std::string& name = GetParam().name;
    const std::string input = name.substr(2, name.find('-', 2) - 2);
    io::Remarks remarks;
    model_ = io::read_model(folder / "inputs" / (input == "ranks" ? "tour" : input),
                            {.former_defaults = name[0] < '4'}, remarks);
    const std::string path = folder / ("checkpoint-" + name);
    std::string colony;
    const std::string frame = io::CheckpointFile(path).all_frames(remarks.warnings).front();
    from_bytes(io::StateFolder(path, "rank").fetch(frame), island_, colony);
    saved_ = io::read_colony(colony, problem(), parameters_, island_.record.iterations);
  }

  const Problem& problem() const { return model_->problem(); }

  /// The rows and targets of the trails that the best solution uses, if the test can tell them.
  std::set<std::pair<int, int>> choices_made() const {
    const std::vector<std::int32_t>& best = saved_.solutions.front().choices;
    std::set<std::pair<int, int>> made;
    const auto* sited = dynamic_cast<const sites::SiteProblem*>(&problem());
    const auto* flows = sited != nullptr
                            ? sited->split()
                            : dynamic_cast<const transport::TransportProblem*>(&problem());
    if (flows != nullptr) {
      for (const transport::Shipment& shipment : transport::decode(best)) {
        const transport::Lane& lane = flows->instance().lanes[shipment.lane];
        made.emplace(lane.to - flows->instance().plants, lane.from);
      }
    } else if (sited != nullptr) {
      for (int customer = 0; customer < saved_.trails[0].rows; ++customer)
        made.emplace(customer, best[customer]);
    } else if (const auto* tours = dynamic_cast<const tour::TourProblem*>(&problem())) {
      const std::vector<int> order = tours->reduction().lift(best);
      for (std::size_t stop = 0; std::ssize(order) == saved_.trails[0].rows && stop < order.size();
           ++stop)
        made.emplace(order[stop], order[(stop + 1) % order.size()]);
    }
    return made;
  }

  Parameters parameters_{.algorithm = GetParam().algorithm};
  std::unique_ptr<io::Model> model_;
  IslandState island_;
  SavedColony saved_;
};

INSTANTIATE_TEST_SUITE_P(Each, OldCheckpoint,
                         testing::ValuesIn(std::vector<Release>{
                             {"1-inventory"},      {"1-location"},
                             {"1-purchasing"},     {"1-tour"},
                             {"1-transport"},      {"2-ranks", "as"},
                             {"2-split"},          {"2-transport"},
                             {"3-crowd"},          {"3-lanes"},
                             {"3-lanes-premiums"}, {"3-lanes-thermostat"},
                             {"3-location"},       {"3-location-kumweang", "kumweang"},
                             {"3-path"},           {"3-purchasing-paco2", "paco2"},
                             {"3-ranks", "as"},    {"3-tour"},
                             {"3-transport"},      {"3-transport-panicker", "panicker"},
                             {"4-inventory"},      {"4-lanes"},
                             {"4-location"},       {"4-tour"}}));

// Beside the colony's state, each file has the island's own note of the best cost and of the
// trails' entropy.
TEST_P(OldCheckpoint, ItsSolutionsTrailsAndCountsArriveInAColony) {
  const auto colony = problem().make_colony(parameters_, {});
  colony->load(saved_);
  EXPECT_EQ(saved_.solutions.at(0).cost, island_.best);
  EXPECT_LE(colony->elite().best_cost(), island_.best);
  EXPECT_THAT(problem().evaluate(colony->elite().solutions().at(0)).violations, testing::IsEmpty());
  EXPECT_EQ(colony->save().iterations, island_.trace.rows().back().iteration);
  const double entropy = island_.trace.rows().back().trail_entropy;
  EXPECT_THAT(colony->trail_entropy(), testing::DoubleNear(entropy, 1e-4));
}

// Most of these files have half of their trails or more at the least level of the row.
TEST_P(OldCheckpoint, ItsTrailsAreRaisedWhereverItsBestSolutionGoes) {
  const TrailMatrix& trails = saved_.trails.at(0);
  EXPECT_LT(std::ranges::min(trails.levels), std::ranges::max(trails.levels));
  for (const auto& [row, target] : choices_made())
    EXPECT_GT(level_on(trails, row, target).value_or(0), std::ranges::min(trails.row(row))) << row;
}

}  // namespace

}  // namespace atta::test
