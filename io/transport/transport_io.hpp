#pragma once

#include "colonies/transport/problem.hpp"
#include "io/problem_kind.hpp"

namespace atta::io {

ProblemKind transport_kind();

Schema transport_schema();
/// Takes an input for which that is declared.
transport::Instance read_transport_tables(TableInput& input);
/// What that takes back.
Attributes transport_parameters(const transport::Instance& instance);
std::vector<DataTable> transport_tables(const transport::Instance& instance);
/// See Model::place_tables.
std::vector<DataTable> transport_places(const transport::Instance& instance);

std::unique_ptr<Model> make_transport_model(transport::Instance instance);
/// See Model::solution_in_tables.
Json flows_in_tables(const transport::Instance& instance, SolutionTables& tables,
                     std::vector<std::string>& violations);

/// Distributors are sites that open and close, and so are plants if any has a fixed cost or a rule.
/// This is the first such place.
int first_site(const transport::Instance& instance);
/// Its name, or if a distributor has that too, "plant" and its name.
std::string site_name(const transport::Instance& instance, int place);

}  // namespace atta::io
