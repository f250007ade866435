// The tuning constants of each method. They set speed and quality, never what is correct. What
// users may set is in Parameters, and its defaults are in problem.cpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace atta::sites {

/// See bounds/lagrangian.hpp.
struct LagrangianTuning {
  /// A multiplier's step is scaled by this plus its customer's size over the mean.
  static constexpr double kLeastScale = 0.3;
  /// With fine envelopes, all multipliers move together so many times as fast as each alone.
  static constexpr double kCommonStep = 30;
  /// The first step of those prices, as a multiple of the usual one of space dilation.
  static constexpr double kRepricingStep = 10;
  /// A site with less openness is priced roughly.
  static constexpr double kRarelyOpen = 0.01;
  /// It is skipped if its reduced cost also exceeds this share of its fixed cost.
  static constexpr double kDormantCost = 0.1;
  /// A site that can hold this share of all demand also wakes when the multipliers rise.
  static constexpr double kLargeSite = 0.1;
  /// Every so many iterations, no site is skipped.
  static constexpr int kFullPricingPeriod = 8;
  /// Search steps for a site's knapsack.
  static constexpr int kKnapsackSteps = 200;
  /// The same in inventory-location, whose many like customers gain little by more.
  static constexpr int kStockedKnapsackSteps = 40;
  /// The same for a bound that is reported.
  static constexpr int kCertifiedKnapsackSteps = 5000;
  /// Search steps for the covering knapsack over sites.
  static constexpr int kCoverSteps = 3000;
  /// The same for a bound that is reported.
  static constexpr int kCertifiedCoverSteps = 50'000;
};

/// See bounds/pricing.hpp.
struct PricingTuning {
  /// Mixtures of a facet's two limits that are tried: for a new window, and later.
  static constexpr int kFirstMixtures = 6;
  static constexpr int kMixtures = 2;
  /// The mixture moves by this times the difference in how full the two are.
  static constexpr double kMixtureStep = 1;
  /// The size of a knapsack's core that the price window aims at.
  static constexpr std::size_t kItemsWanted = 16;
  /// The window is scaled by this while it holds more.
  static constexpr double kNarrowing = 0.8;
  /// And by this otherwise.
  static constexpr double kWidening = 1.2;
  /// A customer is heavy if it has so many times the mean demand, and takes this share of a site.
  static constexpr double kHeavy = 2.5;
  static constexpr double kHeavyShare = 0.15;
  /// A facet that was behind by this share of its fixed cost may be skipped.
  static constexpr double kFacetLag = 0.01;
  /// The same for a fine facet, as a share of the site's fixed cost.
  static constexpr double kFineFacetLag = 0.03;
};

/// See model/envelope.hpp.
struct EnvelopeTuning {
  /// A site's range of demand is split into up to so many bands.
  static constexpr int kMostBands = 5;
  /// The highest starts at this share of the most that fits.
  static constexpr double kTopBand = 0.7;
  /// It is split in three if its ratios of variance to demand differ by this factor.
  static constexpr double kWideCone = 1.5;
  /// A facet that falls below this share of the site's fixed cost is too steep.
  static constexpr double kLeastIntercept = 0.95;
  /// Its limit's multiplier is then scaled by this.
  static constexpr double kSoftening = 0.7;
};

/// See model/fine_envelope.cpp.
struct FineEnvelopeTuning {
  /// The ratios that a load of this share of a site can have are split into so many cones.
  static constexpr double kUsualLoad = 0.7;
  static constexpr int kCones = 7;
  /// The same two for bins.
  static constexpr double kUsualBinLoad = 0.4;
  static constexpr int kBinCones = 16;
  /// Bands are halved until they hold so few mean customers, or there are so many.
  static constexpr double kFewCustomers = 5;
  static constexpr std::size_t kMostBands = 12;
  /// A facet may be worse outside its cone by this share of the site's fixed cost.
  static constexpr double kLeak = 0.02;
};

/// See model/real_plane.cpp.
struct RealPlaneTuning {
  /// Ranges of order sizes are split so often, or until the plane is within this share of the
  /// site's cost from where it would touch.
  static constexpr int kMostSplits = 40;
  static constexpr double kTolerance = 1e-4;
  /// Of a band, each with half the demand of the last.
  static constexpr int kMostParts = 4;
  /// A sum of chances spreads over at most the root of this, in reviews.
  static constexpr double kWidestSum = 16;
};

/// See bounds/bin_packing.hpp.
struct BinPackingTuning {
  /// The first ascent; see Ascent. The second is like that of PreprocessingTuning on fine
  /// envelopes.
  static constexpr int kFirstIterations = 100;
  static constexpr int kFirstPatience = 8;
  static constexpr double kFirstStep = 0.5;
  static constexpr int kSecondIterations = 200;
  /// The second is made only if a bound so many times the first would matter.
  static constexpr double kMostRise = 1.02;
};

/// See bounds/count_disjunction.hpp.
struct CountTuning {
  /// The mean count of open sites must be so far from a whole number.
  static constexpr double kLeastFraction = 0.05;
  /// The bound must have so many times as long left as the root took.
  static constexpr double kTimeNeeded = 0.5;
};

/// See bounds/branch_and_bound.hpp.
struct BranchAndBoundTuning {
  /// Subgradient iterations at a node.
  static constexpr int kIterations = 40;
  /// Steps shrink after so many without gain.
  static constexpr int kPatience = 4;
  /// See Ascent.
  static constexpr double kFirstStep = 0.5;
  /// Fine envelopes need short, steady steps.
  static constexpr int kRefinedPatience = 8;
  static constexpr double kRefinedStep = 0.05;
  static constexpr double kRefinedDeflection = 0.9;
};

/// See moves/ejection_chains.hpp.
struct EjectionChainTuning {
  /// First shifts tried in a step.
  static constexpr int kShiftsTried = 8;
  /// The share of steps that start at an overfull site, while there is one.
  static constexpr double kShareAtOverflows = 0.6;
  /// Without a gain, an overfull site's penalty rises by up to this share.
  static constexpr double kPenaltyRise = 0.3;
  /// Another site's falls by up to this.
  static constexpr double kPenaltyFall = 0.05;
  /// In a feasible plan, all fall by up to this.
  static constexpr double kFeasiblePenaltyFall = 0.1;
  /// As a share of the mean cost of a unit.
  static constexpr double kLeastPenalty = 1e-3;
};

/// See moves/repacking.hpp.
struct RepackingTuning {
  /// Each block has one temperature.
  static constexpr int kBlocks = 100;
  static constexpr int kStepsForEachCustomer = 200;
  /// The first and the last, in mean demands of a customer between two reviews.
  static constexpr double kHottest = 0.2;
  static constexpr double kCoolest = 0.005;
  /// At first, lane costs count as so much of the load that they would pay sites for.
  static constexpr double kLaneWeight = 0.5;
};

/// See search/diving_ant.hpp.
struct DivingTuning {
  /// Subgradient iterations at the start.
  static constexpr int kFirstIterations = 40;
  /// After each choice.
  static constexpr int kBranchIterations = 20;
  /// When the sites are settled.
  static constexpr int kLastIterations = 60;
  /// Steps shrink after so many without gain.
  static constexpr int kPatience = 4;
  /// See Ascent.
  static constexpr double kFirstStep = 0.5;
  /// The same for a first plan.
  static constexpr double kFirstStepWithoutCutoff = 0.05;
  /// An ant with no plan to fall back on keeps the rest of its time for assigning.
  static constexpr double share_for_sites(bool stocked) { return stocked ? 0.2 : 0.5; }
  /// It opens so many more sites for each mean site's load that finds no room.
  static constexpr double kSitesForAnOverflow = 0.7;
  /// Until then it goes on for so many rounds after each that leaves less than this share of that.
  static constexpr int kRoundsAfterAFall = 5;
  static constexpr double kFallingOverflow = 0.92;
  /// The lanes that each customer keeps, unless they gave no feasible plan.
  static constexpr int kBreadth = 4;
  /// A lane may exceed the gap by this share of a customer's mean cost.
  static constexpr double kLaneMargin = 0.1;
  /// For a first plan, it bars up to so many sites that it cannot fill.
  static constexpr int kStarvedSites = 12;
  /// Ejection chain steps in a round.
  static constexpr int kStepsForEachSite = 40;
};

/// See moves/interchange.hpp and search/swapping_ant.hpp.
struct InterchangeTuning {
  /// Larger networks are left to the dives, which look at one region at a time.
  static constexpr std::size_t kMostLanes = 2'000'000;
  /// Sites that an ant draws before its tabu search.
  static constexpr int kMostKicks = 6;
  /// It gives up after so many steps without a record.
  static constexpr int kPatience = 100;
  /// A site that has opened stays so for one step more, and for fewer than so many further ones.
  static constexpr int kOpenTenure = 3;
  /// Likewise one that has closed.
  static constexpr int kClosedTenure = 10;
  /// Of the ants. One takes about ten times as long as a diving ant.
  static constexpr double kShareOfAnts = 0.125;
};

/// See search/partitioning_ant.hpp, moves/packings.hpp and moves/set_partitioning.hpp.
struct PartitioningTuning {
  /// One takes as long as twenty diving ants, so they go together, in one of so many iterations.
  /// They are then this share of the ants on a plan that so many have failed to improve.
  static constexpr int kPeriod = 8;
  static constexpr double kShareOfAnts = 0.35;
  static constexpr int kIdleAnts = 16;
  /// The most customers of a region are uniform between these, but no more than a CustomerSet
  /// holds.
  static constexpr int kLeastCustomers = 48;
  static constexpr int kMostCustomers = 160;
  /// See Ascent.
  static constexpr int kIterations = 150;
  static constexpr double kFirstStep = 0.4;
  static constexpr int kPatience = 8;
  /// The step of all multipliers together, beside that of one.
  static constexpr double kCommonStep = 100;
  /// Search steps for a site's cheapest packing.
  static constexpr int kPricingSteps = 3000;
  /// Packings are listed within a margin, which starts at this share of the gap and grows by the
  /// next factor. They are searched whenever they have grown by the one after.
  static constexpr double kFirstMargin = 0.003;
  static constexpr double kWidening = 1.2;
  static constexpr double kGrowth = 1.4;
  /// This limits memory where many lanes cost the same.
  static constexpr std::size_t kMostPackings = 50'000;
  /// An ant takes so many steps to list packings or reads as many. A node counts as so many more.
  static constexpr std::int64_t kWork = 5'000'000;
  static constexpr int kNodeOverhead = 100;
};

/// See search/lns_colony.hpp.
struct LnsTuning {
  /// The number of open sites in a neighbourhood is log-uniform from this.
  static constexpr double kFewestOpen = 3;
  /// To below this.
  static constexpr double kMostOpen = 16;
  /// This share of neighbourhoods has no closed sites.
  static constexpr double kShareWithoutClosed = 0.2;
  /// It takes up to so many more unserved customers than served ones.
  static constexpr int kExtraUnserved = 50;
  /// The trail on a lane that no plan uses, where one that all use has 1.
  static constexpr float kUnusedLane = 0.1F;
  /// Another colony's trail is followed if it is so many times its row's weakest.
  static constexpr float kStandingOut = 1.2F;
  /// η halves at this share of the fourth lane's reduced cost.
  static constexpr double kHeuristicScale = 0.3;
  /// A dive with one site fewer than the best plan needs the relaxation's mean count to be no more
  /// than this above that. It gets at most this share of the time that is left.
  static constexpr double kCountSlack = 0.1;
  static constexpr double kShareForFewerSites = 0.1;
  /// A plan with the best one's sites is replaced after so many ants without gain.
  static constexpr int kDuplicatePatience = 8;
  /// Sets the nodes of branch and bound in an iteration: about a fifth of its work.
  static constexpr double kLanesBoundedForEachAnt = 2000;
  /// A node's fixed work, in lanes.
  static constexpr double kNodeOverhead = 5000;
};

/// See search/lns_colony.hpp.
struct WideTuning {
  /// Annealing ants on the host, for each diving one.
  static constexpr int kAnnealersForEachDive = 16;
  /// On a device.
  static constexpr int kMostAntsInAWave = 1 << 20;
  /// A smaller network gets none on the host.
  static constexpr std::size_t kFewestLanes = 2000;
  /// Of the time that is left.
  static constexpr double kShareForAFirstPlan = 0.2;
  /// All ants wait for a node of branch and bound, so a lane on fine envelopes counts so many
  /// times.
  static constexpr double kRefinedLane = 16;
};

/// See wide/region.hpp.
struct RegionTuning {
  static constexpr int kMostCustomers = 256;
  /// Of those, so many are for unserved customers, if any may be.
  static constexpr int kUnserved = 32;
  /// The open sites are from the first to two more than the second, and mostly few.
  static constexpr int kFewestOpen = 2;
  static constexpr int kMostOpen = 10;
  /// It has so many more closed sites than open ones.
  static constexpr int kExtraClosed = 6;
  /// Except one in so many regions, which have none.
  static constexpr int kPeriodWithoutClosed = 6;
  /// Sites are ranked by lane cost, raised at random by up to this share.
  static constexpr float kLaneNoise = 0.5F;
};

/// See wide/site_choice.hpp.
struct ChoiceTuning {
  /// Sets that an ant may bound before it gives up.
  static constexpr int kAttempts = 4;
  /// Changes that it tries in the search for each.
  static constexpr int kSteps = 192;
  /// The mean temperature and noise, as a share of the cost of an open site with its lanes.
  static constexpr float kHeat = 0.02F;
  /// Subgradient iterations for a set.
  static constexpr int kIterations = 30;
  /// The share of the last direction that a step keeps.
  static constexpr float kDeflection = 0.5F;
  /// Steps shrink by this after each that brings no gain.
  static constexpr float kShrinking = 0.8F;
  /// With stock the bound is rough, so it refuses a set only at so many times the plan's cost.
  static constexpr float kStockedDoubt = 1.005F;
};

/// See wide/assignment_chain.hpp.
struct ChainTuning {
  /// A run has so many blocks, each with one temperature and penalty.
  static constexpr int kBlocks = 40;
  /// Moves tried in a block.
  static constexpr int kStepsForEachCustomer = 8;
  /// The first temperature, in mean regrets, and its factor after each block.
  static constexpr float kHottest = 0.2F;
  static constexpr float kCooling = 0.95F;
  /// For a unit of excess beyond the site's price, in mean regrets for each unit of demand.
  static constexpr float kFirstPenalty = 0.7F;
  /// Its factor after a block that ends infeasible, or feasible.
  static constexpr float kPenaltyRise = 1.25F;
  static constexpr float kPenaltyFall = 0.6F;
  /// A smaller share of the cost is no gain.
  static constexpr float kRounding = 2e-6F;
};

/// `tabu` and `tabu-open`; see papers/cabrera.hpp. The paper gives only the last.
struct TabuTuning {
  /// Moves between two exchanges or checkpoints.
  static constexpr int kMovesInAnIteration = 100;
  /// The tabu tenure.
  static constexpr std::size_t kTabuListSize = 10;
  /// It restarts after so many moves without a new best plan.
  static constexpr int kDiversificationBound = 5000;
  /// Of the moves of `tabu-open`.
  static constexpr double kShareToOpenSites = 0.9;
};

/// `pso`; see papers/cabrera.hpp. The paper gives no values.
struct ParticleSwarmTuning {
  /// Moves of each particle.
  static constexpr int kFlightsInAnIteration = 20;
  /// The chance of trying a random move.
  static constexpr double kInertia = 0.9;
  /// The chance of following the particle's own best, and not its neighbours'.
  static constexpr double kCognitiveFactor = 0.5;
  /// The chance of trying a move towards the best plan.
  static constexpr double kGlobalCognitiveFactor = 0.9;
};

/// `kumweang`; see papers/kumweang.hpp. These are the paper's.
struct KumweangTuning {
  /// Q for a customer that fits.
  static constexpr float kFeasibleDeposit = 0.05F;
  /// Q for one that does not.
  static constexpr float kInfeasibleDeposit = 0.01F;
};

/// See bounds/preprocessing.hpp.
struct PreprocessingTuning {
  /// Smaller networks are bounded on one thread.
  static constexpr std::size_t kLanesWorthThreads = 50'000;
  /// Smaller networks get the short ascent.
  static constexpr std::size_t kTinyLanes = 200;
  /// Subgradient iterations.
  static constexpr int kIterations = 1000;
  /// The same for the short ascent.
  static constexpr int kTinyIterations = 60;
  /// Steps shrink after so many without gain.
  static constexpr int kPatience = 15;
  /// The same for the short ascent.
  static constexpr int kTinyPatience = 4;
  /// With stock, a first ascent that ends below this share of a cautious start is made again.
  static constexpr double kFailure = 0.8;
  /// The ascent that follows on finer envelopes. Space dilation takes the second half of it, unless
  /// there are more customers than this.
  static constexpr int kMostDilatedCustomers = 1000;
  static constexpr int kRefiningIterations = 400;
  static constexpr int kRepricingIterations = 25;
  static constexpr int kRefiningPatience = 25;
  static constexpr double kRefiningStep = 0.025;
  static constexpr double kRefiningDeflection = 0.93;
  /// See Ascent.
  static constexpr double kFirstStep = 0.5;
};

/// The costing of a given set of sites; see siting.hpp.
struct SitingTuning {
  /// Subgradient iterations before a quick try.
  static constexpr int kIterations = 40;
  /// See Ascent.
  static constexpr double kFirstStep = 0.1;
  /// In each iteration of a longer search.
  static constexpr int kAnts = 4;
};

}  // namespace atta::sites
