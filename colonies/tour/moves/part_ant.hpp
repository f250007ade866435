#pragma once

#include "colonies/tour/moves/part_tour.hpp"

namespace atta::tour {

/// What an ant brings back. The arrays are filled only if it gained.
struct PartResult {
  Length gain;
  int size;
  int nodes[Part::kMostNodes];  ///< of the whole, in the order that it found them in
  int order[Part::kMostNodes];  ///< the new one, as indices into `nodes`
};

/// The memory that an ant works in.
struct PartDesk {
  Part part;
  PartTour tour;
};

/// Ants that are sent together. They take the tours in turn, and spread evenly along each.
struct PartWave {
  int ants = 0;
  int tours = 1;
  int kicks = 0;
  bool local_search = true;
  StreamKey first_stream;

  ATTA_PORTABLE constexpr int tour_of(int ant) const { return ant % tours; }
};

/// Iterated local search on one part of a tour, after POPMUSIC (Taillard and Voß 2002). The ant
/// cuts a Part and improves it by k-opt. Then, again and again, it kicks it by double bridges that
/// follow the trails, repairs it, and keeps the result unless it is longer.
struct PartAnt {
  WholeView whole;
  PartWave wave;

  /// The tour needs PartTuning::kFewestNodes.
  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int ant, const int* order, const int* position, PartDesk& desk,
                          PartResult& result, const Stop& must_stop) const {
    Random random(wave.first_stream.after(ant));
    Part& part = desk.part;
    PartTour& tour = desk.tour;
    const std::int64_t n = whole.metric.size;
    const int on_this_tour = (wave.ants - wave.tour_of(ant) - 1) / wave.tours + 1;
    const std::int64_t place = (ant / wave.tours * n + random.below(n)) / on_this_tour;
    part.cut<Warp>(whole, order, position, order[place]);
    tour.reset<Warp>(part.size(), wave.local_search);
    Length gain = 0;
    for (int round = 0; round <= wave.kicks && !must_stop(); ++round) {
      Length change = round > 0 ? kick<Warp>(part, tour, random) : 0;
      if (wave.local_search) change += tour.repair<Warp>(part);
      change < 0 ? tour.revert<Warp>() : tour.keep<Warp>();
      gain += change < 0 ? 0 : change;
    }
    Warp::once([&] {
      result.gain = gain;
      result.size = part.size();
    });
    Warp::each(gain > 0 ? part.size() : 0, [&](int index) {
      result.nodes[index] = part.node(index);
      result.order[index] = tour.at(index);
    });
  }

 private:
  template <class Warp>
  ATTA_PORTABLE static Length kick(const Part& part, PartTour& tour, Random& random) {
    const auto draw = [&](int from, int barred, int also_barred) {
      return part.draw(from, barred, also_barred, random.bits());
    };
    Length gain = 0;
    KOptMove bridge;
    int node = random.below(part.size());
    for (int bridges = 1 + random.below(FocusedAntTuning::kMostBridges);
         bridges > 0 && find_double_bridge(part, tour, node, draw, random, bridge); --bridges) {
      gain += tour.try_move<Warp>(bridge);
      node = bridge.ends[random.below(2 * bridge.cuts)];
    }
    return gain;
  }
};

/// A wave on a GPU, where each array has a row for each tour or ant.
struct WalkParts {
  PartAnt ant;
  const int* orders;
  const int* positions;
  PartDesk* desks;
  PartResult* results;

  template <class Warp, class Stop>
  ATTA_PORTABLE void walk(int index, const Stop& must_stop) const {
    const std::size_t row =
        static_cast<std::size_t>(ant.wave.tour_of(index)) * ant.whole.metric.size;
    ant.walk<Warp>(index, orders + row, positions + row, desks[index], results[index], must_stop);
  }
};

}  // namespace atta::tour
