// The vector code of the relaxation. It uses fused multiply-add where the CPU has it.
#pragma once

#include <span>
#include "colonies/network/bounds/core_view.hpp"

namespace atta::network {

/// With as many of `other`.
double dot(std::span<const double> own, const double* other);

/// For one ant: sets the prices of the tiles' rows, and passes their uses on to the dispatches.
void price_tiles(const CoreView& core, double* prices);
void trace_tiles(const CoreView& core, double* uses);

/// For one ant: turns costs in temperatures into the shares in which they are taken, and gives
/// each one's soft minimum with 0. Both arrays need room for kMostLanes more.
void choose_softly(float* costs, float* minima, int count);
inline constexpr int kMostLanes = 16;

/// An arc of a divisible bundle. The arrays are by cell, and `count` is a multiple of kMostLanes.
struct NeedVectors {
  int count;
  const float* shares;  ///< see NeedTable
  const float* scales;
  const float* multipliers;
  const float* prices;  ///< of the site's dispatches
  float lane_cost;      ///< of the whole order
  float heat;
};

/// The sum of each need's soft minimum of 0 and its cost beyond its multiplier.
double price_needs(const NeedVectors& needs);
/// From a site that is so far open: adds each need's share of the order's weight to `served`, and
/// its quantity to `sent`, as far as it is taken. Returns the sum of the first.
double trace_needs(const NeedVectors& needs, float openness, float* served, float* sent);

/// How many ants this CPU prices at once.
int ants_in_a_vector();

/// The arrays of that many ants. Each has the ant as its last index, and is aligned for vectors.
struct AntVectors {
  const float* openness;  ///< by site, 0 or 1
  float* prices;          ///< by row, with the multipliers set
  float* uses;            ///< by row, all 0 before
  float* shares;          ///< by arc
};

/// Evaluates the smoothed dual of a core without contested orders. `values` gets each ant's, but
/// for the multipliers times their rows' limits.
void evaluate_ants(const CoreView& core, const AntVectors& ants, double* values);

}  // namespace atta::network
