#pragma once

#include <string>
#include <utility>
#include <vector>

#include "io/results/state_folder.hpp"
#include "src/islands/world.hpp"

namespace atta {

/// What one rank takes from a checkpoint.
struct Resumption {
  std::string own;  ///< its state; empty at a fresh start, and for a rank that is new
  /// By their ranks then, the frames of those that it learns from. They are the ranks that are
  /// gone, or for a new rank one that has stayed.
  std::vector<std::pair<int, std::string>> others;
  bool is_regrouped = false;  ///< the number of ranks has changed

  /// Reads its own state from the folder, and checks the others'. Throws InputError.
  void fetch(const io::StateFolder& folder);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& own& others& is_regrouped;
  }
};

/// Collective. Deals the root's frames, one for each rank that wrote them, to the present ranks.
Resumption deal_frames(const World& world, std::vector<std::string> frames);

}  // namespace atta
