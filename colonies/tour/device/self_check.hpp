#pragma once

namespace atta::tour {

// Each is a Problem::DeviceCheck. Those by formula are for lengths that are not read from a matrix.

/// The ants of the Ant Systems build the host's tours, and local search shortens them.
bool check_ants();
bool check_ants_by_formula();
/// A PartAnt changes a tour as on the host.
bool check_parts();
bool check_parts_by_formula();

}  // namespace atta::tour
