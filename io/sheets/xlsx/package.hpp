#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace atta::io::xlsx {

/// An element's attributes, by their names without any prefix.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// Empty if there is none.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

/// Is shown a part as it is unpacked. Names come without any prefix. It may throw.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void text(std::string_view /*piece*/) {}
  virtual void close(std::string_view /*name*/) {}
};

/// The zip archive of a workbook. Every refusal is an InputError that names the file.
class Package {
 public:
  /// Counted while unpacking, since an archive may misstate its sizes.
  static constexpr std::size_t kMostUnpackedBytes = std::size_t{512} << 20;

  explicit Package(const std::filesystem::path& path, std::size_t most_bytes = kMostUnpackedBytes);

  bool has(const std::string& part) const;
  void parse(const std::string& part, XmlHandler& handler);
  /// Refuses one with a part that is not whole XML.
  void parse_all();
  /// Counts what unpacking makes beyond the parts themselves, such as copies of a shared string.
  void count_bytes(std::size_t bytes);
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string path_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::size_t> entries_;  ///< places in the archive, by `key_of` a part
  std::size_t most_bytes_;
  std::size_t unpacked_ = 0;
};

}  // namespace atta::io::xlsx
