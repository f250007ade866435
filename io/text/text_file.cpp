#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/sources.hpp"

namespace atta::io {
namespace {

using namespace std::string_view_literals;

bool is_ascii_byte(char c) { return (c & 0x80) == 0; }

/// `form` gives one of ICU's normalisers.
icu::UnicodeString normalised(const icu::UnicodeString& text,
                              const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  return form(status)->normalize(text, status);
}

icu::UnicodeString as_unicode(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), static_cast<int>(text.size())});
}

std::string as_utf8(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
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

std::string read_text(const std::filesystem::path& path, const TextOptions& options) {
  const std::string bytes = read_bytes(path);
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
  Decoded decoded = decode(bytes, options.code_page);
  std::string text = std::move(decoded.text);
  if (options.notes != nullptr && decoded.encoding == kUsualCodePage && text != bytes) {
    options.notes->push_back(
        fmt::format("{}: read as {}; the key 'encoding' names another code page", path.string(),
                    kUsualCodePage));
  }
  while (text.starts_with("\uFEFF")) text.erase(0, 3);
  unify_line_ends(text);
  const auto fail_at = [&](std::size_t at, const std::string& cause) {
    const std::string_view before = std::string_view(text).substr(0, at);
    return InputError(fmt::format("{}, line {}: {}; save the file as UTF-8 text", path.string(),
                                  std::count(before.begin(), before.end(), '\n') + 1, cause));
  };
  if (!decoded.is_whole) throw fail_at(text.size(), "these bytes are not " + decoded.encoding);
  if (options.ends_at_nuls) text.resize(std::min(text.size(), text.find("\0\0"sv)));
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
  // The sign of the euro is common, and starts as the thin spaces do.
  const auto starts_plainly = [&] { return plain(text.front()) || text.starts_with("€"); };
  for (std::size_t before = 0; before != text.size();) {
    if (!text.empty() && starts_plainly() && (plain(text.back()) || text.ends_with("€"))) break;
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space.front()) && text.starts_with(space))
        text.remove_prefix(space.size());
      if (text.ends_with(space.back()) && text.ends_with(space)) text.remove_suffix(space.size());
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
  if (std::ranges::all_of(text, is_ascii_byte)) return std::string(text);
  return as_utf8(normalised(as_unicode(text), icu::Normalizer2::getNFCInstance));
}

std::string caseless(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii_byte)) return lower_case(text);
  return as_utf8(normalised(as_unicode(text), icu::Normalizer2::getNFKCCasefoldInstance));
}

std::string folded(std::string_view text) {
  std::string plain = caseless(text);
  if (!std::ranges::all_of(plain, is_ascii_byte)) {
    const auto parts = normalised(as_unicode(plain), icu::Normalizer2::getNFDInstance);
    icu::UnicodeString kept;
    for (int at = 0; at < parts.length(); at = parts.moveIndex32(at, 1)) {
      const UChar32 letter = parts.char32At(at);
      if ((U_GET_GC_MASK(letter) & (U_GC_M_MASK | U_GC_P_MASK | U_GC_Z_MASK)) == 0) kept += letter;
    }
    plain = as_utf8(kept);
  }
  std::erase_if(plain,
                [](char c) { return is_ascii_byte(c) && !is_digit(c) && (c < 'a' || c > 'z'); });
  return plain;
}

std::string utf8_of(char32_t letter) {
  return as_utf8(icu::UnicodeString(static_cast<UChar32>(letter)));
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
