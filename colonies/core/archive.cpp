#include "colonies/core/archive.hpp"

#include <cstring>
#include <stdexcept>

namespace atta::archive {

Archive::Archive() : reads_(false) { header(); }

Archive::Archive(std::string_view bytes) : reads_(true), unread_(bytes) { header(); }

// The layout is that of Boost.Serialization's binary archives, which earlier releases used. Boost
// has raised its number since 18 without changing how these types are stored, so any is read.
void Archive::header() {
  constexpr std::string_view kSignature = "serialization::archive";
  constexpr std::uint32_t kSizesOfNumbers = 0x08040804;
  std::string signature(kSignature);
  std::uint16_t boost_version = 18;
  std::uint32_t sizes = kSizesOfNumbers;
  std::int32_t one = 1;
  *this& signature& boost_version& sizes& one;
  if (signature != kSignature || sizes != kSizesOfNumbers || one != 1)
    throw std::runtime_error("the saved state is not of atta on a 64-bit little-endian machine");
}

void Archive::copy(void* data, std::size_t size) {
  if (size == 0) return;
  if (!reads_) {
    written_.append(static_cast<const char*>(data), size);
    return;
  }
  if (size > unread_.size()) throw std::runtime_error("the saved state ends early");
  std::memcpy(data, unread_.data(), size);
  unread_.remove_prefix(size);
}

unsigned Archive::version_of(const std::type_info& type, unsigned latest) {
  // Comparing addresses first spares comparing the names of all that come before.
  for (const auto& [known, version] : versions_) {
    if (known == &type) return version;
  }
  for (const auto& [known, version] : versions_) {
    if (*known == type) return version;
  }
  std::uint8_t unused = 0;
  std::uint32_t version = latest;
  *this& unused& version;
  if (version > latest) throw std::runtime_error("the saved state is from a later version of atta");
  versions_.emplace_back(&type, version);
  return version;
}

std::size_t Archive::count(std::size_t size, bool with_item_version) {
  std::uint32_t unused = 0;
  *this& size;
  if (with_item_version) *this& unused;
  if (reads_ && size > unread_.size()) throw std::runtime_error("the saved state ends early");
  return size;
}

void Archive::members(std::vector<bool>& bits) {
  std::vector<std::uint8_t> bytes(bits.begin(), bits.end());
  sequence(bytes);
  if (reads_) bits.assign(bytes.begin(), bytes.end());
}

}  // namespace atta::archive
