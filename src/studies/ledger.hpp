#pragma once

#include <map>
#include <memory>
#include <optional>

#include "io/results/checkpoint_file.hpp"
#include "src/setup/settings.hpp"
#include "src/studies/dispatch.hpp"

namespace atta {

/// The folder for the jobs' large states, if the settings have a checkpoint.
std::optional<io::StateFolder> job_folder(const Settings& settings);

/// The root's book of the latest report on each job. The reports lie in the checkpoint, where each
/// is written before the next is taken, or else in a spool. Only their places are in memory.
class Ledger {
 public:
  /// `jobs` are in the order to start them. Resumes if the settings say so. Throws InputError.
  Ledger(std::vector<int> jobs, const Settings& settings, io::CheckpointLabel label,
         io::Warnings& warnings);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  ~Ledger();

  int total() const { return static_cast<int>(jobs_.size()); }
  int finished() const { return finished_; }

  /// Fills in the root's part of `jobs`, which must not outlive this.
  void supply(Jobs& jobs);
  /// A report that the checkpoint refuses is still kept, and then this throws InputError.
  void enter(const Report& report);
  /// By rising job.
  void for_each_report(const std::function<void(const Report&)>& visit) const;

 private:
  struct Entry {
    io::Extent extent;  ///< of no size before the first report
    bool is_finished = false;
    bool is_spooled = false;
  };

  std::string frame_of(const Entry& entry) const;
  Report report_on(int job) const;
  /// Returns the reference to a state that the report makes useless, if any.
  std::string file(const Report& report, io::Extent extent, bool is_spooled);
  void rewrite();

  std::vector<int> jobs_;
  std::string path_;
  io::CheckpointLabel label_;
  std::unique_ptr<io::CheckpointFile> checkpoint_;
  bool takes_frames_ = false;
  std::optional<io::StateFolder> folder_;
  io::Spool spool_;
  std::vector<Entry> entries_;             ///< by job
  std::map<int, std::string> references_;  ///< of the jobs whose states are in the folder
  int finished_ = 0;
  std::int64_t live_bytes_ = 0;
  std::int64_t stale_bytes_ = 0;  ///< in the file, of reports that later ones replace
};

}  // namespace atta
