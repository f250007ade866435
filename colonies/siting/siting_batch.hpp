#pragma once

#include <memory>
#include <span>
#include <vector>

#include "colonies/siting/siting.hpp"

namespace atta {

/// The ascents of all members of a batch, in step. They only find multipliers, and prove nothing.
/// See SiteDual for a step.
class BatchAscent {
 public:
  using Table = std::vector<std::vector<double>>;  ///< by member

  struct Step {
    /// By member, the sites that the last step's cuts have led to; none at first.
    std::span<const OpenFlags> open;
    double stride = 0;
    double deflection = 0;
    double news = 1;  ///< the weight of this step in the running mean
  };
  struct Pricing {
    Cut cut;
    double length = 0;
  };

  virtual ~BatchAscent() = default;

  /// Sets the multipliers and their running means. A member without any stands still.
  virtual void begin(const Table& now, const Table& mean) = 0;
  virtual std::vector<Pricing> step(const Step& step) = 0;
  /// Brings those tables up to date.
  virtual void end(Table& now, Table& mean) = 0;
};

/// Sitings of one kind, whose designs are priced and costed many at once. One thread uses it.
class SitingBatch {
 public:
  /// Sites that keep the rules of a member's levels.
  struct Job {
    int member = 0;
    OpenFlags open;
  };

  virtual ~SitingBatch() = default;

  virtual bool takes(int effort) const = 0;
  /// As Siting::cost, but the bound and the cut of an estimate are not proved. A costing depends on
  /// no job of another member.
  virtual std::vector<Costing> cost(std::span<const Job> jobs, int effort, std::uint64_t seed,
                                    const Deadline& deadline) = 0;
  /// Null if it has none.
  virtual BatchAscent* ascent() { return nullptr; }
};

/// How a kind of siting makes batches.
struct BatchMethod {
  /// The members must have this method, and outlive the batch.
  std::unique_ptr<SitingBatch> (*make)(const std::vector<const Siting*>& members, bool on_device,
                                       int threads);
  /// See Problem::DeviceCheck.
  bool (*device_check)();
  /// With fewer situations in all, a study gains nothing by batches.
  int least_situations;
};

}  // namespace atta
