#include "io/text/decoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>

#include <algorithm>
#include <array>
#include <span>
#include <stdexcept>

namespace atta::io {
namespace {

constexpr std::size_t kBlockSize = 1 << 15;

/// Empty if there is none. ICU's guesses among code pages need more prose than a table has.
std::string unicode_form(std::string_view bytes) {
  constexpr int kLeastConfidence = 50;
  // ASCII shows nothing, so the sample lies around the first other byte.
  const std::size_t first =
      std::ranges::find_if(bytes, [](char c) { return (c & 0x80) != 0; }) - bytes.begin();
  const std::string_view sample =
      bytes.substr(first == bytes.size() ? 0 : first - first % kBlockSize, 2 * kBlockSize);
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), sample.data(), static_cast<int>(sample.size()), &status);
  int count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (const UCharsetMatch* match : std::span(matches, count)) {
    std::string name = ucsdet_getName(match, &status);
    if (name.starts_with("UTF") && ucsdet_getConfidence(match, &status) >= kLeastConfidence)
      return name;
  }
  return {};
}

/// Null for an unknown name. It stops at an invalid byte.
icu::LocalUConverterPointer converter_of(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUConverterPointer converter(ucnv_open(name.c_str(), &status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  return converter;
}

}  // namespace

bool is_encoding(const std::string& name) {
  return !name.empty() && converter_of(name).isValid() != 0;
}

Decoded decode(std::string_view bytes, const std::string& code_page) {
  const std::string form = unicode_form(bytes);
  Decoded result{.encoding = form.empty() ? code_page : form};
  const auto source = converter_of(result.encoding);
  const auto target = converter_of("UTF-8");
  if (source.isNull() != 0) throw std::runtime_error("ICU lacks " + result.encoding);
  result.text.reserve(bytes.size());

  std::array<char, kBlockSize> block{};
  std::array<UChar, kBlockSize> pivot{};
  UChar* pivot_from = pivot.data();
  UChar* pivot_to = pivot.data();
  const char* in = bytes.empty() ? "" : bytes.data();
  const char* const end = in + bytes.size();
  UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
  // ICU takes at most 2 GiB in a call.
  while (status == U_BUFFER_OVERFLOW_ERROR || (U_SUCCESS(status) != 0 && in != end)) {
    const char* stop = in + std::min<std::size_t>(end - in, kBlockSize);
    char* out = block.data();
    status = U_ZERO_ERROR;
    ucnv_convertEx(target.getAlias(), source.getAlias(), &out, out + block.size(), &in, stop,
                   pivot.data(), &pivot_from, &pivot_to, pivot.data() + pivot.size(), 0,
                   stop == end ? 1 : 0, &status);
    result.text.append(block.data(), out);
  }
  result.is_whole = U_SUCCESS(status) != 0;
  return result;
}

}  // namespace atta::io
