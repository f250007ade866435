#pragma once

#include <boost/crc.hpp>
#include <map>
#include <optional>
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

std::string checksum(std::string_view text);

/// Tells one piece of work from another, by all that can change its answer.
struct Fingerprint {
  using Aspects = std::map<std::string, std::string>;

  /// Of the inputs and scenarios. Files from before there were aspects have only this.
  std::string sum;
  /// Values or checksums, by a name for users such as "the column 'demand' of customers".
  Aspects aspects;

  static Fingerprint of(const Model& model);

  /// As a checksum, since it is too long to show.
  void note_text(const std::string& name, std::string_view text);
  /// A study's inputs, from number 0. Returns the input's sum.
  std::string note_input(int number, const Model& model);

  /// Nothing if they are of the same work. Otherwise the end of a sentence that names what differs.
  std::optional<std::string> difference_from(const Fingerprint& other) const;
  /// All of it, for ranks to compare.
  std::string text() const;

  /// See ReadOptions::former_defaults.
  void note_former_defaults(bool has_them);
  bool has_former_defaults() const;
};

}  // namespace atta::io
