#pragma once

// In the modelled program, std::chrono::steady_clock shows the time on the modelled hardware. It
// runs like the real one, but is set back where work would have run side by side.

namespace atta::model {

/// Seconds.
double now();
void set_clock(double seconds);

}  // namespace atta::model
