#include "io/text/faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <utility>

#include "colonies/core/error.hpp"

namespace atta::io {
namespace {

constexpr std::size_t kWordedOfAKind = 10;

}  // namespace

void Faults::List::add(const std::string& kind, const Wording& wording) {
  if (!kind.empty() && ++counts[kind] > kWordedOfAKind) return;
  std::string line = wording();
  if (std::ranges::find(lines, line) == lines.end()) lines.push_back(std::move(line));
}

std::vector<std::string> Faults::List::with_counts() const {
  std::vector<std::string> all = lines;
  for (const auto& [kind, count] : counts) {
    if (count > kWordedOfAKind)
      all.push_back(fmt::format("and {} more {}", count - kWordedOfAKind, kind));
  }
  return all;
}

void Faults::add(std::string error) {
  add("", [&] { return std::move(error); });
}

void Faults::add(const std::string& kind, const Wording& error) {
  if (throws_at_once) throw InputError(error());
  errors_.add(kind, error);
}

void Faults::doubt(std::string doubt) {
  doubts_.add("", [&] { return std::move(doubt); });
}

void Faults::doubt(const std::string& kind, const Wording& doubt) { doubts_.add(kind, doubt); }

std::vector<std::string> Faults::take_doubts() { return std::exchange(doubts_, {}).with_counts(); }

void Faults::refuse(std::string_view keys_place) const {
  std::vector<std::string> lines = errors_.with_counts();
  std::ranges::copy(doubts_.with_counts(), std::back_inserter(lines));
  if (lines.empty()) return;
  const auto names_a_key = [](const std::string& line) {
    return line.find(" = ", line.find('`')) != std::string::npos;
  };
  if (std::ranges::any_of(lines, names_a_key))
    lines.push_back(fmt::format("A key goes in {}, or after --keys.", keys_place));
  throw InputError(fmt::format("{}", fmt::join(lines, "\n  ")));
}

std::string key_advice(std::string_view key, std::string_view value) {
  return fmt::format("`{} = {}`", key, value);
}

std::string columns_advice(std::string_view table, std::string_view key, std::string_view value) {
  return key_advice(fmt::format("columns.{}.{}", table, key), value);
}

std::string flag_advice(std::string_view flag, std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.';
  };
  if (std::ranges::all_of(word, is_plain)) return fmt::format("`{} {}`", flag, word);
  std::string quoted;
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c == '\n' ? ' ' : c);
  return fmt::format("`{}{}'{}'`", flag, word.starts_with('-') ? '=' : ' ', quoted);
}

// A string of JSON is one of TOML.
std::string toml_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string as_written_advice(std::string_view name) {
  return "if it is right, add " + key_advice("as_written", '[' + toml_string(name) + ']');
}

}  // namespace atta::io
