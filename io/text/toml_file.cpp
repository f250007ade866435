#include "io/text/toml_file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"
#include "io/text/text_file.hpp"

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

TomlValue TomlValue::read(const std::filesystem::path& path) {
  const TomlBuilder builder{path.string()};
  try {
    return builder.build(toml::parse(read_text(path)), "", builder.file);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}: {}", builder.place(error.source().begin), error.description()));
  }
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
