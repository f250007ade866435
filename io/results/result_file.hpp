#pragma once

#include <filesystem>
#include <vector>

#include "io/model.hpp"
#include "io/results/baseline.hpp"
#include "io/results/run_record.hpp"

namespace atta::io {

/// docs/results.md describes the format. Adding to it keeps the version; anything else needs a new
/// one, and a way to read the old.
inline constexpr std::int64_t kResultFormatVersion = 1;

/// How a run was made.
struct Provenance {
  std::string input;
  Attributes settings;
  std::vector<Attributes> colony_settings;  ///< by rank
  Attributes build;
  Attributes host;
  Remarks remarks;
};

Attributes summary_attributes(const RunSummary& run);
DataTable migration_table(const std::vector<Migration>& rows);
DataTable trace_table(const std::vector<TraceRow>& rows);
/// `warnings` and `notes`, each with the column `text`, and any `labels`.
std::vector<DataTable> remark_tables(const Remarks& remarks);

/// `comparison` may be null.
void write_result_file(const std::filesystem::path& path, const Model& model,
                       const RunSummary& summary, const RunRecords& records,
                       const Provenance& provenance, const Comparison* comparison);

}  // namespace atta::io
