#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace atta::io {

/// Whatever the locale.
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// A finite number as programs write it: `-1.5`, `+2`, `39.`, `1e+009`.
std::optional<double> parse_number(std::string_view text);

/// A finite number as people write it, given the decimal mark ('.' or ','). Thousands may be set
/// off by the other mark, spaces or apostrophes, in groups of the right size.
std::optional<double> parse_number(std::string_view text, char decimal_mark);

/// The shortest text that reads back as the same number, with no exponent for everyday sizes.
std::string format_number(double value);

/// To so many digits, for reading. A number with more before the point keeps them all.
std::string rounded(double value, int digits);

}  // namespace atta::io
