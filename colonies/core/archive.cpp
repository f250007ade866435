#include "colonies/core/archive.hpp"

#include <bit>
#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/stream_buffer.hpp>
#include <sstream>

namespace atta {
namespace {

using namespace std::string_view_literals;

static_assert(std::endian::native == std::endian::little && sizeof(long) == 8);

// Boost refuses an archive that a later Boost wrote, although it has not changed how our types are
// stored since its version 18. So its header is written and checked here, and that number is not.
constexpr unsigned kArchiveFlags = boost::archive::no_header | boost::archive::no_codecvt;
constexpr std::string_view kSignature = "\x16\0\0\0\0\0\0\0serialization::archive"sv;
constexpr std::string_view kBoostVersion = "\x12\0"sv;
constexpr std::string_view kSizesAndByteOrder = "\4\x08\4\x08\1\0\0\0"sv;
constexpr std::size_t kHeaderSize =
    kSignature.size() + kBoostVersion.size() + kSizesAndByteOrder.size();

}  // namespace

std::string write_archive(const std::function<void(boost::archive::binary_oarchive&)>& write) {
  std::ostringstream bytes;
  bytes << kSignature << kBoostVersion << kSizesAndByteOrder;
  {
    boost::archive::binary_oarchive archive(*bytes.rdbuf(), kArchiveFlags);
    write(archive);
  }
  return std::move(bytes).str();
}

void read_archive(std::string_view bytes,
                  const std::function<void(boost::archive::binary_iarchive&)>& read) {
  const std::string_view header = bytes.substr(0, kHeaderSize);
  if (header.size() < kHeaderSize || !header.starts_with(kSignature) ||
      !header.ends_with(kSizesAndByteOrder))
    throw std::runtime_error("the saved state is not of atta on a 64-bit little-endian machine");
  boost::iostreams::stream_buffer<boost::iostreams::array_source> buffer(
      bytes.data() + kHeaderSize, bytes.size() - kHeaderSize);
  try {
    boost::archive::binary_iarchive archive(buffer, kArchiveFlags);
    read(archive);
  } catch (const boost::archive::archive_exception&) {
    throw std::runtime_error("the saved state ends early");
  } catch (const std::length_error&) {
    throw std::runtime_error("the saved state is damaged");
  }
}

}  // namespace atta
