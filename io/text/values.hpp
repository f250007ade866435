#pragma once

// Values of options. Each throws an InputError that starts with `name` and says what is allowed.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace atta::io {

std::int64_t parse_whole(std::string_view name, std::string_view text, std::int64_t least,
                         std::int64_t most);
double parse_real(std::string_view name, std::string_view text, double least, double most);
/// The index of `text` among the choices.
int parse_choice(std::string_view name, std::string_view text,
                 const std::vector<std::string>& choices);
/// on, off, true or false.
bool parse_switch(std::string_view name, std::string_view text);

}  // namespace atta::io
