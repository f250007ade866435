#pragma once

// Values to and from bytes, for messages and checkpoints, by Boost.Serialization. Its binary
// archives are used, since text ones cannot read back infinity. A class takes part through
//
//   template <class Archive> void serialize(Archive& archive, unsigned version) { archive& a& b; }
//
// One that gains a field raises its `static constexpr unsigned kArchiveVersion` from 0, and reads
// the field only from that version on. The headers are heavy, so keep this out of other headers.

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/array.hpp>
#include <boost/serialization/deque.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/set.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>
#include <boost/serialization/vector.hpp>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace boost::serialization {

template <class T>
requires requires { T::kArchiveVersion; }
struct version<T> : mpl::int_<T::kArchiveVersion> {};

/// Boost by itself would read a later version of a class as if it were the present one.
template <class Archive, class T>
requires requires(Archive& archive, T& value) { value.serialize(archive, 0U); }
void serialize(Archive& archive, T& value, const unsigned stored) {
  if (stored > version<T>::value)
    throw std::runtime_error("the saved state is from a later version of atta");
  value.serialize(archive, stored);
}

}  // namespace boost::serialization

namespace atta {

std::string write_archive(const std::function<void(boost::archive::binary_oarchive&)>& write);
void read_archive(std::string_view bytes,
                  const std::function<void(boost::archive::binary_iarchive&)>& read);

template <class... Values>
std::string to_bytes(const Values&... values) {
  return write_archive(
      [&](boost::archive::binary_oarchive& archive) { (archive << ... << values); });
}

/// Throws std::runtime_error for bytes that end early or are no archive. Boost trusts the lengths
/// in them, so those from a file must have passed its checksum.
template <class... Values>
void from_bytes(std::string_view bytes, Values&... values) {
  read_archive(bytes,
               [&](boost::archive::binary_iarchive& archive) { (archive >> ... >> values); });
}

}  // namespace atta
