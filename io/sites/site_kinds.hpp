#pragma once

#include "io/problem_kind.hpp"

namespace atta::io {

ProblemKind location_kind();
ProblemKind inventory_kind();

}  // namespace atta::io
