#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/decoding.hpp"

namespace atta::io {

struct TextOptions {
  std::string code_page = kUsualCodePage;     ///< of a file that is not Unicode
  std::vector<std::string>* notes = nullptr;  ///< is told if the usual one mattered
  bool ends_at_nuls = false;  ///< what follows NULs is padding, as in old benchmark files
};

/// A file's text as UTF-8 with `\n` line ends. Every reader gets its input here. Trailing NULs and
/// Ctrl-Z are dropped. Throws InputError for what is unreadable or not text.
std::string read_text(const std::filesystem::path& path, const TextOptions& options = {});

/// A file as it is, of up to 4 GiB. Throws InputError.
std::string read_bytes(const std::filesystem::path& path);

/// Without spaces of any kind at either end.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// In Unicode's normal form C.
std::string composed(std::string_view text);
/// Without case, in any script.
std::string caseless(std::string_view text);
/// Its letters and digits, without case or accents: "St. Étienne" gives "stetienne".
std::string folded(std::string_view text);

std::string utf8_of(char32_t letter);

/// Folded, and parted at signs, digits and capitals: "fixedCost_2" gives fixed, cost and 2.
std::vector<std::string> words_of(std::string_view text);

/// In quotes for a message, shortened if long.
std::string quote(std::string_view text);

}  // namespace atta::io
