#pragma once

#include "colonies/tour/model/instance.hpp"
#include "colonies/tour/model/rules.hpp"

namespace atta::io {

/// The largest 32-bit integer, which many programs write for an arc that must not be used.
inline constexpr double kForbiddenMarker = 2147483647;

struct TourInput {
  tour::Instance instance;
  tour::Rules rules;
  std::optional<Geometry> places;  ///< for maps, where the costs do not come from coordinates
};

}  // namespace atta::io
