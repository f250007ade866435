// The words and signs for units.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace atta::io {

enum class Dimension : std::uint8_t {
  kNone,
  kMoney,
  kQuantity,
  kLength,
  kTime,
  kScale,
  kAngle,
  kPosition,  ///< a length that need not be in the unit of the lanes' distances
};

struct UnitWord {
  /// That of trucks, trips and orders, which hold as much as the input says.
  static constexpr const char* kBatch = "batch";

  Dimension dimension = Dimension::kNone;
  std::string name;    ///< the same for all its spellings
  std::string family;  ///< those of one convert into each other; empty if it could be any
  double size = 1;     ///< within its family

  /// How many of the other it is. Nothing if they do not convert, as kg and pallets do not.
  std::optional<double> in(const UnitWord& other) const;
};

/// For a word of `unit_words`. Null if it is no unit. It lasts as long as the program.
const UnitWord* find_unit(const std::string& word);

/// As `words_of`, with words for signs: "k€/m³" gives k, eur, per and cbm.
std::vector<std::string> unit_words(std::string_view text);

}  // namespace atta::io
