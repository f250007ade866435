#pragma once

#include <filesystem>
#include <vector>

#include "io/results/study_file.hpp"
#include "io/results/table_folder.hpp"
#include "io/results/write_permit.hpp"

namespace atta::io {

/// Results for people: a workbook if the path ends in .xlsx, and else a folder of CSV files. They
/// replace those of an earlier run whole or not at all. Throws InputError.
class TableOutput {
 public:
  /// `names` are all the tables that the work may come to write. Makes the folder.
  TableOutput(std::filesystem::path path, std::vector<std::string> names, WritePermit& permit);

  /// A workbook also gets a first sheet with the summary, and a last with any warnings.
  void write(std::vector<DataTable> tables, const Attributes& summary,
             const Warnings& warnings) const;
  void write(const StudyResults& results) const;

 private:
  AtomicFile& start_table(TableFolder& folder, const std::string& name) const;
  void commit(TableFolder& folder) const;

  std::filesystem::path path_;
  std::vector<std::string> names_;
};

/// Refuses a path to which no workbook can be written.
void check_workbook_name(const std::filesystem::path& path);

}  // namespace atta::io
