#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>
#include <numeric>
#include <system_error>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

using namespace std::string_view_literals;

/// Converts as far as the bytes are valid, and says whether that was all of them.
bool convert(std::string& bytes, const char* encoding, std::string& text) {
  const auto all_bits = [&] { return std::reduce(bytes.begin(), bytes.end(), 0, std::bit_or()); };
  if (encoding == "UTF-8"sv && (all_bits() & 0x80) == 0) {
    text = bytes;
    return true;
  }
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  text.clear();
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  std::array<char, 1 << 16> block{};
  for (bool more = true; more && in_left > 0;) {
    char* out = block.data();
    std::size_t out_left = block.size();
    more = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) ||
           errno == E2BIG;
    text.append(block.data(), out);
  }
  iconv_close(converter);
  return in_left == 0;
}

/// The encoding that a mark or the pattern of zero bytes shows; null for one byte a unit.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 64);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] > start.size() / 4) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > start.size() / 4) return "UTF-16BE";
  return nullptr;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && at + 1 < text.size() && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const auto fail = [&] {
    return InputError(fmt::format("{}: cannot be read: {}", path.string(),
                                  std::generic_category().message(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) throw fail();
  note_source(path);
  constexpr std::size_t kLargestFile = std::size_t{4} << 30;
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > kLargestFile) {
      throw InputError(fmt::format("{}: files may be up to 4 GiB", path.string()));
    }
  }
  if (std::ferror(file.get()) != 0) throw fail();
  return bytes;
}

std::string read_text(const std::filesystem::path& path, Warnings* warnings, Ending ending) {
  std::string bytes = read_bytes(path);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(fmt::format("{}: this is a workbook or an archive; save it as .xlsx or as CSV",
                                 path.string()));
  }
  if (bytes.starts_with("\x1F\x8B")) {
    throw InputError(fmt::format("{}: this is compressed; unpack it with gunzip", path.string()));
  }
  if (bytes.starts_with("\x89HDF")) {
    throw InputError(
        fmt::format("{}: this is an HDF5 file, for atta-report, check or --start", path.string()));
  }
  std::string text;
  const char* wide = wide_encoding(bytes);
  bool whole = convert(bytes, wide != nullptr ? wide : "UTF-8", text);
  if (!whole && wide == nullptr) {
    whole = convert(bytes, "WINDOWS-1252", text);
    if (whole && warnings != nullptr)
      warnings->push_back(path.string() +
                          ": read as Windows-1252; if names look wrong, save it as UTF-8");
  }
  while (text.starts_with("\uFEFF")) text.erase(0, 3);
  unify_line_ends(text);
  const auto fail_at = [&](std::size_t at, const std::string& cause) {
    const std::string_view before = std::string_view(text).substr(0, at);
    return InputError(fmt::format("{}, line {}: {}; save the file as UTF-8 text", path.string(),
                                  std::count(before.begin(), before.end(), '\n') + 1, cause));
  };
  if (!whole) {
    throw fail_at(text.size(), fmt::format("these bytes are not {}",
                                           wide != nullptr ? wide : "UTF-8 or Windows-1252"));
  }
  if (ending == Ending::kAtNuls) text.resize(std::min(text.size(), text.find("\0\0"sv)));
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);
  if (const std::size_t at = text.find('\0'); at != std::string::npos) {
    throw fail_at(at, "a NUL byte");
  }
  return text;
}

std::string_view trim(std::string_view text) {
  static constexpr std::array kSpaces{" "sv,      "\t"sv,     "\n"sv,     "\v"sv,     "\f"sv,
                                      "\u00A0"sv, "\u2009"sv, "\u202F"sv, "\u200B"sv, "\uFEFF"sv};
  const auto plain = [](char c) { return c > ' ' && c < '\x7F'; };
  for (std::size_t before = 0; before != text.size();) {
    if (!text.empty() && plain(text.front()) && plain(text.back())) break;
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string composed(std::string_view text) {
  std::string given(text);
  if (std::none_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) return given;
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> normal(
      utf8proc_NFC(reinterpret_cast<const utf8proc_uint8_t*>(given.c_str())), std::free);
  return normal ? reinterpret_cast<const char*>(normal.get()) : given;
}

std::string folded(std::string_view text) {
  const auto is_ascii = [](char c) { return (c & 0x80) == 0; };
  std::string plain = lower_case(text);
  if (!std::ranges::all_of(text, is_ascii)) {
    utf8proc_uint8_t* mapped = nullptr;
    const auto size = utf8proc_map(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                       UTF8PROC_STRIPMARK | UTF8PROC_IGNORE | UTF8PROC_LUMP));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
    if (size >= 0) plain.assign(reinterpret_cast<const char*>(mapped), size);
  }
  std::erase_if(plain, [&](char c) { return is_ascii(c) && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

std::vector<std::string> words_of(std::string_view text) {
  enum Class { kOther, kDigit, kSmall, kCapital };
  std::vector<std::string> words;
  Class before = kOther;
  for (const char c : text) {
    const Class own = is_digit(c)                                 ? kDigit
                      : c >= 'A' && c <= 'Z'                      ? kCapital
                      : (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? kSmall
                                                                  : kOther;
    if (own != kOther && own != before && !(own == kSmall && before == kCapital))
      words.emplace_back();
    if (own != kOther) words.back() += c;
    before = own;
  }
  for (std::string& word : words) word = folded(word);
  std::erase(words, "");
  return words;
}

std::string quote(std::string_view text) {
  std::size_t shown = std::min({text.size(), text.find('\n'), std::size_t{60}});
  while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;
  return fmt::format("'{}{}'", text.substr(0, shown), shown < text.size() ? "…" : "");
}

}  // namespace atta::io
