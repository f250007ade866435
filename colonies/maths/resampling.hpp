#pragma once

#include <span>
#include <vector>

namespace atta {

/// Systematic resampling (Kitagawa 1996): each member gets a share of the places in proportion to
/// exp(−energy), rounded up or down. `offset` is uniform on [0, 1). Returns each place's parent; a
/// member that gets any place keeps its own.
std::vector<int> resample_by_energy(std::span<const double> energies, double offset);

}  // namespace atta
