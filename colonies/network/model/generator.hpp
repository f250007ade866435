#pragma once

#include <cstdint>

#include "colonies/network/model/instance.hpp"

namespace atta::network {

struct Shape {
  int depots = 10;
  int customers = 100;
  int products = 4;
  int periods = 4;
  Sourcing sourcing = Sourcing::kSplit;
  bool has_service = false;
  bool has_trucks = false;
  bool has_recipes = false;
};

/// Plants that each make some of the products, candidate depots, and customers in towns, with a
/// peak season that the plants can meet only with stock.
Instance generate(const Shape& shape, std::uint64_t seed);

}  // namespace atta::network
