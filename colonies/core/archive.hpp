#pragma once

// Values to and from bytes, for messages and checkpoints. docs/checkpoints.md has the layout, which
// must never change. A class takes part through
//
//   template <class Archive> void serialize(Archive& archive, unsigned version) { archive& a& b; }
//
// One that gains a field raises its `static constexpr unsigned kArchiveVersion` from 0, and reads
// the field only from that version on.

#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeinfo>
#include <utility>
#include <vector>

namespace atta {
namespace archive {

static_assert(std::endian::native == std::endian::little && sizeof(long) == 8);

/// A sequence of these is stored as it lies in memory.
template <class T>
inline constexpr bool kIsPlain = std::is_arithmetic_v<T>;
template <class A, class B>
inline constexpr bool kIsPlain<std::pair<A, B>> = (kIsPlain<A> && kIsPlain<B>);

/// The first value of any other class in an archive has the class's version in front.
template <class T>
inline constexpr bool kIsUnversioned = std::is_same_v<T, std::string>;
template <class T>
inline constexpr bool kIsUnversioned<std::vector<T>> = std::is_arithmetic_v<T>;

/// Reading and writing walk a value alike, and differ only in `copy`.
class Archive {
 public:
  /// Writes.
  Archive();
  /// Reads bytes that must outlive it. Throws std::runtime_error if they end early or are no
  /// archive.
  explicit Archive(std::string_view bytes);

  template <class T>
  Archive& operator&(T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
      copy(&value, sizeof value);
    } else if constexpr (std::is_enum_v<T>) {
      auto number = static_cast<std::int32_t>(value);
      *this& number;
      if (reads_) value = static_cast<T>(number);
    } else if constexpr (kIsUnversioned<T>) {
      members(value);
    } else if constexpr (requires { T::kArchiveVersion; }) {
      value.serialize(*this, version_of(typeid(T), T::kArchiveVersion));
    } else {
      version_of(typeid(T), 0);
      members(value);
    }
    return *this;
  }

  bool reads() const { return reads_; }
  std::string take_bytes() { return std::move(written_); }

 private:
  void copy(void* data, std::size_t size);
  void header();
  unsigned version_of(const std::type_info& type, unsigned latest);
  /// The count that is stored, which is `size` when writing.
  std::size_t count(std::size_t size, bool with_item_version);

  template <class A, class B>
  void members(std::pair<A, B>& pair) {
    *this& const_cast<std::remove_const_t<A>&>(pair.first) & pair.second;
  }

  template <class T, std::size_t N>
  void members(std::array<T, N>& items) {
    count(N, false);
    for (T& item : items) *this& item;
  }

  void members(std::vector<bool>& bits);

  template <class T>
  void members(T& value) {
    if constexpr (requires { value.serialize(*this, 0U); }) {
      value.serialize(*this, 0U);
    } else if constexpr (requires { typename T::mapped_type; }) {
      entries(value);
    } else {
      sequence(value);
    }
  }

  template <class Sequence>
  void sequence(Sequence& items) {
    using Item = typename Sequence::value_type;
    constexpr bool kInOnePiece = kIsPlain<Item> && requires { items.data(); };
    const std::size_t size = count(items.size(), !kInOnePiece);
    if (reads_) items.resize(size);
    if constexpr (kInOnePiece) {
      copy(items.data(), size * sizeof(Item));
    } else {
      for (Item& item : items) *this& item;
    }
  }

  template <class Map>
  void entries(Map& map) {
    std::size_t left = count(map.size(), true);
    if (!reads_) {
      for (auto& entry : map) *this& entry;
      return;
    }
    for (map.clear(); left > 0; --left) {
      typename Map::value_type entry;
      *this& entry;
      map.insert(map.end(), std::move(entry));
    }
  }

  bool reads_;
  std::string_view unread_;
  std::string written_;
  std::vector<std::pair<const std::type_info*, unsigned>> versions_;
};

}  // namespace archive

template <class... Values>
std::string to_bytes(const Values&... values) {
  archive::Archive writer;
  (writer & ... & const_cast<Values&>(values));  // writing changes nothing
  return writer.take_bytes();
}

/// Throws std::runtime_error for bytes that end early.
template <class... Values>
void from_bytes(std::string_view bytes, Values&... values) {
  archive::Archive reader(bytes);
  (reader & ... & values);
}

}  // namespace atta
