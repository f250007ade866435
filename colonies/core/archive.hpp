#pragma once

// Boost.Serialization to and from bytes. The headers are heavy: include this in source files only.

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>
#include <string>
#include <utility>

namespace atta {

/// Binary, because text archives cannot read back infinity. The bytes suit machines of one
/// architecture only.
template <class... Values>
std::string to_bytes(const Values&... values) {
  std::ostringstream stream;
  {
    boost::archive::binary_oarchive archive(stream, boost::archive::no_codecvt);
    (archive << ... << values);
  }
  return std::move(stream).str();
}

template <class... Values>
void from_bytes(const std::string& bytes, Values&... values) {
  std::istringstream stream(bytes);
  boost::archive::binary_iarchive archive(stream, boost::archive::no_codecvt);
  (archive >> ... >> values);
}

}  // namespace atta
