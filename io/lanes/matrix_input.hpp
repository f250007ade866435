// The matrices of an input, and the tables of places that their sides stand in for.
#pragma once

#include <optional>
#include <string>

#include "io/lanes/matrix.hpp"
#include "io/tables/table_input.hpp"

namespace atta::io {

/// One that the input has. Its margins must agree with the tables of places.
Matrix read_matrix(TableInput& input, const std::string& name, const Ends& ends);

/// Whether a table that may be a list or a matrix is the latter.
bool is_matrix(TableInput& input, const std::string& name, const Ends& ends);
/// The same, where its places are not known.
std::optional<MatrixFrame> lone_matrix(TableInput& input, const std::string& name);

/// A table of places, or if the input lacks that, its side of the first matrix.
const Table& read_places(TableInput& input, const std::string& name);

}  // namespace atta::io
