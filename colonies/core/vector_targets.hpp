#pragma once

// The instruction sets that Highway compiles the kernels for. Include this before Highway. The bit
// above HWY_NEON is NEON without AES, which has a name only from Highway 1.0.4. SVE is left out,
// since the kernels need the length of a vector at compile time.
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | (HWY_NEON << 1) | HWY_EMU128 | HWY_SCALAR))

// Also those below the compiler's baseline, so that there is always the portable one to compare
// with.
#define HWY_COMPILE_ALL_ATTAINABLE
