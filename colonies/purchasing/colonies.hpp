#pragma once

// A colony's one elite solution is its whole front; see Front::to_solution.

#include <memory>

#include "colonies/core/colony.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/purchasing/instance.hpp"

namespace atta::purchasing {

/// `colony` and `exact` on a plain market: the exact front at once.
std::unique_ptr<Colony> make_plain_colony(std::shared_ptr<const Market> market,
                                          const Parameters& resolved);

/// `colony` and `exact` otherwise. Given an order's suppliers, knapsacks give all its best plans,
/// so the search is for sets of suppliers. Ants draw them by the trails for a trade-off, and leave
/// trails on those that the best plans use. `exact` goes through all sets, and so does `colony` as
/// a side line where they are few.
std::unique_ptr<Colony> make_supplier_colony(std::shared_ptr<const Market> market,
                                             const Parameters& resolved);

/// `acs`, `paco1` and `paco2` (Delgado-Orta, Cruz-Reyes, Palacios-Espinosa and Ayala-Esquivel).
std::unique_ptr<Colony> make_paper_colony(std::shared_ptr<const Market> market,
                                          const Parameters& resolved);

}  // namespace atta::purchasing
