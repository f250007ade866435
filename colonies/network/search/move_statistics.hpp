#pragma once

#include <vector>

#include "colonies/core/random.hpp"

namespace atta::network {

/// Learns how large each kind of move should be, and which kinds pay (Ropke and Pisinger 2006).
class MoveStatistics {
 public:
  /// Each kind has so many things to free; one with none is never drawn.
  explicit MoveStatistics(const std::vector<int>& extents);

  /// −1 if there is no kind. The favourite gets several times the time that its gains have earned.
  int draw(int favourite, Random& random) const;
  int draw_size(int kind, Random& random) const;
  int extent(int kind) const { return kinds_[kind].extent; }
  /// What its moves have gained lately.
  double usual_gain(int kind) const { return kinds_[kind].gain; }
  /// Counts the moves of a kind.
  int next_turn(int kind) { return kinds_[kind].turns++; }
  int turns(int kind) const { return kinds_[kind].turns; }
  /// A move that was finished within its limits makes the next larger, and any other smaller.
  void note(int kind, double gain, double work, bool is_finished);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& kinds_;
  }

 private:
  struct Kind {
    int extent = 0;
    double size = 1;
    int turns = 0;    ///< begun
    int moves = 0;    ///< ended
    double gain = 0;  ///< these two fade
    double work = 0;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& extent& size& turns& moves& gain& work;
    }
  };

  std::vector<Kind> kinds_;
};

}  // namespace atta::network
