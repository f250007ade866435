#pragma once

#include <filesystem>
#include <vector>

#include "io/model.hpp"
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
};

Attributes summary_attributes(const RunSummary& run);
DataTable migration_table(const std::vector<ColonyRecord>& colonies);
DataTable trace_table(const std::vector<TraceRow>& rows);

void write_result_file(const std::filesystem::path& path, const Model& model,
                       const RunSummary& summary, const std::vector<ColonyRecord>& colonies,
                       const Provenance& provenance);

/// Writes each table as NAME.csv in a folder that exists.
void write_csv_files(const std::filesystem::path& folder, const std::vector<DataTable>& tables);

}  // namespace atta::io
