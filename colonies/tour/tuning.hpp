// The tuning constants of each method. They set speed and quality, never what is correct. What
// users may set is in Parameters, and its defaults are in problem.cpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace atta::tour {

/// See bounds/preprocessing.hpp.
struct PreprocessingTuning {
  /// The length of each candidate list.
  static constexpr int kCandidateArcs = 8;
  /// Dynamic programming solves instances up to this size.
  static constexpr int kMostExactNodes = 12;
  /// The same with forbidden arcs, where only it can prove every infeasibility.
  static constexpr int kMostExactNodesIfSparse = 16;
  /// Of the bound's time, for the assignment problem of asymmetric costs.
  static constexpr double kShareForAssignment = 0.4;
  /// The same for symmetric costs with forbidden arcs, before Held-Karp.
  static constexpr double kShareForSparseAssignment = 0.5;
  /// An asymmetric bound may read so many lengths from a matrix, or compute them: a few seconds'
  /// worth.
  static constexpr std::int64_t lookups(bool has_matrix) {
    return has_matrix ? 2'000'000'000 : 60'000'000;
  }
};

/// See bounds/subtour_branching.hpp.
struct SubtourBranchingTuning {
  /// Of the bound's time that the assignment left.
  static constexpr double kShare = 0.5;
  /// A random permutation has about ln n cycles.
  static double most_cycles(int nodes) { return 3 * std::log(nodes); }
  /// So many of each node's arcs take part.
  static constexpr int kArcs = 24;
  /// Arcs that it may look at: few where the population would soon find the optimum, and at most a
  /// few seconds' worth.
  static constexpr std::int64_t work(std::int64_t nodes) {
    return std::min<std::int64_t>(20'000 + nodes * nodes * nodes / 10, 1'000'000'000);
  }
  /// Each level holds an assignment, of 24 bytes a node.
  static constexpr int kDeepest = 200;
};

/// See bounds/relaxation.hpp.
struct HeldKarpTuning {
  /// Subgradient steps on the sparse graph between two 1-trees over all edges.
  static constexpr int kStepsPerStage = 45;
  static constexpr int stages(int nodes) { return nodes <= 2000 ? 10 : nodes <= 8000 ? 6 : 4; }
  /// Edge-disjoint spanning trees that are added to the sparse graph of a matrix.
  static constexpr int kTreesOfAMatrix = 6;
  /// An ascent that ran away starts again, up to so often.
  static constexpr int kMostRepeats = 3;
  /// Steps shrink geometrically, from 1 to this.
  static constexpr double kLastPace = 0.003;
  /// The share of the last direction that a step keeps.
  static constexpr double kMomentum = 0.9;
  /// A cluster's step, as a share of the gap around it.
  static constexpr double kShareOfMoat = 0.2;
  /// Of the bound's time; the rest is for the last 1-tree and the candidates.
  static constexpr double kShareForAscent = 0.7;
};

/// Likewise. It also takes the steps of HeldKarpTuning.
struct DirectedHeldKarpTuning {
  /// The sparse graph starts with so many of each node's nearest arcs.
  static constexpr int kFirstArcs = 4;
  /// Each pricing adds so many of its cheapest.
  static constexpr int kPricedArcs = 5;
};

/// See moves/move_finders.hpp.
struct KOptTuning {
  /// The largest k for symmetric costs.
  static constexpr int kSymmetricCuts = 5;
  /// The largest k for asymmetric costs.
  static constexpr int kAsymmetricCuts = 3;
  /// After the first new arc, only so many of a node's candidates are tried.
  static constexpr int kDeepBreadth = 4;
};

/// See moves/reversal_costs.hpp and bounds/near_symmetry.hpp.
struct ReversalTuning {
  /// A stretch of so many nodes is quicker to walk than all prefix sums are to renew.
  static constexpr int kLongestWalked = 32;
  /// So many of each node's arcs tell how asymmetric costs are.
  static constexpr int kArcsJudged = 3;
  /// Moves reverse stretches up to this mean skew. On a plane, detours of up to 100% give 0.35.
  static constexpr double kMostSkew = 0.45;
  /// Up to this one, the assignment is not worth its time.
  static constexpr double kMostSkewForPairs = 0.08;
  /// Of the crossovers, those that exchange arcs and not edges. They find what only pays in one
  /// direction.
  static constexpr double kShareDirected = 0.5;
};

/// See moves/eax.hpp.
struct EaxTuning {
  /// So many of a node's candidates are tried for joining subtours.
  static constexpr int kPatchBreadth = 5;
  /// Of so many children, one is taken. No more than these get extra cycles.
  static constexpr int kFewChildren = 30;
  /// Of more, one in so many is taken.
  static constexpr int kChildrenForEachChange = 6;
};

/// See moves/focused_ant.hpp and moves/move_finders.hpp.
struct FocusedAntTuning {
  /// Double bridges that an ant makes before local search.
  static constexpr int kMostBridges = 2;
  /// The ant passes fewer nodes than this before it looks for a bridge's second arc.
  static constexpr int kLongestStride = 5;
  /// It gives up after so many more.
  static constexpr int kLongestWalk = 50;
};

/// See moves/part_ant.hpp.
struct PartTuning {
  /// In a part. Its table of lengths should fit a core's cache.
  static constexpr int kNodes = 192;
  /// A smaller tour gets no such ants.
  static constexpr int kFewestNodes = 8;
  static constexpr int kNodesForEachKick = 4;
  /// A small tour does not fill a device.
  static constexpr int kMostAntsForEachNode = 4;
};

/// See search/memetic_colony.hpp.
struct MemeticTuning {
  /// Children that EAX tries for each tour in a generation.
  static constexpr int children(int nodes) {
    return nodes <= 2000 ? EaxTuning::kFewChildren : nodes / 30;
  }
  /// AB-cycles that may join a child's first: for the incumbent, and for all after a stall.
  static constexpr int kExtraCycles = 4;
  /// Generations without a better leader that count as such a stall.
  static constexpr int kStallForExtraCycles = 3;
  /// After so many, the population has converged.
  static constexpr int kPatience = 10;
  /// A gain of this times the spread of a node's candidates, for each node beyond the next figure,
  /// does not end a stall.
  static constexpr double kNegligibleGain = 4e-4;
  static constexpr int kNodesWithNoNegligibleGain = 2000;
  /// A stalled population goes on if the time left affords less than this share of its size.
  static constexpr double kLeastAffordable = 0.7;
  /// A restart multiplies its size by this.
  static constexpr int kGrowth = 4;
  /// It grows to at most 512 tours, and to 4 million nodes in all, which take 16 bytes each.
  static constexpr int largest_population(int nodes) { return std::min(512, 4'000'000 / nodes); }
  /// A new population takes no more members after this share of the time left, once it has so many.
  static constexpr double kShareForFounding = 0.35;
  static constexpr int kFewestMembers = 4;
  /// Crossovers between a migrant and the incumbent.
  static constexpr int kMostRounds = 50;
  /// η halves at this share of the median candidate's reduced length.
  static constexpr double kHeuristicScale = 0.3;
  /// From so many nodes, a first tour is polished before there is a population.
  static constexpr int kNodesToPolish = 50'000;
  /// The same with a device, or in a timed run with many threads.
  static constexpr int kNodesToPolishIfWide = 2000;
  /// Polishing ends when a smaller share of a wave's ants gain.
  static constexpr double kGainersToPolish = 0.05;
  /// A population needs at least so many times as long as that polishing took.
  static constexpr double kTimeToCatchUp = 5;
  /// In a timed run, the least ants in a wave for each host thread.
  static constexpr int kPartsForEachThread = 8;
  /// The trail on an arc that no tour uses, where one that all use has 1.
  static constexpr float kUnusedTrail = 0.05F;
};

/// `mmas`; see papers/ant_systems.hpp.
struct MaxMinTuning {
  /// Trails are reset after so many iterations without gain.
  static constexpr int kPatience = 250;
  /// Every so many iterations, the best tour since the reset lays the trail.
  static constexpr int kBestPeriod = 25;
  /// The same with local search.
  static constexpr int kBestPeriodWithLocalSearch = 5;
  /// p_best: how often converged trails rebuild the best tour, which sets τmin.
  static constexpr double kChanceOfBest = 0.05;
};

/// `acs`; see papers/ant_systems.hpp.
struct AcsTuning {
  /// ξ of the local update τ ← (1 − ξ)·τ + ξ·τ0.
  static constexpr float kLocalEvaporation = 0.1F;
};

}  // namespace atta::tour
