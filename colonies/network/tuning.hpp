// The tuning constants of networks. They set speed and quality, never what is correct.
#pragma once

#include <array>
#include <cstddef>

namespace atta::network {

/// See bounds/relaxation.hpp. A temperature is a share of the usual cost of a unit of weight.
struct RelaxationTuning {
  /// At each head, a core has twice the arcs within so many temperatures of paying, and so many
  /// more.
  static constexpr double kMargin = 4;
  static constexpr int kSpareArcs = 5;
  /// But beyond those that pay, it has at most one for so many of them, and so many more.
  static constexpr int kPayingForASpareArc = 3;
  static constexpr int kMostSpareArcs = 14;
  /// And so many of sites that are given as open.
  static constexpr int kSureArcs = 8;
  /// An order may leave a core for this share of the usual cost above its next arc.
  static constexpr double kWayOut = 0.3;
  /// The curvatures are measured by one probe for so many evaluations, and by at most so many. Each
  /// counts as at least this share of what it could be.
  static constexpr int kEvaluationsForAProbe = 8;
  static constexpr int kMostProbes = 8;
  static constexpr double kLeastCurvature = 0.003;
  /// Towards where an ascent started, if it has left its core behind.
  static constexpr int kMostStepsBack = 4;
  /// An ascent ends when ten steps gain less than this share of the temperature.
  static constexpr double kLeastGain = 0.003;
  /// The usual cost follows the bound, to at most so many times its first estimate.
  static constexpr double kMostRise = 20;
};

/// See bounds/preprocessing.hpp.
struct PreprocessingTuning {
  static constexpr std::array kTemperatures{0.05, 0.015, 0.005, 0.0015, 0.0005};
  /// At each of those.
  static constexpr int kEvaluations = 400;
  static constexpr int kEvaluationsForACore = 100;
};

/// See bounds/branch_and_bound.hpp.
struct BranchAndBoundTuning {
  static constexpr double kTemperature = 0.003;
  static constexpr int kEvaluations = 80;
  static constexpr int kEvaluationsForACore = 80;
};

/// See search/site_ant.hpp.
struct SiteAntTuning {
  static constexpr double kTemperature = 0.006;
  /// At the start of a dive, and after each choice.
  static constexpr int kFirstEvaluations = 80;
  static constexpr int kEvaluations = 40;
  /// For a set in which no site is free.
  static constexpr double kLastTemperature = 0.003;
  static constexpr int kLastEvaluations = 160;
  /// A rounding that raises the bound by more than this share is tried with one more site: so
  /// often, or for a first plan so often.
  static constexpr double kSuspectRise = 0.01;
  static constexpr int kMends = 1;
  static constexpr int kMendsForAFirstPlan = 20;
  /// A first dive gets this share of the time that is left. After that, it opens all sites of more
  /// than this openness.
  static constexpr double kShareForAFirstSet = 0.25;
  static constexpr double kOpennessInAHurry = 0.2;
  /// A rounding opens a site that serves no customer if it is an open site's cheapest source of
  /// anything, and its fixed cost is below this share of the bound.
  static constexpr double kCheapSupplier = 0.0005;
  /// A set is made into a plan if its bound is within this share of the way from that of the best
  /// plan's sites to its cost.
  static constexpr double kShareOfExcess = 0.3;
  /// A set is bounded closely for the time of so many moves.
  static constexpr double kMovesToRefine = 2;
  /// A first dive doubts a choice that raises the bound by so many times the mean so far, and by
  /// more than this share.
  static constexpr double kTimesTheUsualRise = 3;
  static constexpr double kHarmlessRise = 0.0015;
  /// So much openness, however thinly it is spread, calls for one more site.
  static constexpr double kOpennessOfASite = 0.6;
  /// After each ascent, a dive closes the least open sites, up to this share of all fractional
  /// openness, if it has more free ones than this.
  static constexpr double kShareDropped = 0.05;
  static constexpr int kLeastForDropping = 60;
  /// A dive frees up to so many open sites, and so many closed ones for each.
  static constexpr int kMostOpen = 8;
  static constexpr int kMostClosedForEach = 8;
};

/// See batch/set_pricing.hpp.
struct BatchTuning {
  /// At each head, a core has so many arcs of the leader's sites, and all that are cheaper.
  static constexpr int kUsualArcs = 5;
  static constexpr int kAntsOnTheHost = 64;
  static constexpr double kTemperature = 0.008;
  static constexpr int kEvaluations = 80;
  /// An ant is done when ten steps gain less than this share of the temperature.
  static constexpr double kLeastGain = 0.002;
  /// One that runs out of evaluations is expected to gain so many times its last ten steps.
  static constexpr double kGainsToCome = 6;
  /// Smoothing takes at most so many temperatures from a value.
  static constexpr double kMostSmoothing = 8;
  /// On a device, a batch has so many ants that the card is full with this many warps for each 32
  /// of them.
  static constexpr int kWarpsOfAPass = 256;
  /// It takes up to so many steps before the host looks which ants are done.
  static constexpr int kMostStepsUnseen = 8;
  /// A leader is settled when a whole ascent gains less than so many times that.
  static constexpr double kSettledRise = 3;
};

/// See batch/site_swarm.hpp and batch/set_draw.hpp.
struct SwarmTuning {
  /// A batch has one site that may open for so many ants. This share of those is drawn with no
  /// regard to where it lies.
  static constexpr int kAntsForANewcomer = 4;
  static constexpr double kShareAnywhere = 0.2;
  /// So many times the sites for each open one count as near.
  static constexpr double kReach = 0.7;
  /// A step must gain this share of the cost.
  static constexpr double kLeastGain = 5e-6;
  /// A leader is priced alone up to so many times, until it is settled.
  static constexpr int kSettlings = 4;
  /// A descent ends after so many ants without gain.
  static constexpr int kIdleAntsForASite = 3;
  static constexpr int kIdleAntsInFocus = 60;
  static constexpr int kTriesForAGraft = 6;
  /// A kick is the best of so many, and raises the value by at most this share. A walk ends after
  /// so many draws in a row without one.
  static constexpr int kKicks = 7;
  static constexpr double kMostKick = 0.02;
  static constexpr int kMostMisses = 12;
  /// A walk goes on from a descent that ends higher by about this share.
  static constexpr double kLeniency = 0.0003;
  /// A walk takes the time of so many moves, or else so many batches.
  static constexpr double kMoves = 1.5;
  static constexpr int kBatches = 20;
  /// This share of the walks start from their plan's sites, if those are not among the good sets.
  static constexpr double kShareFromThePlan = 0.25;
  /// A set's value counts as at most this share below the bound that its completion has shown.
  static constexpr double kSmoothing = 0.008;
  /// This share of the walks from a good set look for steps everywhere first.
  static constexpr double kShareDescending = 0.25;
  /// See SiteAntTuning.
  static constexpr double kShareOfExcess = 0.2;
  /// The colony keeps so many sets.
  static constexpr std::size_t kGoodSets = 12;
};

/// See search/cut_model.hpp.
struct CutModelTuning {
  /// A cut is taken at this share of the way from a set to the root, where no site counts as less
  /// open than that share of the mean.
  static constexpr double kShareOfRoot = 0.05;
  static constexpr double kLeastOpenness = 0.3;
  static constexpr int kEvaluations = 80;
  static constexpr int kEvaluationsForACore = 80;
  static constexpr double kTemperature = 0.002;
  /// A set is bounded up to so many times the cutoff.
  static constexpr double kFar = 1.03;
  static constexpr int kMostSoundings = 400;
  /// A search takes the time of so many moves, or else so many sets. It ends sooner after so many
  /// walks in a row that find none.
  static constexpr double kMoves = 2.5;
  static constexpr int kRounds = 10;
  static constexpr int kMostMisses = 6;
  /// A walk has up to so many open sites and as many closed ones, and so many cuts and limits.
  static constexpr int kSites = 30;
  static constexpr int kCuts = 32;
  static constexpr int kLimits = 32;
  /// It may change two sites, and up to so many more.
  static constexpr int kRadius = 6;
  static constexpr int kSteps = 100;
  static constexpr int kTenure = 5;
  static constexpr double kPenaltyGrowth = 1.3;
};

/// See moves/subproblem.hpp.
struct RoundingTuning {
  /// Of the fractional variables, this share is rounded at once.
  static constexpr double kShareAtOnce = 0.25;
  /// For so many trials, up to so many at once are halved if they raise the cost by this share.
  static constexpr int kCarefulTrials = 150;
  static constexpr std::size_t kMostForHalving = 32;
  static constexpr double kSuspectRise = 0.0005;
  /// A gate that a guide lacks counts as so many times dearer.
  static constexpr double kAversion = 20;
  /// Below these shares, a lane is closed, and a last truck is done without.
  static constexpr double kShareOfLeastFlow = 0.6;
  static constexpr double kShareOfATruck = 0.4;
};

/// See moves/slope_scaling.hpp.
struct SlopeScalingTuning {
  struct Schedule {
    int rounds;
    int evaluations;          ///< in each
    double most_temperature;  ///< each call draws one from kLeastTemperature to this
    double news;              ///< the weight of a round's tolls against the earlier ones
    /// The toll far below a least flow, as a share of the usual cost of a unit of weight.
    double shortfall_cost;
  };
  static constexpr Schedule kUsual{24, 40, 0.06, 0.7, 0.3};
  /// HiGHS rounds so many too slowly, so the tolls must settle them.
  static constexpr Schedule kForManyLeastFlows{100, 20, 0.008, 0.4, 1};
  static constexpr double kLeastTemperature = 0.003;
  /// A lane is held from this share of its least flow.
  static constexpr double kShareToHold = 0.4;
  /// One whose subsidy passes its worth by this share of the usual cost is let go by this chance in
  /// a round, with this share of the subsidy as its toll.
  static constexpr double kFreeSubsidy = 0.035;
  static constexpr double kChanceToLetGo = 0.5;
  static constexpr double kTollOfASubsidy = 0.3;
  /// The share of the tolls that is charged rises from this to 1.
  static constexpr double kFirstStrength = 0.02;
  /// The spread of the logarithm of the random factor on a toll.
  static constexpr double kWhim = 0.1;
  static constexpr double kWhimWithAGuide = 0.3;
  /// The tolls of a guide's gates are lower by up to this share.
  static constexpr double kLoyalty = 0.6;
  /// In a mean order's weight: what every gate's flow counts more, and the least for it to be
  /// chosen.
  static constexpr double kCrumb = 0.3;
  static constexpr double kLeastUse = 0.1;
};

/// See moves/assignment.hpp. Costs are shares of the usual cost of an order.
struct AssignmentTuning {
  /// With fewer bundles, HiGHS rounds them.
  static constexpr int kLeastBundles = 100;
  /// An order has so many arcs, and more up to this regret.
  static constexpr int kLeastOptions = 3;
  static constexpr int kMostOptions = 8;
  static constexpr double kMostRegret = 0.1;
  /// One of so many times the mean weight has so many times the least, as all have in a second try.
  static constexpr double kLargeOrder = 3;
  static constexpr int kWidening = 3;
  /// Each sweep tries each arc.
  static constexpr int kSweeps = 400;
  static constexpr double kFirstHeat = 0.005;
  /// Over all sweeps.
  static constexpr double kCooling = 0.02;
  /// An order that makes room is the best of so many.
  static constexpr int kPartners = 4;
  /// An excess costs its multiplier and at least this more, which changes by these factors after
  /// each sweep.
  static constexpr double kLeastPenalty = 0.005;
  static constexpr double kPenaltyGrowth = 1.15;
  static constexpr double kPenaltyDecay = 0.995;
};

/// See moves/completion.hpp.
struct CompletionTuning {
  /// See Kernel. The margin is a share of the usual cost of a unit of weight.
  static constexpr int kBreadth = 1;
  static constexpr double kMargin = 0.02;
  /// So often it triples that, and about doubles the breadth.
  static constexpr int kWidenings = 2;
  static constexpr int kMostWidenings = 4;
  /// A gate of which the relaxation needs this share is open from the start.
  static constexpr double kSureShare = 0.9;
  /// Of so many lanes with a least flow, those with this share of it get that subsidy, as a share
  /// of the usual cost, and the others are closed. The kernel is then so broad.
  static constexpr int kManyLeastFlows = 200;
  static constexpr double kFirmShare = 0.7;
  static constexpr double kFirmSubsidy = 0.4;
  static constexpr int kFirmBreadth = 3;
  /// Where rounding fails, branch and bound gets so many nodes, and stops within this share.
  static constexpr int kNodes = 50;
  static constexpr double kGap = 0.01;
  /// The time of so many moves goes to the choice of gates, to branch and bound, and to all.
  static constexpr double kMovesForGates = 5;
  static constexpr double kMovesForAnyPlan = 3;
  static constexpr double kMovesInAll = 12;
};

/// See moves/neighbourhood.hpp and search/move_statistics.hpp.
struct MoveTuning {
  /// See Kernel; each is drawn from 1 to this.
  static constexpr int kBreadth = 3;
  static constexpr int kVentures = 3;
  /// The share of moves among sites that free some which serve no customer, and that free only
  /// such.
  static constexpr double kShareWithUpstream = 0.6;
  static constexpr double kShareUpstreamAlone = 0.2;
  /// HiGHS stops after so many nodes, or within this share of a plan's cost.
  static constexpr int kNodes = 200;
  static constexpr double kGap = 2e-6;
  /// And this share of what such moves gain.
  static constexpr double kGapOfGain = 0.3;
  /// Two plans are recombined unless one is dearer by this share.
  static constexpr double kMostForRecombining = 0.05;
  /// Without a time limit, a larger subproblem counts as unfinished.
  static constexpr int kMostColumns = 5000;
  /// What a move's size is multiplied by after one that was finished without gain, and after one
  /// that was not finished.
  static constexpr double kGrowth = 1.25;
  static constexpr double kShrinking = 0.75;
  /// The weight of the last move in a kind's means.
  static constexpr double kNews = 0.2;
  /// The favourite kind is drawn so many times as often.
  static constexpr double kFavour = 4;
  /// HiGHS is not asked to branch on a part with more entries than so many for each second that it
  /// has.
  static constexpr double kEntriesForASecond = 100000;
  /// That of a kind that gains nothing, where the best has 1 more.
  static constexpr double kLeastAppeal = 0.1;
};

/// See planning/network_dual.hpp and planning/design_batch.hpp.
struct PlanningTuning {
  static constexpr double kTemperature = 0.004;
  /// A study needs so many situations to gain by batches.
  static constexpr int kLeastSituations = 16;
  static constexpr int kRoundsOfABatch = 2;
};

/// See search/bundled_colony.hpp.
struct BundlingTuning {
  /// A network with more flows is searched in bundles.
  static constexpr double kLeastFlows = 3e6;
  /// A customer stays split if it needs more than this share of its largest site.
  static constexpr double kMostOfASite = 0.5;
  /// Bundles may raise the cost of the cheapest ways by this share.
  static constexpr double kMostLoss = 0.03;
  /// The search pauses when so many times the seconds of the last split are left.
  static constexpr double kReserve = 1.5;
  /// After so many evaluations, a lane matters within this share of the usual cost of a unit.
  static constexpr int kEvaluations = 240;
  static constexpr double kMargin = 0.003;
};

/// See search/network_trails.hpp.
struct TrailTuning {
  /// The trail on a lane or gate that no plan uses, where one that all use has 1.
  static constexpr double kUnused = 0.3;
  /// And on a site that no good set has.
  static constexpr double kUnusedSite = 0.1;
  /// One that the best set lacks gets at most this share of the deposit, and a walk among sets
  /// counts as so many iterations. So the trails point to one set, and not to a mix that is too
  /// small.
  static constexpr double kWeightOfRivals = 0.45;
  static constexpr double kIterationsOfAWalk = 4;
  /// Another colony favours the sites with this share of its strongest trail.
  static constexpr double kShareOfAFavourite = 0.75;
  /// A gate's toll in slope scaling is divided by this power of its appeal.
  static constexpr double kPowerOnTolls = 0.15;
};

/// See search/network_colony.hpp.
struct ColonyTuning {
  static constexpr double kShareForBound = 0.2;
  /// In a timed run, a move may take this part of the time, within these seconds.
  static constexpr double kMovesInARun = 30;
  static constexpr double kShortestMove = 0.2;
  static constexpr double kLongestMove = 5;
  /// In an iteration, the tree gets the time of so many moves, or else so many nodes.
  static constexpr double kMovesForTheTree = 0.7;
  static constexpr int kNodes = 20;
  static constexpr std::size_t kMostLeads = 8;
  /// HiGHS gets a program of up to so many columns at once, and of up to so many after so many ants
  /// without gain.
  static constexpr int kTinyColumns = 3000;
  static constexpr int kSmallColumns = 40'000;
  static constexpr int kIdleAntsForTheWhole = 12;
  /// Without a plan it gets a larger one too, up to so many entries.
  static constexpr double kMostEntriesOfTheWhole = 3e6;
  /// It gets so many nodes and the time of so many moves at first, and each time so many times
  /// more.
  static constexpr double kFirstNodesOfTheWhole = 1000;
  static constexpr double kMovesForTheWhole = 4;
  static constexpr double kGrowthOfTheWhole = 3;
  /// With many bundles, HiGHS looks for a first plan only after so many iterations.
  static constexpr int kIterationsOfAnnealing = 4;
  /// The share of ants that surely go to the best plan.
  static constexpr double kShareForTheBest = 0.6;
  /// A free place in the population is filled after so many ants without a gain of that share.
  static constexpr int kIdleAntsForANewPlan = 20;
  static constexpr double kClearGain = 2e-5;
  /// A plan that is dearer than the best by this share gets no ants.
  static constexpr double kHopeless = 0.03;
  /// A plan with the best one's sites is replaced after so many ants without gain.
  static constexpr int kDuplicatePatience = 6;
  /// A move's gain counts for at most this share of the cost.
  static constexpr double kMostGain = 0.002;
  /// Costs within this share of each other count as equal.
  static constexpr double kTolerance = 1e-8;
};

}  // namespace atta::network
