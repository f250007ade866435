#pragma once

#include <optional>

#include "colonies/lp/linear_model.hpp"
#include "colonies/purchasing/model/instance.hpp"

namespace atta::purchasing {

/// That of the recommended plan, or of the largest share within a total spend.
lp::LinearModel formulate(const Market& market, std::optional<double> most_spend);

}  // namespace atta::purchasing
