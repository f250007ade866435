// Bytes as text, by ICU.
#pragma once

#include <string>
#include <string_view>

namespace atta::io {

/// That of files which are not Unicode, unless the user states another.
inline constexpr const char* kUsualCodePage = "windows-1252";

struct Decoded {
  std::string text;  ///< in UTF-8, as far as the bytes are valid
  std::string encoding;
  bool is_whole = false;
};

bool is_encoding(const std::string& name);

/// From the form of Unicode that ICU recognises, or else from the code page.
Decoded decode(std::string_view bytes, const std::string& code_page);

}  // namespace atta::io
