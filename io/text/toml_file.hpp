#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace atta::io {

/// A value in a TOML file that knows its place, so that every complaint can name it.
class TomlValue {
 public:
  enum class Kind { kText, kNumber, kBoolean, kList, kTable, kDate };

  /// The file's top table. Throws InputError.
  static TomlValue read(const std::filesystem::path& path);

  /// Likewise of a text, which messages call `name`.
  static TomlValue parse(const std::string& text, const std::string& name);

  /// For keys that come from elsewhere than TOML.
  static TomlValue empty_table(std::string place);
  /// Adds a list of texts, or one value that is a number if it reads as one. Refuses a second
  /// value.
  void put(std::span<const std::string> path, const std::vector<std::string>& values, bool is_list,
           const std::string& place);

  /// Moves the keys of one of its tables up among its own. Refuses a key that both have.
  void dissolve(std::string_view table);
  /// Takes in another table's keys. Tables and lists are joined, and other values replaced.
  void add(const TomlValue& other);

  Kind kind() const { return kind_; }
  const std::string& key() const { return key_; }
  /// File, line and column.
  const std::string& place() const { return place_; }

  // Each of these throws InputError for a value of another kind.
  const std::string& text() const;
  double number() const;
  /// True or false, or "on" or "off".
  bool is_on() const;
  /// Text, a number or a boolean, as it would be typed on a command line.
  const std::string& scalar() const;
  const std::vector<TomlValue>& list() const;
  /// A table's values, in the file's order.
  const std::vector<TomlValue>& entries() const;
  /// Null if the table lacks the key.
  const TomlValue* find(std::string_view key) const;

  /// Throws InputError if the table has any other key.
  void allow_only(std::span<const std::string> keys) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  friend struct TomlBuilder;
  void expect(Kind kind, std::string_view description) const;

  Kind kind_ = Kind::kTable;
  std::string place_;
  std::string key_;
  std::string text_;
  std::vector<TomlValue> children_;
};

}  // namespace atta::io
