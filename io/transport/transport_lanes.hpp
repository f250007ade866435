#pragma once

#include <vector>

#include "io/tables/name_index.hpp"
#include "io/transport/transport_io.hpp"

namespace atta::io {

/// The plants, the distributors or the retailers.
struct PlaceTable {
  const Table* table;
  NameIndex names;
  int first_place;
};

/// Gives an instance that has these places its lanes and coordinates.
void read_transport_lanes(TableInput& input, const std::vector<PlaceTable>& tiers,
                          transport::Instance& instance);

}  // namespace atta::io
