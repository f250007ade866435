#pragma once

#include <functional>

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/siting/siting_batch.hpp"

namespace atta::network {

/// Estimates the designs of each member as the ants of one AntBatch, and gives no cuts. Any thread
/// may ask a member for its preprocessing.
std::unique_ptr<SitingBatch> make_design_batch(
    std::vector<std::function<const Preprocessing&()>> members, bool on_device, int threads);

}  // namespace atta::network
