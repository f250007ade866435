#pragma once

#include "io/lanes/matrix.hpp"

namespace atta::io {

/// A distance of 0 says that two places are one, or is somebody's mark for "no road". Doubts a
/// matrix in which places that its zeros make one are at clearly different distances from another.
void doubt_zeros(const Matrix& distances, const Ends& ends, Faults& faults);

}  // namespace atta::io
