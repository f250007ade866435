#include "colonies/core/footprint.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"

namespace atta {

Parameters within_memory(Parameters resolved, const Parameters& defaults,
                         const Footprint& footprint) {
  constexpr double kGibibyte = 1 << 30;
  constexpr double kMostGibibytes = 8;
  const auto check = [&](const char* option, int wanted, int usual, double bytes) {
    if ((wanted - usual) * bytes <= kMostGibibytes * kGibibyte) return;
    throw InputError(fmt::format(
        "{} {} would need about {:.3g} GiB on this instance, and may take {:g}; give at most {}",
        option, wanted, wanted * bytes / kGibibyte, kMostGibibytes,
        usual + static_cast<int>(kMostGibibytes * kGibibyte / bytes)));
  };
  check("--ants", resolved.ants.value_or(0), defaults.ants.value_or(0), footprint.ant);
  check("--population", resolved.population.value_or(0), defaults.population.value_or(0),
        footprint.member);
  check("--keep", resolved.keep, defaults.keep, footprint.kept);
  return resolved;
}

}  // namespace atta
