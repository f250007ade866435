#pragma once

#include <vector>

#include "io/network/network_io.hpp"

namespace atta::io {

/// See Model. Without `made`, each site makes what it lacks in the period in which it needs it.
Solution network_solution_from_json(const network::Network& network, const Json& json,
                                    std::vector<std::string>& violations);
Json network_solution_in_tables(SolutionTables& tables);

}  // namespace atta::io
