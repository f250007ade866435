#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace atta::io {

/// Where some bytes lie in a file.
struct Extent {
  std::int64_t offset = 0;
  std::int64_t size = 0;
};

/// Holds bytes that are needed again later, in a file without a name that goes when the process
/// does. The newest mebibyte stays in memory, and so does all that the disk does not take.
class Spool {
 public:
  explicit Spool(std::filesystem::path folder) : folder_(std::move(folder)) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  Extent put(std::string_view bytes);
  std::string get(Extent extent) const;

 private:
  void flush();

  std::filesystem::path folder_;
  int descriptor_ = -1;
  bool is_full_ = false;
  std::int64_t flushed_ = 0;
  std::string tail_;
};

}  // namespace atta::io
