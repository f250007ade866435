#pragma once

#include <cmath>

#include "colonies/core/portable.hpp"

namespace atta::network {

/// What DualSteps needs of a plain number. Shares need no more than single precision.
template <class Number>
struct ScalarArithmetic {
  using Real = Number;

  ATTA_PORTABLE static Real all(float value) { return value; }
  ATTA_PORTABLE static Real mul_add(Real a, Real b, Real c) {
#ifdef __CUDA_ARCH__
    return fma(a, b, c);
#else
    return a * b + c;
#endif
  }
  ATTA_PORTABLE static Real min(Real a, Real b) { return portable::min(a, b); }
  ATTA_PORTABLE static Real exp(Real x) { return x == 0 ? 1 : expf(static_cast<float>(x)); }
  ATTA_PORTABLE static Real log(Real x) { return logf(static_cast<float>(x)); }
  ATTA_PORTABLE static bool any_below(Real a, Real b) { return a < b; }
  ATTA_PORTABLE static Real if_below(Real a, Real b, Real yes, Real no) { return a < b ? yes : no; }
};

}  // namespace atta::network
