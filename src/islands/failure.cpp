#include "src/islands/failure.hpp"

#include <new>

#include "colonies/core/error.hpp"

namespace atta {

std::optional<Failure> Failure::of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const InputError& error) {
    return Failure{kBadInput, error.what()};
  } catch (const std::bad_alloc&) {
    return Failure{kInternalError,
                   "out of memory; ask the job for more, or lower the ranks on a node, --threads, "
                   "--ants or --population"};
  } catch (const std::exception& error) {
    return Failure{kInternalError, std::string("internal error: ") + error.what()};
  }
}

bool Failure::note(std::optional<Failure>& first, const std::function<void()>& work) {
  const auto failure = of(work);
  if (!first) first = failure;
  return failure.has_value();
}

}  // namespace atta
