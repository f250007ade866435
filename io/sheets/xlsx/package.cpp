#include "io/sheets/xlsx/package.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <exception>
#include <vector>

#include "colonies/core/error.hpp"
#include "io/text/text_file.hpp"

namespace atta::io::xlsx {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Parts are named in any case, and some Windows programs part their folders by backslashes.
std::string key_of(std::string_view part) {
  std::string key = lower_case(part);
  std::ranges::replace(key, '\\', '/');
  return key;
}

/// Carries exceptions past Expat, which is C.
struct Parse {
  static constexpr int kDeepest = 100;

  const Package& package;
  XmlHandler& handler;
  XML_Parser parser;
  std::exception_ptr failure;
  int depth = 0;

  template <class Work>
  static void guarded(void* data, const Work& work) {
    Parse& self = *static_cast<Parse*>(data);
    try {
      if (!self.failure) work(self);
    } catch (...) {
      self.failure = std::current_exception();
      XML_StopParser(self.parser, XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** attributes) {
    guarded(data, [&](Parse& self) {
      if (++self.depth > kDeepest) self.package.fail("it is damaged: its XML is nested too deeply");
      self.handler.open(without_prefix(name), XmlAttributes(attributes));
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](Parse& self) {
      --self.depth;
      self.handler.close(without_prefix(name));
    });
  }

  static void on_text(void* data, const char* text, int size) {
    guarded(data, [&](Parse& self) { self.handler.text({text, text + size}); });
  }

  /// Workbooks have none, and its entities could multiply the text.
  static void on_doctype(void* data, const char* /*name*/, const char* /*system*/,
                         const char* /*identifier*/, int /*has_subset*/) {
    guarded(data, [](Parse& self) { self.package.fail("it is damaged: its XML has a DOCTYPE"); });
  }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

Package::Package(const std::filesystem::path& path, std::size_t most_bytes)
    : path_(path.string()),
      bytes_(read_bytes(path)),
      archive_(nullptr, zip_discard),
      most_bytes_(most_bytes) {
  if (bytes_.starts_with("\xD0\xCF\x11\xE0"))
    fail("it has a password, or is in the old format .xls; save it as a plain .xlsx");
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    fail("it is not a workbook, or is cut short");
  }
  for (zip_int64_t entry = 0; entry < zip_get_num_entries(archive_.get(), 0); ++entry) {
    if (const char* name = zip_get_name(archive_.get(), entry, 0))
      entries_.emplace(key_of(name), entry);
  }
}

bool Package::has(const std::string& part) const { return entries_.contains(key_of(part)); }

void Package::parse(const std::string& part, XmlHandler& handler) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      has(part) ? zip_fopen_index(archive_.get(), entries_.at(key_of(part)), 0) : nullptr,
      zip_fclose);
  if (!file)
    fail(fmt::format("it is not an .xlsx workbook, or is damaged: it lacks {}", quote(part)));
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Parse state{*this, handler, parser.get()};
  XML_SetUserData(parser.get(), &state);
  XML_SetElementHandler(parser.get(), Parse::on_open, Parse::on_close);
  XML_SetCharacterDataHandler(parser.get(), Parse::on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), Parse::on_doctype);

  // Expat scans an unfinished tag again with each block, so small blocks would let one take hours.
  std::vector<char> block(std::size_t{4} << 20);
  for (zip_int64_t count = 1; count > 0;) {
    count = zip_fread(file.get(), block.data(), block.size());
    if (count < 0) fail(fmt::format("it is damaged: {}", zip_file_strerror(file.get())));
    count_bytes(count);
    const auto status =
        XML_Parse(parser.get(), block.data(), static_cast<int>(count), count == 0 ? 1 : 0);
    if (state.failure) std::rethrow_exception(state.failure);
    if (status == XML_STATUS_OK) continue;
    fail(fmt::format("it is damaged: {} in {}", XML_ErrorString(XML_GetErrorCode(parser.get())),
                     quote(part)));
  }
}

void Package::parse_all() {
  struct Idle : XmlHandler {
    void open(std::string_view /*name*/, const XmlAttributes& /*attributes*/) override {}
  } idle;
  for (const auto& [part, entry] : entries_) parse(part, idle);
}

void Package::count_bytes(std::size_t bytes) {
  if ((unpacked_ += bytes) <= most_bytes_) return;
  fail(
      fmt::format("a workbook may unpack to {} MiB; save larger tables as CSV", most_bytes_ >> 20));
}

void Package::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", path_, cause));
}

}  // namespace atta::io::xlsx
