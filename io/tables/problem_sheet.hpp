#pragma once

#include "io/sheets/grid.hpp"
#include "io/tables/reading.hpp"
#include "io/text/toml_file.hpp"

namespace atta::io {

/// A workbook's sheet `problem`, as the problem.toml that it stands for. Each row has a key and a
/// value. Keys within tables are dotted, and a list takes a cell for each entry.
TomlValue read_problem_sheet(const Grid& grid, Reading& reading);

}  // namespace atta::io
