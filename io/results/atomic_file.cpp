#include "io/results/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "colonies/core/error.hpp"

namespace atta::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot be written: {}", path.string(), cause));
}

/// A new file beside the target, which is removed unless it is committed.
class Temporary {
 public:
  explicit Temporary(const fs::path& path) : shown_(path) {
    std::error_code error;
    target_ = fs::weakly_canonical(fs::absolute(path), error);  // write through a link
    if (error) fail(shown_, error.message());
    const fs::file_status status = fs::status(target_, error);
    if (fs::is_directory(status) || !target_.has_filename()) fail(shown_, "it is a folder");
    if (fs::exists(status) && !fs::is_regular_file(status)) fail(shown_, "it is not a plain file");
    if (fs::exists(status)) check(access(target_.c_str(), W_OK));
    path_ = target_.parent_path() /
            fmt::format(".atta-{}-{:08x}.tmp", getpid(), std::random_device()());
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    check(descriptor_);
  }
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary() {
    close(descriptor_);
    unlink(path_.c_str());
  }

  void append(std::string_view bytes) {
    if (!write_all(descriptor_, bytes)) refuse_write(shown_);
  }

  void commit() {
    check(fsync(descriptor_));
    check(rename(path_.c_str(), target_.c_str()));
    // Makes the new name last too; not every file system allows it.
    const int folder = open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
  }

 private:
  void check(ssize_t result) const {
    if (result < 0) fail(shown_, std::generic_category().message(errno));
  }

  fs::path shown_;
  fs::path target_;
  fs::path path_;
  int descriptor_ = -1;
};

}  // namespace

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(count < 0 ? 0 : count);
  }
  return true;
}

void refuse_write(const fs::path& path) { fail(path, std::generic_category().message(errno)); }

void write_atomically(const fs::path& path, std::string_view bytes) {
  Temporary temporary(path);
  temporary.append(bytes);
  temporary.commit();
}

void check_output(const fs::path& path, const std::vector<fs::path>& inputs) {
  Temporary(path).append("probe");
  const bool is_table = path.extension() == ".csv" || path.extension() == ".toml";
  for (const fs::path& input : inputs) {
    std::error_code error;
    if (fs::equivalent(path, input, error) ||
        (is_table && fs::equivalent(path, input / path.filename(), error)))
      fail(path, "it is an input");
  }
}

void make_writable_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) fail(folder, error.message());
  if (access(folder.c_str(), W_OK | X_OK) < 0) fail(folder, std::generic_category().message(errno));
}

}  // namespace atta::io
