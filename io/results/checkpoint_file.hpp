#pragma once

// A checkpoint is a magic word, a version, and frames that each have a length and checksums.
// docs/checkpoints.md describes it. Every refusal is an InputError that names the file.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "io/results/atomic_file.hpp"
#include "io/results/fingerprint.hpp"
#include "io/results/spool.hpp"
#include "io/text/remarks.hpp"

namespace atta::io {

inline constexpr std::uint32_t kCheckpointVersion = 4;

/// The work that a checkpoint belongs to.
struct CheckpointLabel {
  std::string kind;  ///< "solve", "sweep", "plan", "plan that looks ahead", "design" or "state"
  Fingerprint work;
  std::string settings;
};

/// Replaces a checkpoint whole or not at all.
class CheckpointWriter {
 public:
  CheckpointWriter(const std::filesystem::path& path, const CheckpointLabel& label,
                   std::uint64_t frames);

  Extent add(std::string_view frame);
  void commit() { file_.commit(); }

 private:
  AtomicFile file_;
  std::int64_t size_ = 0;
};

void write_checkpoint(const std::filesystem::path& path, const CheckpointLabel& label,
                      const std::vector<std::string>& frames);

/// Whether there is a file that starts as a checkpoint does.
bool is_checkpoint(const std::filesystem::path& path);

/// A checkpoint that exists.
class CheckpointFile {
 public:
  enum Access { kRead, kAppend };

  /// Refuses one whose first frame is damaged.
  explicit CheckpointFile(std::filesystem::path path, Access access = kRead);
  CheckpointFile(const CheckpointFile&) = delete;
  CheckpointFile& operator=(const CheckpointFile&) = delete;
  ~CheckpointFile();

  const CheckpointLabel& label() const { return label_; }
  std::uint64_t frames_written_whole() const { return written_whole_; }
  /// Refuses a checkpoint of other work.
  void require(const CheckpointLabel& wanted) const;

  /// For frames that belong together: refuses if one is damaged. Warns of bytes after them.
  std::vector<std::string> all_frames(Warnings& warnings) const;
  /// For frames that stand alone: visits each sound one, and warns of damage. A last frame that a
  /// killed writer left unfinished is no damage.
  void salvage(const std::function<void(const std::string&, Extent)>& visit,
               Warnings& warnings) const;
  std::string read(Extent frame) const;

  /// The frame survives the process at once, and the machine within a second of the next. After a
  /// refusal, nothing more may be appended.
  Extent append(std::string_view frame);

 private:
  void read_label();
  /// The content of the frame that starts there, if its head is sound. It may run past the file.
  std::optional<Extent> head_at(std::int64_t offset) const;
  std::optional<std::string> frame_at(std::int64_t offset) const;
  std::int64_t next_head_after(std::int64_t offset) const;

  std::filesystem::path path_;
  int descriptor_;
  std::int64_t size_ = 0;
  CheckpointLabel label_;
  std::uint64_t written_whole_ = 0;  ///< frames after the label's that were not appended
  std::int64_t first_frame_ = 0;
  std::optional<Stopwatch> since_sync_;  ///< once there is something to sync
};

}  // namespace atta::io
