// Units as people write them in headings and cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/units/measure.hpp"

namespace atta::io {

/// "Annual fixed cost (EUR)" has the head fixed, cost and the unit annual, eur.
struct Heading {
  explicit Heading(std::string_view text);

  /// The head as one word, and then with more of the words after it, since "review period" and
  /// "max pack" end in what could be a unit.
  std::vector<std::string> names() const;
  /// What the unit says that a price is for.
  Measure::Per per() const;
  bool is_per_length() const;
  /// Whether what stands in brackets makes it another quantity, as in "Capacity (min)".
  bool is_qualified(const Measure& measure) const;

  std::vector<std::string> head;
  std::vector<std::string> tail;  ///< what follows the head, outside brackets
  std::vector<std::string> unit;  ///< that, what is in brackets, and words such as "annual"
};

/// "thousand EUR per 100 kg and year"
struct Unit {
  struct Divisor {
    UnitWord word;
    double count = 1;
  };

  Unit() = default;
  /// From `unit_words`. Other words are passed over.
  Unit(const std::vector<std::string>& words, const Measure& measure);

  /// With the other's parts in place of those that it lacks.
  Unit over(const Unit& other) const;

  std::optional<double> multiplier;
  std::optional<UnitWord> of;
  std::optional<Divisor> per_quantity;
  std::optional<Divisor> per_time;
  bool fits = true;  ///< the measure

 private:
  void put_above(const std::string& text, const UnitWord& word, const Measure& measure);
  void put_below(Divisor divisor, const Measure& measure);
};

/// Whether the text is nothing but a unit, as "EUR/100 kg" and "'000" are.
bool is_unit(std::string_view text);
/// The longest run of words for a unit in a title or in the corner of a matrix.
std::vector<std::string> unit_phrase(std::string_view text);
/// Whether it says something like "in thousands".
bool names_a_multiplier(std::string_view text);

}  // namespace atta::io
