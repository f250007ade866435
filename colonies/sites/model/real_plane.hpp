#pragma once

#include <array>

#include "colonies/sites/model/envelope.hpp"
#include "colonies/sites/model/stock_geometry.hpp"

namespace atta::sites {

/// The loads of a cone between two lines. Each has its corner on the low ray first.
struct Band {
  Cone cone;
  std::array<Load, 2> inner;
  std::array<Load, 2> outer;
};

/// Sets the facet's costs to a plane that lies below the site's real cost for every load of the
/// band that fits.
void fit_real_plane(const Site& site, const Band& band, Facet& facet);

}  // namespace atta::sites
