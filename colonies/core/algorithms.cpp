#include "colonies/core/algorithms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/core/error.hpp"

namespace atta {

Parameters with_defaults(Parameters given, const Parameters& defaults) {
  const auto settle = [&](auto... fields) {
    ((given.*fields = given.*fields && defaults.*fields ? given.*fields : defaults.*fields), ...);
  };
  settle(&Parameters::ants, &Parameters::alpha, &Parameters::beta, &Parameters::persistence,
         &Parameters::q0, &Parameters::candidates, &Parameters::population, &Parameters::scouts,
         &Parameters::selection, &Parameters::local_search);
  if (!given.on_device()) given.scouts.reset();
  return given;
}

void refuse_algorithm(const std::string& name, const std::string& problem,
                      const std::vector<std::string>& known) {
  throw InputError(fmt::format("the {} problem has no algorithm '{}'; the choices are {}", problem,
                               name, fmt::join(known, ", ")));
}

}  // namespace atta
