#pragma once

#include <atomic>

namespace atta {

/// From now on INT, TERM and USR1 raise the flag instead of ending the process. A second Ctrl-C,
/// a second or more after the first, ends it.
const std::atomic<bool>& catch_stop_signals();

}  // namespace atta
