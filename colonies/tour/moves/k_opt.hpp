#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "colonies/tour/bounds/preprocessing.hpp"
#include "colonies/tour/moves/reversal_costs.hpp"

namespace atta::tour {

/// Local search of a whole tour by the moves of KOptFinder. One object serves one thread.
class KOpt {
 public:
  /// The preprocessing must outlive this.
  explicit KOpt(const Preprocessing& preprocessing);

  /// Searches from every node, and again around each change, until nothing improves or the
  /// deadline passes.
  void optimise(Tour& tour, const Deadline& deadline);

  /// Marks the nodes of a change for `repair`.
  void wake(const KOptMove& move);
  /// Searches from the marked nodes only, and records its changes.
  void repair(Tour& tour, UndoLog& undo_log);

 private:
  void wake(int node);
  bool find_move(const Tour& tour, int node);
  void improve_next(Tour& tour, UndoLog& undo_log);

  const Preprocessing* preprocessing_;
  KOptMove move_;
  std::vector<int> queue_;
  std::size_t queue_front_ = 0;
  std::vector<std::uint8_t> queued_;
  UndoLog discarded_;
  std::optional<ReversalCosts> reversals_;  ///< for nearly symmetric costs
};

}  // namespace atta::tour
