#pragma once

// The ants' inner loops, compiled for AVX-512, AVX2 and any CPU and chosen at run time.
// Sums follow one fixed order, so every instruction set gives the same bits.

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "colonies/core/choice_rules.hpp"
#include "colonies/core/choice_table.hpp"
#include "colonies/core/open_bits.hpp"

namespace atta {

/// One ant's next decision.
struct Decision {
  const std::int8_t* open = nullptr;  ///< OpenSet::flags()
  int row = 0;
  std::uint32_t draw = 0;  ///< random bits
  int target = -1;         ///< the answer
  int cell = -1;           ///< the answer's in the table, if there is one
  /// The same as `open`, and quicker on some CPUs. Either all decisions of a call have it or none.
  const OpenBits* open_bits = nullptr;
};

inline constexpr int kDecisionsAtOnce = 8;

/// Picks an open target for each decision, or −1 if single precision cannot settle it. Takes up to
/// kDecisionsAtOnce, and is quickest with that many. No answer depends on the other decisions.
void select_targets(Selection rule, const ChoiceTable& table, const float* weights,
                    std::span<Decision> decisions);

/// Of "avx512", "avx2" and "portable", those that this CPU runs, best first.
std::vector<std::string> instruction_sets();
std::string instruction_set_in_use();
/// Switches to one of `instruction_sets()`; throws InputError for another. Not thread-safe.
void use_instruction_set(const std::string& name);

}  // namespace atta
