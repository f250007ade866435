#pragma once

#include <gtest/gtest.h>

#include "colonies/trails/mirrored_trails.hpp"

namespace atta::test {

/// Some trails stronger than others, on both back ends.
inline void lay_some(MirroredTrails& trails, TrailStore& device) {
  trails.mirror_to(device);
  std::vector<std::int32_t> users(trails.table().cells());
  for (std::size_t cell = 0; cell < users.size(); ++cell) users[cell] = static_cast<int>(cell % 3);
  trails.follow(users, 2, 0.5, 0.1F);
  EXPECT_TRUE(device.read().shares() == trails.read().shares());
}

}  // namespace atta::test
