#pragma once

// For portable code that would otherwise make a huge kernel. The host's compiler chooses for
// itself.
#ifdef __CUDA_ARCH__
#define ATTA_NO_UNROLLING _Pragma("unroll 1")
#define ATTA_OUT_OF_LINE __noinline__
#else
#define ATTA_NO_UNROLLING
#define ATTA_OUT_OF_LINE
#endif
