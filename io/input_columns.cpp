#include "io/input_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <compare>
#include <vector>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

template <class Value>
const Value* find_in(const std::map<std::string, Value>& map, const std::string& key) {
  const auto found = map.find(key);
  return found != map.end() ? &found->second : nullptr;
}

bool holds(const std::string& relation, std::partial_ordering order) {
  if (relation == "!=") return std::is_neq(order);
  return (std::is_eq(order) && relation.ends_with('=')) ||
         (std::is_lt(order) && relation.starts_with('<')) ||
         (std::is_gt(order) && relation.starts_with('>'));
}

}  // namespace

// FNV-1a, since std::hash differs between libraries.
std::uint64_t row_key(std::string_view name, std::string_view second_name) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::string& part : {composed(name), std::string("\n"), composed(second_name)}) {
    for (const char byte : part) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  }
  return hash;
}

std::string InputColumns::column(const std::string& table, std::string_view heading) const {
  const Table* own = find_in(tables, table);
  const std::string* name = own != nullptr ? find_in(own->columns, folded(heading)) : nullptr;
  return name != nullptr ? *name : "";
}

bool InputColumns::any_has(std::string_view heading) const {
  return std::ranges::any_of(
      tables, [&](const auto& table) { return !column(table.first, heading).empty(); });
}

std::optional<Selector> Selector::parse(std::string_view text) {
  const std::size_t start = text.find_first_of("=!<>");
  if (start == std::string_view::npos) return std::nullopt;
  const std::size_t end = start + (text.substr(start + 1).starts_with('=') ? 2 : 1);
  const std::string_view relation = text.substr(start, end - start);
  const Selector selector{std::string(trim(text.substr(0, start))),
                          std::string(relation == "==" ? "=" : relation),
                          composed(trim(text.substr(end)))};
  const bool is_mistyped = relation == "!" || selector.label.find_first_of("<>") == 0;
  return folded(selector.column).empty() || (is_mistyped && relation != "=")
             ? std::nullopt
             : std::optional(selector);
}

std::string Selector::text() const {
  return relation == "=" ? column + relation + label
                         : fmt::format("{} {} {}", column, relation, label);
}

std::optional<RowKeys> Selector::rows_in(const InputColumns& input, const std::string& table,
                                         const std::string& place) const {
  const InputColumns::Table* own = find_in(input.tables, table);
  const InputColumns::Labels* labels =
      own != nullptr ? find_in(own->labels, folded(column)) : nullptr;
  if (labels == nullptr) return std::nullopt;
  const bool orders = relation != "=" && relation != "!=";
  // As codes, 0123 and 123 differ.
  const bool is_code = !orders && !labels->are_amounts && labels->by_text.contains(label);
  const auto number = is_code ? std::nullopt : parse_number(label);
  if (orders && labels->are_amounts && !number)
    throw InputError(fmt::format("{}: {} is not a number", place, quote(label)));
  RowKeys rows;
  for (const auto& [cell, others] : labels->by_text) {
    if (orders && cell.empty()) continue;
    if (orders && number && !others.number) {
      throw InputError(fmt::format("{}: the column {} of {} has {}, which is not a number", place,
                                   quote(column), table, quote(cell)));
    }
    if (holds(relation, number && others.number ? *others.number <=> *number : cell <=> label))
      rows.insert(others.rows.begin(), others.rows.end());
  }
  return rows;
}

void Selector::check_label(const InputColumns& input, const std::string& place) const {
  if ((relation != "=" && relation != "!=") || parse_number(label)) return;
  std::vector<std::string> known;
  for (const auto& [name, table] : input.tables) {
    const InputColumns::Labels* labels = find_in(table.labels, folded(column));
    if (labels == nullptr) continue;
    if (labels->by_text.contains(label)) return;
    for (const auto& [cell, rows] : labels->by_text) known.push_back(cell);
  }
  if (known.empty()) return;
  throw InputError(fmt::format("{}: no row has {} in its column {}{}", place, quote(label),
                               quote(column), suggest(label, known)));
}

}  // namespace atta::io
