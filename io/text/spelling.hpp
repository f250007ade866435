#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace atta::io {

/// The known name that `word` could be a misspelling of: at most a third of it differs, case aside.
std::optional<std::string> nearest_name(std::string_view word, std::span<const std::string> known);

/// "; did you mean 'x'?", or nothing.
std::string suggest(std::string_view word, std::span<const std::string> known);

/// As `suggest`, but lists all the names if none is near.
std::string suggest_or_list(std::string_view word, std::span<const std::string> known);

}  // namespace atta::io
