// The tuning constants of each method. They set speed and quality, never what is correct. What
// users may set is in Parameters, and its defaults are in problem.cpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace atta::transport {

/// See model/network.hpp.
struct NetworkTuning {
  /// Distributors without fixed costs are still chosen as sites, if the mean charge of a lane into
  /// them is so many times that of a lane into a retailer.
  static constexpr double kDearInflow = 2;
};

/// See bounds/preprocessing.hpp.
struct PreprocessingTuning {
  /// Smaller networks are bounded on one thread.
  static constexpr int kLanesWorthThreads = 50'000;
  /// Subgradient iterations.
  static constexpr int kIterations = 1000;
  /// The same for a network with fewer than kTinyLanes.
  static constexpr int kTinyIterations = 200;
  static constexpr int kTinyLanes = 200;
  /// Steps shrink after the iterations over this have brought no gain.
  static constexpr int kShrinkings = 50;
  /// For these two, see Ascent.
  static constexpr double kFirstStep = 0.5;
  static constexpr double kDeflection = 0.7;
};

/// See bounds/lagrangian.hpp.
struct LagrangianTuning {
  /// The steps of a plant's multipliers, beside those of a retailer's.
  static constexpr double kSupplyStep = 0.3;
  /// Those of an inbound lane's.
  static constexpr double kLinkStep = 0.3;
  /// The margin of LaneCores, as a share of the typical difference between two lanes.
  static constexpr double kCoreMargin = 0.05;
  /// To read a retailer's lanes costs so many times more than to read as many of a site's.
  static constexpr std::size_t kScatteredReadCost = 12;
  /// Search steps for each tier's SiteSelection.
  static constexpr int kSelectionSteps = 3000;
};

/// See bounds/lane_decomposition.hpp.
struct LaneDecompositionTuning {
  /// A larger network would get too few steps to gain.
  static constexpr int kMostLanes = 500'000;
  /// Smaller networks are bounded on one thread.
  static constexpr int kLanesWorthThreads = 500;
  /// An iteration's steps price so many lanes, but there are at most so many steps.
  static constexpr double kLanesForEachNode = 300;
  static constexpr double kMostSteps = 10;
  /// There, so many search steps of a knapsack count as one more lane.
  static constexpr double kStepsForALane = 8;
  /// The places share so many search steps, within these limits for each.
  static constexpr int kStepsOfAllKnapsacks = 5'000'000;
  static constexpr int kFewestKnapsackSteps = 3000;
  static constexpr int kMostKnapsackSteps = 30'000;
  /// The share of the last direction that a step keeps.
  static constexpr float kMomentum = 0.95F;
  /// The steps of a charge, of a premium, and of all a place's lanes together, beside those of a
  /// unit cost.
  static constexpr double kChargeStep = 0.5;
  static constexpr double kPremiumStep = 0.7;
  static constexpr double kPlaceStep = 0.05;
  /// The factor for the premiums of a place whose search was cut short.
  static constexpr double kEasing = 0.9;
  /// The pace falls by a factor after so many steps that each close less than this share of the
  /// gap.
  static constexpr double kFirstPace = 0.8;
  static constexpr double kSlowing = 0.7;
  static constexpr int kPatience = 20;
  static constexpr double kLeastGain = 1e-3;
  static constexpr double kLastPace = 0.02;
};

/// See bounds/branch_and_bound.hpp.
struct BranchAndBoundTuning {
  /// Subgradient iterations at a node. For the next three, see Ascent.
  static constexpr int kIterations = 24;
  static constexpr int kPatience = 3;
  static constexpr double kFirstStep = 0.25;
  static constexpr double kDeflection = 0.65;
  /// Its own set of sites is costed if no openness y has a larger y·(1 − y).
  static constexpr double kNearlyWhole = 0.1;
};

/// See search/site_ant.hpp.
struct SiteAntTuning {
  /// Subgradient iterations at the start of a dive, and after each choice.
  static constexpr int kFirstIterations = 22;
  static constexpr int kIterations = 11;
  /// For these four, see Ascent.
  static constexpr int kPatience = 3;
  static constexpr double kFirstStep = 0.3;
  static constexpr double kFirstStepWithoutCutoff = 0.05;
  static constexpr double kDeflection = 0.7;
  /// How often it may change a set that no flow fits, and how often without a cutoff.
  static constexpr int kMends = 2;
  static constexpr int kMendsForAFirstPlan = 50;
  /// A descent solves up to so many flows.
  static constexpr int kFlowsInADescent = 8;
  /// It tries a move that is priced to lose less than this share of the site's fixed cost.
  static constexpr double kDoubt = 0.2;
  /// The same two for the plants of a first plan.
  static constexpr int kFlowsForEachPlant = 3;
  static constexpr double kDoubtOfPlants = 0.5;
  /// They get at most this share of the time that is left.
  static constexpr double kShareForPlants = 0.4;
};

/// See moves/quench.hpp.
struct QuenchTuning {
  /// Flows solved in slope scaling.
  static constexpr int kScalings = 8;
  /// Lanes and candidate entries for each receiver.
  static constexpr int kWidth = 5;
  static constexpr int kRoom = 16;
  /// Pivot trials.
  static constexpr std::int64_t kStepsForEachNode = 25;
  /// The first and last temperature, in mean fixed charges.
  static constexpr double kHottest = 0.2;
  static constexpr double kCoolest = 0.01;
};

/// See search/site_search.hpp.
struct SiteSearchTuning {
  /// The open sites of a neighbourhood are log-uniform in number, from the first to below one of
  /// the others.
  static constexpr double kFewestOpen = 2;
  static constexpr double kMostOpen = 16;
  static constexpr double kMostOpenInADescent = 8;
  /// In two stages, the share that also free plants.
  static constexpr double kShareWithPlants = 0.6;
  /// And the share that free all plants and nothing else.
  static constexpr double kShareOfPlantsAlone = 0.15;
  /// The share of ants that descend; the others dive.
  static constexpr double kShareOfDescents = 0.5;
  static constexpr double kShareOfDescentsWithCharges = 0.75;
  /// Nodes of branch and bound in a round, for each ant.
  static constexpr double kNodesForEachAnt = 1.5;
  /// The same with lane charges, where it proves little; and once it cannot raise the bound.
  static constexpr double kNodesWithCharges = 0.25;
  static constexpr double kNodesAtTheTop = 0.05;
  /// So many sets are kept for the annealing chains.
  static constexpr std::size_t kLeaders = 12;
};

/// See search/flow_colony.hpp.
struct FlowColonyTuning {
  /// Beside annealing, a site search that has not gained for so many rounds runs less often.
  static constexpr int kPatience = 10;
  /// It then runs in one of so many iterations.
  static constexpr int kIdlePeriod = 3;
};

/// See moves/annealing.hpp and search/annealing_chains.hpp.
struct AnnealingTuning {
  /// Pivots tried between two changes of temperature.
  static constexpr int kStepsAtOneTemperature = 256;
  /// Entries in the candidate list for each receiver's lanes.
  static constexpr int kRoomOfARow = 64;
  /// Each other arc gets as many entries as one of so many lanes in a row.
  static constexpr int kOtherArcsInARow = 8;
  /// Where sites are chosen, a chain tries so many lanes of each receiver by each ranking.
  static constexpr int kWidth = 12;
  /// Pivots may open a site that costs no more than so many mean charges.
  static constexpr double kCheapSite = 5;
  /// Lanes are ranked when full, and when filled to this share.
  static constexpr double kPartLoad = 0.3;
  /// The rank at which a lane has half the merit of the best.
  static constexpr double kHalfMeritRank = 4;
  /// One in so many pivots that move nothing is made.
  static constexpr int kDegeneratePeriod = 8;
  /// A chain's pivot trials in an iteration.
  static constexpr int kStepsForEachNode = 500;
  /// More chains than this take shorter stages, down to the next figure, and make no short runs.
  static constexpr int kFewChains = 16;
  static constexpr int kFewestStepsForEachNode = 30;
  /// Without sites to choose, their stages are shortened only to so many steps.
  static constexpr int kStepsOfManyChains = 100'000;
  /// Resampling favours cheap chains so many times more than equilibrium asks. Thousands of chains
  /// do best in equilibrium.
  static double selection_pressure(int chains) {
    return std::clamp(2.5 * std::pow(1.0 * kFewChains / chains, 0.2), 1.0, 2.5);
  }
  /// Turnover is measured on so many chains.
  static constexpr int kWatchedChains = 4;
  /// Without sites to choose, a run starts from so many plans.
  static constexpr int kStarts = 2;
  /// The trails follow so many chains.
  static constexpr int kSampledChains = 8;
  /// While it would wait for a device, the host anneals on in steps of a stage over this.
  static constexpr int kExtrasInAStage = 8;
  /// Device memory for the chains' bases.
  static constexpr std::size_t kDeviceBytes = std::size_t{1} << 30;
  /// The trail on an unused lane is this over the nodes.
  static constexpr float kUnusedTrailNodes = 32;
  /// But at least this.
  static constexpr float kLeastUnusedTrail = 0.3F;
  /// And at most this.
  static constexpr float kMostUnusedTrail = 0.8F;
};

/// See search/thermostat.hpp.
struct ThermostatTuning {
  /// The temperature at the start of a run, in mean fixed charges: before any steering, and its
  /// limits.
  static constexpr double kFirstHottest = 0.33;
  static constexpr double kLeastHottest = 0.15;
  static constexpr double kMostHottest = 0.6;
  /// The part of a run that is steered.
  static constexpr double kSteeredPart = 0.8;
  /// Apart from that, the temperature falls by the first factor there, and by the second after it.
  static constexpr double kSteeredFall = 0.73;
  static constexpr double kLastFall = 0.5;
  /// It falls to nearly 0 in the last 1 / this of a run.
  static constexpr double kQuench = 25;
  /// The turnover that is wanted at the two ends of the steered part.
  static constexpr double kFirstTurnover = 0.45;
  static constexpr double kLastTurnover = 0.06;
  /// Those are for a full stage. Turnover grows with this power of a stage's steps.
  static constexpr double kTurnoverPower = 0.37;
  /// The logarithm of the temperature moves by the missing turnover times a gain. A run's stages
  /// share the first figure, but none gets more than the second.
  static constexpr double kGainOfARun = 15;
  static constexpr double kMostGain = 0.4;
};

/// See search/cooling_schedule.hpp. Lengths are in iterations.
struct CoolingTuning {
  /// The length of a short run.
  static constexpr double kShort = 4;
  /// Each long run is so many times the last.
  static constexpr double kGrowth = 4;
  /// Up to this length.
  static constexpr double kLongest = 1 << 16;
};

/// `panicker`; see papers/panicker.hpp. These are the paper's.
struct PanickerTuning {
  /// τ0.
  static constexpr float kFirstTrail = 0.5F;
  /// The best ant lays this over its cost.
  static constexpr double kQ = 500;
};

}  // namespace atta::transport
