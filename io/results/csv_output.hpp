#pragma once

#include "io/results/atomic_file.hpp"
#include "io/results/long_table.hpp"

namespace atta::io {

void write_csv(AtomicFile& file, const DataTable& table);
void write_csv(AtomicFile& file, const LongTable& table);

}  // namespace atta::io
