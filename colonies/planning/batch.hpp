#pragma once

#include <functional>
#include <memory>

#include "colonies/planning/situation.hpp"
#include "colonies/planning/team.hpp"
#include "colonies/siting/siting_batch.hpp"

namespace atta::planning {

/// The situations that the team deals to this rank, as one SitingBatch. If one rank of a team has
/// a batch, all have.
class Batch {
 public:
  struct Setup {
    const BatchMethod& method;
    Deal deal;
    int threads = 1;
    bool on_device = false;
    /// If it is set, a device that fails is left for the host, and this is told why.
    std::function<void(const std::string&)> on_leaving_device;
  };

  /// The situations must outlive this.
  Batch(const std::vector<Situation>& situations, Setup setup);

  bool takes(int effort) const { return members_->takes(effort); }
  /// For requests of one effort, in this rank's situations. See Situation::cost.
  std::vector<Costing> cost(std::span<const Request* const> requests, std::uint64_t seed,
                            const Deadline& deadline);
  /// Its members are those situations, in their order.
  BatchAscent* ascent() { return members_->ascent(); }

 private:
  void make_members();
  void guard(const std::function<void()>& work);

  const std::vector<Situation>& situations_;
  Setup setup_;
  std::unique_ptr<SitingBatch> members_;
};

}  // namespace atta::planning
