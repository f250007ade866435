#pragma once

// The library's public header. docs/library.md says what of it stays as it is.

#include "colonies/core/error.hpp"
#include "colonies/core/search.hpp"
#include "colonies/network/problem.hpp"
#include "colonies/purchasing/problem.hpp"
#include "colonies/sites/problem.hpp"
#include "colonies/tour/problem.hpp"
#include "colonies/transport/problem.hpp"
#include "io/input.hpp"
