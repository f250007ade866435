#pragma once

#include "src/islands/world.hpp"

namespace atta::test {

const World& world();

}  // namespace atta::test
