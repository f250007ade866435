// Who serves whom, from a table `assignment` or `flows`. See Model::solution_in_tables.
#pragma once

#include "colonies/sites/model/instance.hpp"
#include "io/model.hpp"

namespace atta::io {

/// For single sourcing. `list_key` names the open sites in the JSON.
Json assignment_in_tables(const sites::Instance& instance, const char* list_key,
                          SolutionTables& tables, std::vector<std::string>& violations);

/// For split sourcing.
Json flows_in_tables(const sites::Instance& instance, SolutionTables& tables,
                     std::vector<std::string>& violations);

/// A solution's "assignment" in the order of the instance's customers. Its own order is that of its
/// "customers", if it names any that the instance has.
Json assignment_in_json(const sites::Instance& instance, const Json& solution,
                        std::vector<std::string>& violations);

}  // namespace atta::io
