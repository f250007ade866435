#include "colonies/maths/resampling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atta {

std::vector<int> resample_by_energy(std::span<const double> energies, double offset) {
  const int count = static_cast<int>(energies.size());
  const double least = std::ranges::min(energies);
  std::vector<double> sums;
  for (const double energy : energies)
    sums.push_back(energy > least ? std::exp(least - energy) : 1);
  std::partial_sum(sums.begin(), sums.end(), sums.begin());

  std::vector<int> parents(count, -1);
  std::vector<int> further;
  for (int place = 0, member = 0; place < count; ++place) {
    while (member + 1 < count && sums[member] * count <= (place + offset) * sums.back()) ++member;
    if (parents[member] >= 0) further.push_back(member);
    parents[member] = member;
  }
  auto next = further.begin();
  for (int& parent : parents) {
    if (parent < 0) parent = *next++;
  }
  return parents;
}

}  // namespace atta
