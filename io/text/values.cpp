#include "io/text/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

std::int64_t parse_whole(std::string_view name, std::string_view text, std::int64_t least,
                         std::int64_t most) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  bool whole = error == std::errc() && end == text.data() + text.size();
  if (const auto real = parse_number(text); !whole && real && std::abs(*real) < 0x1p53) {
    value = static_cast<std::int64_t>(*real);  // such as 1e6
    whole = static_cast<double>(value) == *real;
  }
  if (whole && value >= least && value <= most) return value;
  throw InputError(fmt::format("{} must be a whole number from {} to {}, not {}", name, least, most,
                               quote(text)));
}

double parse_real(std::string_view name, std::string_view text, double least, double most) {
  const auto value = parse_number(text);
  if (value && *value >= least && *value <= most) return *value;
  const std::string range =
      std::isfinite(least) ? fmt::format(" from {:g} to {:g}", least, most) : "";
  throw InputError(fmt::format("{} must be a number{}, not {}", name, range, quote(text)));
}

int parse_choice(std::string_view name, std::string_view text,
                 const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), lower_case(text));
  if (found != choices.end()) return static_cast<int>(found - choices.begin());
  throw InputError(fmt::format("{} must be one of {}, not {}{}", name, fmt::join(choices, ", "),
                               quote(text), suggest(text, choices)));
}

bool parse_switch(std::string_view name, std::string_view text) {
  return parse_choice(name, text, {"on", "off", "true", "false"}) % 2 == 0;
}

}  // namespace atta::io
