#pragma once

#include <string>

#include "io/results/data_table.hpp"

namespace atta {

std::string version();

/// How this program was built.
io::Attributes build_facts();
/// The machine and the job that it runs in, and the time.
io::Attributes host_facts();

}  // namespace atta
