#pragma once

#include "io/problem_kind.hpp"

namespace atta::io {

ProblemKind tour_kind();

}  // namespace atta::io
