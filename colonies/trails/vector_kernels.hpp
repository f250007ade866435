#pragma once

// The ants' inner loops, compiled for AVX-512, AVX2 and any CPU and chosen at run time.
// Sums follow one fixed order, so every instruction set gives the same bits.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "colonies/trails/choice_rules.hpp"
#include "colonies/trails/choice_table.hpp"
#include "colonies/trails/open_set.hpp"

namespace atta {

/// The next decisions of a few ants. They are quickest when there are kMost.
struct Decisions {
  static constexpr int kMost = 16;
  template <class T>
  using Each = std::array<T, kMost>;

  int count = 0;
  const OpenSet* open = nullptr;  ///< the first of `count`, each reset to the table's columns
  Each<std::int32_t> rows{};
  Each<std::uint32_t> draws{};   ///< random bits
  Each<std::int32_t> targets{};  ///< the answers
  Each<std::int32_t> cells{};    ///< in the table, of the answers that there are
};

/// Picks an open target for each decision, or −1 if single precision cannot settle it. No answer
/// depends on the other decisions.
void select_targets(Selection rule, const ChoiceTable& table, const float* weights,
                    Decisions& decisions);

/// Of "avx512", "avx2" and "portable", those that this CPU runs, best first.
std::vector<std::string> instruction_sets();
std::string instruction_set_in_use();
/// Switches to one of `instruction_sets()`; throws InputError for another. Not thread-safe.
void use_instruction_set(const std::string& name);

}  // namespace atta
