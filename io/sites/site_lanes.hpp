#pragma once

#include "colonies/sites/model/instance.hpp"
#include "io/lanes/lane_source.hpp"

namespace atta::io {

/// Gives an instance that has its places and tariff their lanes and coordinates.
void read_site_lanes(TableInput& input, const Table& sites, const Table& customers,
                     const Ends& ends, sites::Instance& instance);

}  // namespace atta::io
