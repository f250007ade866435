#pragma once

// Marks code that both the CPU and the GPU run, so that each formula is written once. `constexpr`
// functions need no mark.
#ifdef __CUDACC__
#define ATTA_PORTABLE __host__ __device__
#else
#define ATTA_PORTABLE
#endif
