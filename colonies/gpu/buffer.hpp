#pragma once

#include <span>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "colonies/gpu/device.hpp"

namespace atta::gpu {

/// An array in device memory, at first with any content. Copies wait for the kernels before them.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(std::size_t size = 0)
      : data_(size > 0 ? static_cast<T*>(allocate(size * sizeof(T))) : nullptr), size_(size) {}
  explicit Buffer(std::span<const T> values) : Buffer(values.size()) { upload(values); }
  Buffer(Buffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer() { release(data_); }

  /// Null if it is empty.
  T* data() const { return data_; }
  std::size_t size() const { return size_; }

  void zero() {
    if (size_ > 0) clear(data_, size_ * sizeof(T));
  }
  void upload(std::span<const T> values, std::size_t first = 0) {
    if (!values.empty())
      copy_to_device(part(first, values.size()), values.data(), values.size_bytes());
  }
  /// An upload to the start, for which the buffer grows if it must.
  void assign(std::span<const T> values) {
    if (values.size() > size_) *this = Buffer(values.size() + values.size() / 4);
    upload(values);
  }
  void download(std::span<T> values, std::size_t first = 0) const {
    if (!values.empty())
      copy_to_host(values.data(), part(first, values.size()), values.size_bytes());
  }
  std::vector<T> download(std::size_t count) const {
    std::vector<T> values(count);
    download(values);
    return values;
  }

 private:
  T* part(std::size_t first, std::size_t count) const {
    if (first + count > size_) throw std::logic_error("a copy past the end of a device buffer");
    return data_ + first;
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace atta::gpu
