#pragma once

#include <filesystem>
#include <map>

#include "io/results/fingerprint.hpp"
#include "io/results/long_table.hpp"
#include "io/text/remarks.hpp"

namespace atta::io {

/// What a sweep, a plan or a design found, by its paths in the file.
struct StudyResults {
  std::string kind;  ///< "sweep", "plan" or "design"
  std::map<std::string, Attributes> groups;
  Remarks remarks;
  std::shared_ptr<Spool> spool;  ///< for the tables; null keeps them in memory
  std::map<std::string, LongTable> tables;

  /// Adds rows to a table, with a column for each key in front.
  void add(const std::string& path, const Attributes& keys, DataTable rows);
  void add(const std::string& path, DataTable rows) { add(path, {}, std::move(rows)); }
  /// Adds the places of the input, for maps.
  void add_places(const Model& model);
  /// In the group `study`.
  void set_fingerprint(const Fingerprint& fingerprint);
  Fingerprint fingerprint() const;
  /// Throws std::out_of_range if there is none.
  const Value& attribute(const std::string& group, const std::string& name) const;
};

void write_study_file(const std::filesystem::path& path, const StudyResults& results);

}  // namespace atta::io
