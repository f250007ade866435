// This suite compares the back ends. It is linked once with the emulator and once with CUDA.

#include <gmock/gmock.h>

#include <iostream>

#include "colonies/core/error.hpp"
#include "colonies/gpu/device.hpp"

int main(int argc, char** argv) {
  constexpr int kSkipped = 77;
  testing::InitGoogleMock(&argc, argv);
  try {
    atta::gpu::use_device(atta::gpu::visible_devices().front());
  } catch (const atta::InputError& error) {
    std::cout << "Skipped: " << error.what() << '\n';
    return kSkipped;
  }
  return RUN_ALL_TESTS();
}
