#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/text/faults.hpp"
#include "io/text/remarks.hpp"
#include "io/units/unit_system.hpp"

namespace atta::io {

/// How an input writes its numbers.
struct Notation {
  /// The largest 32-bit integer, which programs write for "no lane".
  static constexpr double kUsualMark = 2147483647;

  std::optional<char> decimal_mark;         ///< settles numbers like 1,234 if it is given
  std::vector<double> no_lane{kUsualMark};  ///< prices that mean no lane
};

/// What the tables of one input share while they are read.
struct Reading {
  /// The remarks must outlive this.
  explicit Reading(Remarks& own) : remarks(own) {}
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;
  ~Reading() = default;

  void note(std::string text) const { add_new(remarks.notes, {std::move(text)}); }

  Remarks& remarks;
  Faults faults;
  UnitSystem units{faults};
  Notation notation;
  std::optional<bool> two_way;
  std::optional<bool> plane;
  std::set<std::string, std::less<>> as_written;  ///< names that raise no doubt
  bool spans_periods = false;                     ///< these two as in ReadOptions
  bool former_defaults = false;
  bool is_from_a_model = false;  ///< its tables mean just what they say, and so raise no doubt
};

}  // namespace atta::io
