#pragma once

#include "colonies/tour/model/instance.hpp"
#include "colonies/tour/model/rules.hpp"
#include "io/tables/table.hpp"

namespace atta::io {

/// The largest 32-bit integer, which many programs write for an arc that must not be used.
inline constexpr double kForbiddenMarker = Notation::kUsualMark;

struct TourInput {
  tour::Instance instance;
  tour::Rules rules;
  std::optional<Geometry> places;  ///< for maps, where the costs do not come from coordinates
};

}  // namespace atta::io
