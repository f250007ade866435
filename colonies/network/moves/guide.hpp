#pragma once

#include "colonies/network/model/valuation.hpp"
#include "colonies/network/moves/appeals.hpp"

namespace atta::network {

/// What a new plan is to lean on.
struct Guide {
  const Valuation& plan;  ///< it may have no values
  const Appeals& appeals;
  bool is_in_need = true;  ///< quick ways to a first plan have failed, so slow ones are worth a try

  bool has_plan() const { return !plan.values.empty(); }
};

}  // namespace atta::network
