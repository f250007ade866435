#pragma once

#include <functional>

namespace atta::model {

/// Calls `work`, whose one `parallel_for` stands for a launch with a warp for each task. The clock
/// is then as before, and the device is busy for as long as the warps would take.
void run_as_kernel(const std::function<void()>& work);

/// When the device ends its last launch.
double device_free_at();

}  // namespace atta::model
