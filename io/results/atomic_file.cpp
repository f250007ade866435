#include "io/results/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "colonies/core/error.hpp"

namespace atta::io {

namespace fs = std::filesystem;

void refuse_write(const fs::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot be written: {}", path.string(), cause));
}

AtomicFile::AtomicFile(const fs::path& path) : shown_(path) {
  std::error_code error;
  target_ = fs::weakly_canonical(fs::absolute(path), error);  // write through a link
  if (error) refuse_write(shown_, error.message());
  const fs::file_status status = fs::status(target_, error);
  if (fs::is_directory(status) || !target_.has_filename()) refuse_write(shown_, "it is a folder");
  if (fs::exists(status) && !fs::is_regular_file(status))
    refuse_write(shown_, "it is not a plain file");
  if (fs::exists(status) && access(target_.c_str(), W_OK) < 0) refuse_write(shown_);
  temporary_ =
      target_.parent_path() / fmt::format(".atta-{}-{:08x}.tmp", getpid(), std::random_device()());
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                     fs::exists(status) ? 0600 : 0666);
  if (descriptor_ < 0) refuse_write(shown_);
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  unlink(temporary_.c_str());
}

void AtomicFile::append(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) refuse_write(shown_);
}

void AtomicFile::sync() {
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    // Only root may give a file away. If the group cannot stay either, ours gets no rights.
    const bool keeps_group = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                             fchown(descriptor_, -1, old.st_gid) == 0;
    fchmod(descriptor_, old.st_mode & (keeps_group ? 0777 : 0707));
  }
  if (fsync(descriptor_) < 0) refuse_write(shown_);
}

void AtomicFile::commit() {
  sync();
  if (rename(temporary_.c_str(), target_.c_str()) < 0) refuse_write(shown_);
  // Makes the new name last too; not every file system allows it.
  const int folder = open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

std::string read_at(int descriptor, std::int64_t offset, std::int64_t size) {
  std::string bytes(size, '\0');
  std::int64_t done = 0;
  while (done < size) {
    const ssize_t count = pread(descriptor, bytes.data() + done, size - done, offset + done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR)
      throw std::system_error(errno, std::generic_category(), "read");
    done += count < 0 ? 0 : count;
  }
  bytes.resize(done);
  return bytes;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(count < 0 ? 0 : count);
  }
  return true;
}

void refuse_write(const fs::path& path) {
  refuse_write(path, std::generic_category().message(errno));
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.append(bytes);
  file.commit();
}

void make_writable_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) refuse_write(folder, error.message());
  if (access(folder.c_str(), W_OK | X_OK) < 0)
    refuse_write(folder, std::generic_category().message(errno));
}

}  // namespace atta::io
