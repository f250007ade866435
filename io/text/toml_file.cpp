#include "io/text/toml_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"
#include "io/text/values.hpp"

namespace atta::io {

struct TomlBuilder {
  std::string file;

  std::string place(const toml::source_position& position) const {
    return fmt::format("{}, line {}, column {}", file, position.line, position.column);
  }

  TomlValue build(const toml::node& node, std::string_view key, std::string where) const {
    using Kind = TomlValue::Kind;
    TomlValue value;
    value.key_ = key;
    value.place_ = std::move(where);
    const auto set = [&](Kind kind, std::string text) {
      value.kind_ = kind;
      value.text_ = std::move(text);
    };
    if (const auto* table = node.as_table()) {
      std::vector<const toml::key*> keys;
      for (const auto& entry : *table) keys.push_back(&entry.first);
      std::sort(keys.begin(), keys.end(),
                [](auto* a, auto* b) { return a->source().begin < b->source().begin; });
      for (const toml::key* name : keys) {
        value.children_.push_back(build(*table->get(*name), *name, place(name->source().begin)));
      }
    } else if (const auto* array = node.as_array()) {
      value.kind_ = Kind::kList;
      for (const auto& item : *array) {
        value.children_.push_back(build(item, key, place(item.source().begin)));
      }
    } else if (const auto* text = node.as_string()) {
      set(Kind::kText, text->get());
    } else if (const auto* integer = node.as_integer()) {
      set(Kind::kNumber, std::to_string(integer->get()));
    } else if (const auto* real = node.as_floating_point()) {
      set(Kind::kNumber, format_number(real->get()));
    } else if (const auto* boolean = node.as_boolean()) {
      set(Kind::kBoolean, boolean->get() ? "true" : "false");
    } else {
      value.kind_ = Kind::kDate;
    }
    return value;
  }
};

namespace {

/// The parser recurses on each part of a dotted key and on each bracket, so this comes before it.
void check_nesting(std::string_view text, const std::string& file) {
  constexpr int kDeepest = 32;
  int dots = 0;
  int brackets = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '#') {
      at = std::min(text.find('\n', at), text.size()) - 1;
    } else if (c == '"' || c == '\'') {
      const std::string mark(text.substr(at).starts_with(std::string(3, c)) ? 3 : 1, c);
      for (at += mark.size(); at < text.size() && !text.substr(at).starts_with(mark); ++at)
        at += c == '"' && text[at] == '\\' ? 1 : 0;
      while (mark.size() == 3 && at + 1 < text.size() && text[at + 1] == c) ++at;
    } else if (std::string_view("=,[]{}\n").find(c) != std::string_view::npos) {
      dots = 0;
      brackets += c == '[' || c == '{' ? 1 : brackets > 0 && (c == ']' || c == '}') ? -1 : 0;
    }
    if ((dots += c == '.' ? 1 : 0) < kDeepest && brackets <= kDeepest) continue;
    throw InputError(
        fmt::format("{}, line {}: a key may have {} dotted parts, and a value as many levels", file,
                    std::ranges::count(text.substr(0, at), '\n') + 1, kDeepest));
  }
}

}  // namespace

TomlValue TomlValue::read(const std::filesystem::path& path) {
  return parse(read_text(path), path.string());
}

TomlValue TomlValue::parse(const std::string& text, const std::string& name) {
  const TomlBuilder builder{name};
  check_nesting(text, builder.file);
  try {
    return builder.build(toml::parse(text), "", builder.file);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}: {}", builder.place(error.source().begin), error.description()));
  }
}

TomlValue TomlValue::empty_table(std::string place) {
  TomlValue table;
  table.place_ = std::move(place);
  return table;
}

void TomlValue::put(std::span<const std::string> path, const std::vector<std::string>& values,
                    bool is_list, const std::string& place) {
  auto child = std::ranges::find(children_, path[0], &TomlValue::key_);
  if (child == children_.end()) {
    child = children_.insert(child, empty_table(place));
    child->key_ = path[0];
  } else if (path.size() == 1 || child->kind_ != Kind::kTable) {
    throw InputError(fmt::format("{}: {} is given a second time", place, quote(path[0])));
  }
  if (path.size() > 1) return child->put(path.subspan(1), values, is_list, place);
  child->text_ = values.at(0);
  child->kind_ = parse_number(child->text_) ? Kind::kNumber : Kind::kText;
  if (!is_list) return;
  TomlValue item = *child;
  item.kind_ = Kind::kText;
  child->kind_ = Kind::kList;
  for (const std::string& value : values) child->children_.emplace_back(item).text_ = value;
}

void TomlValue::dissolve(std::string_view table) {
  const auto inner = std::ranges::find(children_, table, &TomlValue::key_);
  if (inner == children_.end()) return;
  const std::vector<TomlValue> moved = inner->entries();
  children_.erase(inner);
  for (const TomlValue& entry : moved) {
    const TomlValue* own = find(entry.key_);
    if (own != nullptr && own->kind_ != Kind::kTable)
      entry.fail(quote(entry.key_) + " is given a second time");
  }
  TomlValue others;
  others.children_ = moved;
  add(others);
}

void TomlValue::add(const TomlValue& other) {
  for (const TomlValue& entry : other.entries()) {
    const auto own = std::ranges::find(children_, entry.key_, &TomlValue::key_);
    if (own == children_.end()) {
      children_.push_back(entry);
    } else if (own->kind_ == Kind::kTable && entry.kind_ == Kind::kTable) {
      own->add(entry);
    } else if (own->kind_ == Kind::kList && entry.kind_ == Kind::kList) {
      own->children_.insert(own->children_.end(), entry.children_.begin(), entry.children_.end());
    } else {
      *own = entry;
    }
  }
}

bool TomlValue::is_on() const {
  return parse_switch(fmt::format("{}: '{}'", place_, key_), scalar());
}

void TomlValue::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", place_, cause));
}

void TomlValue::expect(Kind kind, std::string_view description) const {
  if (kind_ != kind) fail(fmt::format("{} must be {}", quote(key_), description));
}

const std::string& TomlValue::text() const {
  expect(Kind::kText, "text in quotes");
  return text_;
}

double TomlValue::number() const {
  expect(Kind::kNumber, "a number, without quotes");
  const auto value = parse_number(text_);
  if (!value) fail(fmt::format("{} must be a finite number, not {}", quote(key_), text_));
  return *value;
}

const std::string& TomlValue::scalar() const {
  if (kind_ != Kind::kNumber && kind_ != Kind::kBoolean) expect(Kind::kText, "a single value");
  return text_;
}

const std::vector<TomlValue>& TomlValue::list() const {
  expect(Kind::kList, kind_ == Kind::kTable ? fmt::format("written [[{}]]", key_) : "a list");
  return children_;
}

const std::vector<TomlValue>& TomlValue::entries() const {
  expect(Kind::kTable, fmt::format("a table, written [{}]", key_));
  return children_;
}

const TomlValue* TomlValue::find(std::string_view key) const {
  for (const TomlValue& entry : entries()) {
    if (entry.key_ == key) return &entry;
  }
  return nullptr;
}

void TomlValue::allow_only(std::span<const std::string> keys) const {
  for (const TomlValue& entry : entries()) {
    if (std::find(keys.begin(), keys.end(), entry.key_) != keys.end()) continue;
    entry.fail(fmt::format("unknown key {}{}{}", quote(entry.key_),
                           key_.empty() ? "" : fmt::format(" in [{}]", key_),
                           suggest_or_list(entry.key_, keys)));
  }
}

}  // namespace atta::io
