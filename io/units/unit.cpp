#include "io/units/unit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

using enum Dimension;
using Words = std::vector<std::string>;

Dimension dimension_of(const std::string& word) {
  const UnitWord* unit = find_unit(word);
  return unit != nullptr ? unit->dimension : kNone;
}

/// Of "thousands", "'000" and "1000". Another number, such as a year, is none.
std::optional<double> multiplier_of(const std::string& word) {
  if (dimension_of(word) == kScale) return find_unit(word)->size;
  const std::size_t zeros = word.size() - (word.starts_with('1') ? 1 : 0);
  const bool is_round = word.find_first_not_of('0', word.size() - zeros) == std::string::npos;
  if (!is_round || zeros < (word.starts_with('1') ? 2U : 3U) || zeros > 12) return std::nullopt;
  return std::pow(10.0, zeros);
}

bool is_part_of_unit(const std::string& word) {
  return word == "per" || word == "in" || word == "x" || dimension_of(word) != kNone ||
         multiplier_of(word);
}

bool is_adverb_of_time(const std::string& word) {
  return (word == "annual" || word.ends_with("ly")) && dimension_of(word) == kTime;
}

std::string singular(const std::string& word) {
  return word.substr(0, word.size() - (word.ends_with('s') ? 1 : 0));
}

/// For the first word after "per". One that is unknown counts things of its own kind, unless it is
/// what a row stands for.
std::optional<UnitWord> divisor_named(const std::string& word) {
  static const Words kRows =
      words_of("site facility warehouse depot plant dc customer store retailer lane route row");
  if (const UnitWord* known = find_unit(word)) return *known;
  if (std::ranges::count(kRows, word) > 0) return std::nullopt;
  const bool is_batch = word == "load" || word == "order" || word == "delivery";
  return UnitWord{kQuantity, singular(word), is_batch ? UnitWord::kBatch : singular(word)};
}

/// What follows each "per", as in "per 100 kg and year". A bare count has a word without a family.
std::vector<Unit::Divisor> divisors_in(const Words& words) {
  std::vector<Unit::Divisor> divisors;
  double count = 1;
  bool is_first = false;
  const auto end_count = [&] {
    if (count != 1) divisors.push_back({{kQuantity}, std::exchange(count, 1)});
  };
  for (auto word = std::ranges::find(words, "per"); word != words.end(); ++word) {
    const auto number =
        is_digit(word->front()) && *word != "000" ? parse_number(*word) : multiplier_of(*word);
    if (*word == "per") {
      end_count();
      is_first = true;
    } else if (number && is_first) {
      // Two numbers, as in "2.5", make none.
      count = is_digit(word->front()) && is_digit((word - 1)->front()) ? 0 : count * *number;
    } else if (is_first || dimension_of(*word) != kNone) {
      const auto unit = divisor_named(*word);
      if (unit && unit->dimension != kMoney && unit->dimension != kScale)
        divisors.push_back({*unit, std::exchange(count, 1)});
      is_first = false;
    }
  }
  end_count();
  return divisors;
}

}  // namespace

Heading::Heading(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  std::string outside;
  std::string inside;
  int depth = 0;
  for (const char c : text.substr(0, kLongest)) {
    depth += c == '(' || c == '[' ? 1 : 0;
    (depth > 0 ? inside : outside) += c;
    depth -= depth > 0 && (c == ')' || c == ']') ? 1 : 0;
  }
  head = unit_words(outside);
  auto end = head.empty() ? head.end() : std::find(head.begin() + 1, head.end(), "per");
  while (end - head.begin() > 1 && is_part_of_unit(*(end - 1))) --end;
  tail.assign(end, head.end());
  head.erase(end, head.end());
  std::ranges::copy_if(head, std::back_inserter(unit), is_adverb_of_time);
  if (head.size() > 1) std::erase_if(head, is_adverb_of_time);
  // As "Miles" and "EUR/t" are.
  if (head.size() == 1 && head[0].size() > 1 && is_part_of_unit(head[0])) unit.push_back(head[0]);
  unit.insert(unit.end(), tail.begin(), tail.end());
  std::ranges::copy(unit_words(inside), std::back_inserter(unit));
}

std::vector<std::string> Heading::names() const {
  Words names{std::accumulate(head.begin(), head.end(), std::string())};
  for (const std::string& word : tail) names.push_back(names.back() + word);
  return names;
}

Measure::Per Heading::per() const {
  for (const Unit::Divisor& own : divisors_in(unit)) {
    if (own.word.dimension == kQuantity && own.word.name != "order")
      return own.word.family == UnitWord::kBatch ? Measure::kTrip : Measure::kUnit;
  }
  return Measure::kWhole;
}

bool Heading::is_per_length() const {
  return std::ranges::any_of(
      divisors_in(unit), [](const Unit::Divisor& own) { return own.word.dimension == kLength; });
}

bool Heading::is_qualified(const Measure& measure) const {
  static const Words kQualifiers = words_of(
      "min minimum sd std stdev deviation variance percent used spare extra old fixed variable");
  const bool has_minutes = measure.of == kLength || measure.of == kTime;
  return std::ranges::any_of(unit, [&](const std::string& word) {
    return std::ranges::count(kQualifiers, word) > 0 && !(has_minutes && word == "min");
  });
}

Unit::Unit(const Words& words, const Measure& measure) {
  if (measure.of == kNone) return;
  bool is_below = false;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    const UnitWord* unit = find_unit(word);
    const bool follows_per = at > 0 && (words[at - 1] == "per" || is_digit(words[at - 1][0]));
    const bool counts_things = at + 1 < words.size() && dimension_of(words[at + 1]) == kQuantity;
    const bool is_short =
        (word == "m" || word == "b") && (measure.of == kMoney || counts_things) && !is_below;
    // "mil" is a thousand or a million by the language, and "mm" may be a length.
    fits &= word != "mil" && (word != "mm" || measure.of == kMoney || measure.of == kQuantity);
    is_below |= word == "per";
    if (const auto times = is_short ? (word == "m" ? 1e6 : 1e9) : multiplier_of(word)) {
      if (!is_below || !follows_per) multiplier = multiplier.value_or(1) * *times;
    } else if (unit != nullptr && (!is_below || unit->dimension == kMoney)) {
      put_above(word, *unit, measure);
    } else if (at == 0 && word.ends_with('s') && measure.of != kMoney &&
               (words.size() == 1 || words[1] == "per")) {
      put_above(word, {kQuantity, singular(word), singular(word)},
                measure);  // as "bushels" and "fortnights" are
    }
  }
  for (const Divisor& divisor : divisors_in(words)) put_below(divisor, measure);
}

void Unit::put_above(const std::string& text, const UnitWord& word, const Measure& measure) {
  if (word.family.empty()) return;
  const bool is_timed = measure.of == kLength || measure.of == kTime;
  if (word.dimension == kTime && !is_timed) {
    if (word.size >= find_unit("day")->size || is_adverb_of_time(text))
      return put_below({word}, measure);
    if (word.name != "hour") return;  // "min" and "s" mean something else here
  }
  if (measure.of == kMoney && word.dimension != kMoney) return put_below({word}, measure);
  // Among quantities, "M" may be metres or millions.
  fits &= (!of || of->in(word) == 1.0) && (measure.of != kTime || word.dimension == kTime) &&
          (measure.of != kQuantity || text != "m");
  of = word;
}

void Unit::put_below(Divisor divisor, const Measure& measure) {
  UnitWord& word = divisor.word;
  const bool is_batch = word.family == UnitWord::kBatch;
  const bool is_one_off = measure.per == Measure::kWhole && measure.per_time == 0;
  if (is_batch && (measure.per == Measure::kTrip || is_one_off) && divisor.count == 1) return;
  // These are of whatever the demand is in, and of as much as a `pack_size` says.
  if (word.name == "unit" || word.name == "pack") word.family.clear();
  const bool is_time = word.dimension == kTime;
  std::optional<Divisor>& slot = is_time ? per_time : per_quantity;
  if (slot && word.family.empty() && divisor.count == 1) return;
  fits &= divisor.count > 0 &&
          (!slot || slot->word.family.empty() || slot->word.name == word.name) &&
          (is_time ? measure.per_time > 0 || word.family.empty()
                   : word.dimension == kQuantity && measure.per == Measure::kUnit);
  slot = std::move(divisor);
}

Unit Unit::over(const Unit& other) const {
  Unit both = *this;
  if (!multiplier) both.multiplier = other.multiplier;
  if (!of) both.of = other.of;
  if (!per_quantity) both.per_quantity = other.per_quantity;
  if (!per_time) both.per_time = other.per_time;
  both.fits &= other.fits;
  return both;
}

bool is_unit(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  const Words words = text.size() > kLongest ? Words() : unit_words(text);
  const auto names_one = [](const std::string& word) {
    return dimension_of(word) != kNone || word == "000";
  };
  return std::ranges::any_of(words, names_one) && std::ranges::all_of(words, is_part_of_unit);
}

std::vector<std::string> unit_phrase(std::string_view text) {
  // "O/D" and "S/D" stand for the two ends of a lane.
  const auto names_one = [](const std::string& word) {
    return (dimension_of(word) != kNone && (word.size() > 1 || word == "t" || word == "m")) ||
           word == "000";
  };
  const auto belongs = [](const std::string& word) {
    return is_part_of_unit(word) || word == "of" || (is_digit(word[0]) && word.size() < 4);
  };
  const Words words = unit_words(text);
  Words longest;
  for (auto start = words.begin(); start != words.end();) {
    const auto end = std::find_if_not(start, words.end(), belongs);
    if (end - start > std::ssize(longest) && std::any_of(start, end, names_one))
      longest.assign(start, end);
    start = std::find_if(end, words.end(), belongs);
  }
  return longest;
}

bool names_a_multiplier(std::string_view text) {
  const Words words = unit_words(text);
  for (std::size_t at = 0; at < words.size(); ++at) {
    const auto is_money = [&](std::size_t other) {
      return other < words.size() && dimension_of(words[other]) == kMoney;
    };
    const std::string& word = words[at];
    if (dimension_of(word) == kScale && find_unit(word)->size < 1000) continue;
    const bool is_short = word == "k" || word == "m" || word == "mm" || word.starts_with("1000");
    if (is_short ? is_money(at - 1) || is_money(at + 1) : word != "100" && multiplier_of(word))
      return true;
  }
  return false;
}

}  // namespace atta::io
