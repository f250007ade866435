#pragma once

#include <memory>
#include "colonies/network/batch/pricer.hpp"

namespace atta::network {

/// Its batches have 32 ants for each of so many `scouts`. All steps of their ascents stay on the
/// device, and the host only hears now and then which are done.
std::unique_ptr<Pricer> make_device_pricer(int scouts);

/// Whether the device prices a small batch as the host does.
bool check_pricer();

}  // namespace atta::network
