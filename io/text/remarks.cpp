#include "io/text/remarks.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"

namespace atta::io {

void refuse_if_strict(bool strict, const Warnings& warnings) {
  if (!strict || warnings.empty()) return;
  throw InputError(fmt::format(
      "--strict refuses {}: {}",
      warnings.size() == 1 ? "the warning" : fmt::format("{} warnings; the first", warnings.size()),
      warnings.front()));
}

}  // namespace atta::io
