#pragma once

#include "colonies/core/random.hpp"
#include "colonies/transport/moves/basis.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

/// A stretch of an annealing run, in blocks of AnnealingTuning::kStepsAtOneTemperature trials.
struct AnnealingStage {
  int blocks = 0;
  float first_temperature = 0;  ///< in the ground's units
  float cooling = 1;            ///< its factor after each block
};

/// The costs of a chain, by adding up its changes. Single precision makes them drift a little, so
/// the host costs each plan anew before it keeps one.
struct ChainCosts {
  double present;
  double best;  ///< that it passed in the last stage, if that was below the record; else the record
};

/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983). A pivot that changes the cost by Δ,
/// fixed charges included, is made with chance min(1, exp(−Δ/T)). A warp's lanes try the next 32
/// pivots and make the first that is accepted, which is the very chain that one thread runs.
struct AnnealingAnt {
  const PivotArc* arcs;
  const int* draws;  ///< of `arcs`, to choose from evenly
  int draw_count;
  float unit;  ///< of temperature
  AnnealingStage stage;

  /// Changes the basis. If it passes plans below `costs.best`, it leaves the cheapest in `best`.
  template <class Warp, class Node, class Stop>
  ATTA_PORTABLE ChainCosts walk(const BasisOf<Node>& basis, const Basis& best, ChainCosts costs,
                                const StreamKey& stream, const Stop& must_stop) const {
    constexpr int kSteps = AnnealingTuning::kStepsAtOneTemperature;
    Random random(stream);
    float temperature = unit * stage.first_temperature;
    bool at_best = costs.present < costs.best;
    if (at_best) costs.best = costs.present;
    for (int block = 0; block < stage.blocks && !must_stop(); ++block) {
      const std::uint64_t key = random.key();
      Pivot pivot{};
      for (int step = 0;; ++step) {
        step += Warp::first(kSteps - step, pivot, [&](int later, Pivot& tried) {
          return accepts(basis, key, step + later, temperature, tried);
        });
        if (step == kSteps) break;
        if (at_best && pivot.change > 0) {
          basis.template copy_to<Warp>(best);
          at_best = false;
        }
        Warp::once([&] { basis.apply(arcs[pivot.entering], pivot); });
        costs.present += pivot.change;
        if (costs.present >= costs.best) continue;
        costs.best = costs.present;
        at_best = true;
      }
      temperature *= stage.cooling;
    }
    if (at_best) basis.template copy_to<Warp>(best);
    return costs;
  }

 private:
  template <class Node>
  ATTA_PORTABLE constexpr bool accepts(const BasisOf<Node>& basis, std::uint64_t key, int step,
                                       float temperature, Pivot& pivot) const {
    const int entering = draws[bits_below(keyed_bits(key, step), draw_count)];
    if (basis.contains(arcs[entering])) return false;
    pivot = basis.evaluate(arcs[entering]);
    pivot.entering = entering;
    // Pivots that move nothing only rearrange the tree; a few of them are enough.
    if (pivot.amount == 0) return step % AnnealingTuning::kDegeneratePeriod == 0;
    return pivot.change <= temperature * exponential_draw(keyed_bits(~key, step));
  }
};

}  // namespace atta::transport
