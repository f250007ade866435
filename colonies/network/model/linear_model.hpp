#pragma once

#include "colonies/lp/linear_model.hpp"
#include "colonies/network/model/program.hpp"

namespace atta::network {

/// The whole program, with names. Its columns and first rows are the program's.
lp::LinearModel linear_model_of(const Network& network, const Program& program);

}  // namespace atta::network
