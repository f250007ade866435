// Tests that every rank of an mpirun runs together. They use EXPECT only: a rank that left a test
// early would leave the others waiting.

#include <gmock/gmock.h>

#include "tests/islands/ranks/world.hpp"

const atta::World& atta::test::world() {
  static const World instance;
  return instance;
}

int main(int argc, char** argv) {
  GTEST_FLAG_SET(brief, !atta::test::world().is_root());
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
