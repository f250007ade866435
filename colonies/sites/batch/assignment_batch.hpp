#pragma once

#include <functional>

#include "colonies/sites/model/network.hpp"
#include "colonies/siting/siting_batch.hpp"

namespace atta::sites {

/// What a batch has found for a design. Neither part is checked yet.
struct Draft {
  Assignment places;  ///< among the open sites; empty if it found no plan
  std::vector<double> multipliers;
};

/// A location network of a batch.
struct BatchMember {
  const Network* network;
  /// Any thread may call it, for a quick costing that uses the draft if that is sound.
  std::function<Costing(const OpenFlags& open, const Draft& draft, std::uint64_t seed,
                        const Deadline&)>
      certify;
};

/// Works with each site's knapsack in fractions, and without least loads. Plans are drafted on a
/// device alone, since a host's own dive is as quick.
std::unique_ptr<SitingBatch> make_assignment_batch(std::vector<BatchMember> members, bool on_device,
                                                   int threads);

/// See Problem::DeviceCheck.
bool check_assignment_batch();

}  // namespace atta::sites
