#pragma once

#include <atomic>

namespace atta {

/// From now on INT, TERM and USR1 raise the flag instead of ending the process. A second Ctrl-C,
/// a second or more after the first, ends it.
const std::atomic<bool>& catch_stop_signals();

/// USR1 alone, from the start: a scheduler may warn while the input is still being read. A
/// limit on file sizes also becomes an error of the write that passes it.
void catch_warning_signal();

}  // namespace atta
