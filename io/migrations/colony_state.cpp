#include "io/migrations/colony_state.hpp"

#include "colonies/core/archive.hpp"
#include "io/migrations/slot_states.hpp"

namespace atta::io {
namespace {

constexpr std::string_view kColonyMark = "colony\n";

}  // namespace

std::string write_colony(const SavedColony& saved) {
  return std::string(kColonyMark) + to_bytes(saved);
}

SavedColony read_colony(std::string_view state, const Problem& problem,
                        const Parameters& parameters, std::int64_t iterations) {
  SavedColony saved;
  if (state.starts_with(kColonyMark)) {
    from_bytes(state.substr(kColonyMark.size()), saved);
  } else {
    saved = migrations::read_slot_state(state, problem, parameters);
    saved.iterations = iterations;
  }
  return saved;
}

}  // namespace atta::io
