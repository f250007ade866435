#include "io/results/spool.hpp"

#include <unistd.h>

#include <cstdlib>

#include "io/results/atomic_file.hpp"

namespace atta::io {

Spool::~Spool() {
  if (descriptor_ >= 0) close(descriptor_);
}

Extent Spool::put(std::string_view bytes) {
  constexpr std::size_t kBytesInMemory = 1 << 20;
  const Extent extent{flushed_ + std::ssize(tail_), std::ssize(bytes)};
  tail_ += bytes;
  if (tail_.size() >= kBytesInMemory && !is_full_) flush();
  return extent;
}

std::string Spool::get(Extent extent) const {
  return extent.offset >= flushed_ ? tail_.substr(extent.offset - flushed_, extent.size)
                                   : read_at(descriptor_, extent.offset, extent.size);
}

void Spool::flush() {
  if (descriptor_ < 0) {
    std::string name = folder_ / ".atta-spool-XXXXXX";
    descriptor_ = mkstemp(name.data());
    if (descriptor_ >= 0) unlink(name.c_str());
  }
  is_full_ = descriptor_ < 0 || !write_all(descriptor_, tail_);
  if (is_full_) return;
  flushed_ += std::ssize(tail_);
  tail_.clear();
}

}  // namespace atta::io
