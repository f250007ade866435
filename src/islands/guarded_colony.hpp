#pragma once

#include <functional>
#include <memory>

#include "colonies/core/problem.hpp"

namespace atta {

/// A colony that outlives its device. At a gpu::Fault, whether in its set-up or later, `on_fault`
/// is told why, and a colony on the host takes over with the solutions found so far.
std::unique_ptr<Colony> make_guarded_colony(const Problem& problem, const Parameters& parameters,
                                            const Deadline& deadline,
                                            std::function<void(const std::string&)> on_fault);

}  // namespace atta
