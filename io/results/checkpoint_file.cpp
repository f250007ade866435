#include "io/results/checkpoint_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/core/error.hpp"

namespace atta::io {
namespace {

constexpr std::string_view kMagic = "ATTACKPT";
constexpr std::int64_t kPreambleBytes = kMagic.size() + sizeof kCheckpointVersion;

/// The length has its own checksum, so that a damaged one is not taken for an unfinished frame.
struct FrameHead {
  std::int64_t length = 0;
  std::uint64_t length_checksum = 0;
  std::uint64_t content_checksum = 0;

  static FrameHead of(std::string_view content) {
    const std::int64_t length = std::ssize(content);
    return {length, Checksum().add(bytes_of(length)).value(), Checksum().add(content).value()};
  }
  static FrameHead in(std::string_view bytes) {
    FrameHead head;
    if (bytes.size() >= sizeof head) std::memcpy(&head, bytes.data(), sizeof head);
    return head;
  }
  bool is_sound() const {
    constexpr std::int64_t kLongest = std::int64_t{1} << 48;
    return length > 0 && length < kLongest &&
           length_checksum == Checksum().add(bytes_of(length)).value();
  }
};
constexpr std::int64_t kHeadBytes = sizeof(FrameHead);

[[noreturn]] void refuse_checkpoint(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: {}; it is left as it is", path.string(), cause));
}

}  // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const CheckpointLabel& label,
                                   std::uint64_t frames)
    : file_(path), size_(kPreambleBytes) {
  file_.append(std::string(kMagic).append(bytes_of(kCheckpointVersion)));
  add(to_bytes(label.kind, label.work.sum, label.settings, frames, label.work.aspects));
}

Extent CheckpointWriter::add(std::string_view frame) {
  file_.append(bytes_of(FrameHead::of(frame)));
  file_.append(frame);
  size_ += kHeadBytes + std::ssize(frame);
  return {size_ - std::ssize(frame), std::ssize(frame)};
}

void write_checkpoint(const std::filesystem::path& path, const CheckpointLabel& label,
                      const std::vector<std::string>& frames) {
  CheckpointWriter writer(path, label, frames.size());
  for (const std::string& frame : frames) writer.add(frame);
  writer.commit();
}

bool is_checkpoint(const std::filesystem::path& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  std::string start(kMagic.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == kMagic;
}

CheckpointFile::CheckpointFile(std::filesystem::path path, Access access)
    : path_(std::move(path)),
      descriptor_(
          open(path_.c_str(), (access == kAppend ? O_RDWR | O_APPEND : O_RDONLY) | O_CLOEXEC)) {
  if (descriptor_ < 0)
    throw InputError(fmt::format("{}: cannot be opened: {}", path_.string(),
                                 std::generic_category().message(errno)));
  size_ = lseek(descriptor_, 0, SEEK_END);
  try {
    read_label();
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

CheckpointFile::~CheckpointFile() {
  if (since_sync_) fsync(descriptor_);
  close(descriptor_);
}

void CheckpointFile::read_label() {
  // The later frames' contents tell their own layouts apart.
  std::uint32_t version = 1;
  const std::string preamble = read_at(descriptor_, 0, kPreambleBytes);
  while (version <= kCheckpointVersion && !preamble.ends_with(bytes_of(version))) ++version;
  if (version > kCheckpointVersion)
    refuse_checkpoint(path_, "this checkpoint is damaged, or from a later version of atta");
  const auto frame = frame_at(kPreambleBytes);
  if (!frame) refuse_checkpoint(path_, "this checkpoint is damaged");
  auto& [kind, work, settings] = label_;
  version < 4 ? from_bytes(*frame, kind, work.sum, settings, written_whole_)
              : from_bytes(*frame, kind, work.sum, settings, written_whole_, work.aspects);
  first_frame_ = kPreambleBytes + kHeadBytes + std::ssize(*frame);
}

void CheckpointFile::require(const CheckpointLabel& wanted) const {
  if (label_.kind != wanted.kind)
    refuse_checkpoint(path_, fmt::format("this checkpoint is of a {}", label_.kind));
  if (const auto difference = label_.work.difference_from(wanted.work))
    refuse_checkpoint(path_, "this checkpoint belongs to another input or study" + *difference);
  if (label_.settings != wanted.settings) {
    refuse_checkpoint(path_, fmt::format("this checkpoint is for '{}', not '{}'", label_.settings,
                                         wanted.settings));
  }
}

std::optional<Extent> CheckpointFile::head_at(std::int64_t offset) const {
  const FrameHead head = FrameHead::in(read_at(descriptor_, offset, kHeadBytes));
  return head.is_sound() ? std::optional(Extent{offset + kHeadBytes, head.length}) : std::nullopt;
}

std::optional<std::string> CheckpointFile::frame_at(std::int64_t offset) const {
  const FrameHead head = FrameHead::in(read_at(descriptor_, offset, kHeadBytes));
  if (!head.is_sound() || offset + kHeadBytes + head.length > size_) return std::nullopt;
  std::string content = read_at(descriptor_, offset + kHeadBytes, head.length);
  if (Checksum().add(content).value() != head.content_checksum) return std::nullopt;
  return content;
}

std::int64_t CheckpointFile::next_head_after(std::int64_t offset) const {
  constexpr std::int64_t kWindow = 1 << 16;
  for (std::int64_t start = offset + 1; start < size_; start += kWindow) {
    const std::string bytes = read_at(descriptor_, start, kWindow + kHeadBytes);
    for (std::int64_t at = 0; at + kHeadBytes <= std::ssize(bytes); ++at) {
      if (FrameHead::in(std::string_view(bytes).substr(at)).is_sound()) return start + at;
    }
  }
  return size_;
}

std::vector<std::string> CheckpointFile::all_frames(Warnings& warnings) const {
  std::vector<std::string> frames;
  std::int64_t offset = first_frame_;
  while (frames.size() < written_whole_) {
    auto frame = frame_at(offset);
    if (!frame) refuse_checkpoint(path_, "this checkpoint is damaged, or its end is missing");
    offset += kHeadBytes + std::ssize(*frame);
    frames.push_back(std::move(*frame));
  }
  if (offset < size_) {
    warnings.push_back(
        fmt::format("{}: {} stray bytes follow this checkpoint, which is whole without them",
                    path_.string(), size_ - offset));
  }
  return frames;
}

void CheckpointFile::salvage(const std::function<void(const std::string&, Extent)>& visit,
                             Warnings& warnings) const {
  std::uint64_t sound = 0;
  std::int64_t damaged_bytes = 0;
  for (std::int64_t offset = first_frame_; offset + kHeadBytes <= size_;) {
    if (const auto frame = frame_at(offset)) {
      visit(*frame, {offset + kHeadBytes, std::ssize(*frame)});
      offset += kHeadBytes + std::ssize(*frame);
      ++sound;
      continue;
    }
    if (const auto head = head_at(offset); head && head->offset + head->size > size_) break;
    const std::int64_t next = next_head_after(offset);
    damaged_bytes += next - std::exchange(offset, next);
  }
  if (damaged_bytes == 0 && sound >= written_whole_) return;
  warnings.push_back(fmt::format(
      "{}: {}; its {} sound frames are kept, and any work in the rest is done again",
      path_.string(),
      damaged_bytes > 0 ? fmt::format("{} bytes of this checkpoint are damaged", damaged_bytes)
                        : "the end of this checkpoint is missing",
      sound));
}

std::string CheckpointFile::read(Extent frame) const {
  auto content = frame_at(frame.offset - kHeadBytes);
  if (!content) refuse_checkpoint(path_, "this checkpoint was damaged while it was in use");
  return std::move(*content);
}

Extent CheckpointFile::append(std::string_view frame) {
  if (!write_all(descriptor_, std::string(bytes_of(FrameHead::of(frame))).append(frame)))
    refuse_write(path_);
  size_ += kHeadBytes + std::ssize(frame);
  if (!since_sync_ || since_sync_->seconds() >= 1) {
    if (fsync(descriptor_) < 0) refuse_write(path_);
    since_sync_.emplace();
  }
  return {size_ - std::ssize(frame), std::ssize(frame)};
}

}  // namespace atta::io
