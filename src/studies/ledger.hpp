#pragma once

#include <map>
#include <optional>

#include "io/results/checkpoint_file.hpp"
#include "src/setup/settings.hpp"
#include "src/studies/dispatch.hpp"

namespace atta {

/// The root's book of the latest report on each job. With a checkpoint, every report is on disk
/// before the next is taken.
class Ledger {
 public:
  /// `jobs` are in the order to start them. Resumes if the settings say so. Throws InputError.
  Ledger(std::vector<int> jobs, const Settings& settings, io::CheckpointLabel label,
         io::Warnings& warnings);

  int total() const { return static_cast<int>(jobs_.size()); }
  int finished() const { return finished_; }
  std::vector<Report> waiting() const;
  const std::map<int, Report>& reports() const { return reports_; }

  void enter(Report report);

 private:
  void file(Report report);
  void rewrite();

  std::vector<int> jobs_;
  std::string path_;
  io::CheckpointLabel label_;
  std::optional<io::CheckpointAppender> appender_;
  std::map<int, Report> reports_;
  int finished_ = 0;
  std::size_t live_bytes_ = 0;
  std::size_t stale_bytes_ = 0;  ///< in the file, of reports that later ones replace
};

}  // namespace atta
