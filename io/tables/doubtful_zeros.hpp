#pragma once

#include "io/tables/matrix.hpp"

namespace atta::io {

/// A distance of 0 says that two places are one, or is somebody's mark for "no road". Refuses a
/// matrix in which places that its zeros make one are at clearly different distances from another.
void refuse_doubtful_zeros(const Matrix& distances, const NameIndex& senders,
                           const NameIndex& receivers);

}  // namespace atta::io
