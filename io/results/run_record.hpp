#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "colonies/core/bound.hpp"
#include "colonies/core/problem.hpp"
#include "colonies/core/stop_rules.hpp"

namespace atta::io {

struct TraceRow {
  std::int64_t iteration = 0;
  double seconds = 0;
  double iteration_best = kInfinity;
  double best = kInfinity;
  double trail_entropy = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& iteration& seconds& iteration_best& best& trail_entropy;
  }
};

/// One message from another colony, and what it did to the receiver.
struct Migration {
  int sender = 0;
  int receiver = 0;
  std::int64_t sent_iteration = 0;
  std::int64_t iteration = 0;
  double seconds = 0;
  std::int64_t bytes = 0;
  double migrant_cost = kInfinity;  ///< infinite if it carried no solution
  bool accepted = false;
  bool blended = false;
  double best_before = kInfinity;
  double best_after = kInfinity;
  double entropy_before = 0;
  double entropy_after = 0;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& sender& receiver& sent_iteration& iteration& seconds& bytes& migrant_cost& accepted&
        blended& best_before& best_after& entropy_before& entropy_after;
  }
};

std::string to_string(StopReason reason);

/// All that one colony did.
struct ColonyRecord {
  int rank = 0;
  std::string host;
  std::string instruction_set;
  std::string device;  ///< empty on the CPU
  int threads = 1;
  StopReason stop = StopReason::kPeer;
  Bound bound;
  std::vector<Solution> solutions;  ///< best first
  std::int64_t iterations = 0;
  std::int64_t ants_built = 0;
  std::int64_t iteration_of_best = 0;
  double seconds_to_best = 0;
  double setup_seconds = 0;
  double seconds = 0;
  std::vector<TraceRow> trace;
  std::vector<Migration> migrations;  ///< thinned once there are many
  std::int64_t messages = 0;          ///< taken in, whether or not they are listed
  /// How far its own iterations lowered the cost after the first feasible solution.
  double gain = 0;
  double device_gain = 0;  ///< the part of that which was made on a GPU

  double best_cost() const { return solutions.empty() ? kInfinity : solutions.front().cost; }
  /// Without the long parts: no trace, no migrations, and of the solutions only the best one's
  /// cost.
  ColonyRecord brief() const;
  /// Lists the first few thousand messages. From then on the list is an ever sparser sample, with
  /// every message that improved the best cost.
  void log(const Migration& migration);

  static constexpr unsigned kArchiveVersion = 2;
  template <class Archive>
  void serialize(Archive& archive, unsigned version) {
    archive& rank& host& instruction_set& device& threads& stop& bound& solutions& iterations&
        ants_built& iteration_of_best& seconds_to_best& setup_seconds& seconds& trace& migrations;
    if (version > 0) archive& gain& device_gain;
    if (version > 1) {
      archive& messages;
    } else {
      messages = std::ssize(migrations);
    }
  }
};

/// The records of a run's colonies, of which only one need be in memory at a time.
struct RunRecords {
  std::vector<ColonyRecord> briefs;  ///< by rank
  std::function<ColonyRecord(int rank)> whole;

  /// The record must outlive this.
  static RunRecords of(const ColonyRecord& only) {
    return {{only.brief()}, [&only](int /*rank*/) { return only; }};
  }
};

/// What the colonies of a run found together.
struct RunSummary {
  std::string status;  ///< optimal, feasible, infeasible or unknown
  StopReason stop = StopReason::kPeer;
  Bound bound;
  std::vector<Solution> solutions;  ///< best first
  std::int64_t iterations = 0;      ///< of the colony that ran most
  std::int64_t ants_built = 0;
  double seconds = 0;
  double seconds_to_best = 0;
  std::string backend;  ///< cpu, cuda or mixed
  /// Of all colonies' gain; nothing if there was no gain or no device.
  std::optional<double> device_share;
  int ranks = 1;
  int keep = 1;  ///< how many solutions were asked for

  double cost() const { return solutions.empty() ? kInfinity : solutions.front().cost; }
};

/// Among solutions of equal cost, that found in the earliest iteration leads, so the summary does
/// not depend on timing.
RunSummary summarise(const Problem& problem, const RunRecords& records, int keep);

/// (cost − bound) / |cost|, if that is a number.
std::optional<double> relative_gap(double cost, double bound);

}  // namespace atta::io
