#pragma once

// Marks code that both the CPU and the GPU run, so that each formula is written once. `constexpr`
// functions need the mark too: nvcc's relaxed rule for them can drop a call in silence.
#ifdef __CUDACC__
#define ATTA_PORTABLE __host__ __device__
#else
#define ATTA_PORTABLE
#endif

/// The standard library's functions of these names are for the host alone.
namespace atta::portable {

template <class T>
ATTA_PORTABLE constexpr T min(T a, T b) {
  return b < a ? b : a;
}

template <class T>
ATTA_PORTABLE constexpr T max(T a, T b) {
  return a < b ? b : a;
}

template <class T>
ATTA_PORTABLE constexpr T clamp(T value, T low, T high) {
  return min(max(value, low), high);
}

template <class To, class From>
ATTA_PORTABLE constexpr To bit_cast(const From& from) {
  return __builtin_bit_cast(To, from);
}

}  // namespace atta::portable
