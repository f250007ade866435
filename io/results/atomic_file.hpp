#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace atta::io {

/// Replaces a file whole or not at all: the bytes go to a temporary beside it, are synced, and are
/// renamed over it. Each call throws InputError with the cause, and then the old file is as it was.
/// The new file gets the old one's mode and group.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void append(std::string_view bytes);
  /// For a library that writes by name.
  const std::filesystem::path& temporary() const { return temporary_; }
  /// After this, only the renaming is left to `commit`.
  void sync();
  void commit();

 private:
  std::filesystem::path shown_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// False, with errno set, if the file does not take them all.
bool write_all(int descriptor, std::string_view bytes);
/// Shorter if the file ends. Throws std::system_error.
std::string read_at(int descriptor, std::int64_t offset, std::int64_t size);
/// Throws the InputError for this cause, or for errno.
[[noreturn]] void refuse_write(const std::filesystem::path& path, const std::string& cause);
[[noreturn]] void refuse_write(const std::filesystem::path& path);

/// Makes a folder and its parents, and checks that it takes files. Throws InputError.
void make_writable_folder(const std::filesystem::path& folder);

}  // namespace atta::io
