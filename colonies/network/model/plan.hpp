#pragma once

#include <span>
#include <vector>

#include "colonies/siting/site_rules.hpp"

namespace atta::network {

/// So much of a product leaves on a lane in a period.
struct Flow {
  int lane = 0;
  int product = 0;
  int period = 0;
  double quantity = 0;
};

/// So much of a product is made or bought at a site in a period.
struct Batch {
  int site = 0;
  int product = 0;
  int period = 0;
  double quantity = 0;
};

/// The decisions for a network. Its stock, set-ups, trucks and unmet demand follow from them.
struct Plan {
  std::vector<int> open;
  std::vector<Flow> flows;
  std::vector<Batch> made;
};

/// A Solution's choices: each list's length and its sorted records, with a quantity as two numbers.
/// Records for the same thing are added up, and empty ones dropped.
std::vector<std::int32_t> encode(Plan plan);
/// Of choices that end early, what there is.
Plan decode(std::span<const std::int32_t> choices);

}  // namespace atta::network
