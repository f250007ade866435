#pragma once

#include <boost/crc.hpp>
#include <string>
#include <string_view>

#include "io/model.hpp"

namespace atta::io {

/// CRC-64/XZ of all that is added.
class Checksum {
 public:
  Checksum& add(std::string_view bytes);
  std::uint64_t value() const;
  std::string text() const;

 private:
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true> sum_;
};

template <class T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Changes if anything that defines the instance does.
std::string fingerprint(const Model& model);
std::string fingerprint(std::string_view text);

}  // namespace atta::io
