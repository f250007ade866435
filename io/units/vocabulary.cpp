#include "io/units/vocabulary.hpp"

#include <unicode/ucurr.h>
#include <unicode/uenum.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

using enum Dimension;

struct Spellings {
  Dimension dimension;
  const char* family;
  double size;
  const char* words;  ///< each may end in s; the first is its name
};

constexpr std::size_t kLongestRead = 400;
constexpr double kPoundInGrams = 453.59237;
constexpr double kDayInSeconds = 86'400;

constexpr auto kSpellings = std::to_array<Spellings>({
    {kQuantity, "mass", 1, "g gram"},
    {kQuantity, "mass", 1e3, "kg kilogram kilo"},
    {kQuantity, "mass", 1e6, "t tonne mt"},
    {kQuantity, "mass", 1e6, "ton"},
    {kQuantity, "mass", 1e9, "kt kilotonne"},
    {kQuantity, "mass", kPoundInGrams, "lb pound"},
    {kQuantity, "mass", 100 * kPoundInGrams, "cwt"},
    {kQuantity, "volume", 1, "l litre liter"},
    {kQuantity, "volume", 100, "hl hectolitre hectoliter"},
    {kQuantity, "volume", 1000, "cbm"},
    {kQuantity, "count", 1, "unit piece pc item each"},
    {kQuantity, "energy", 1, "kwh"},
    {kQuantity, "energy", 1e3, "mwh"},
    {kQuantity, "energy", 1e6, "gwh"},
    {kQuantity, UnitWord::kBatch, 1, "truck truckload lorry lorrie vehicle trip shipment ftl"},
    {kLength, "length", 1, "m metre meter"},
    {kLength, "length", 1000, "km kilometre kilometer"},
    {kLength, "length", 1609.344, "mi mile"},
    {kLength, "length", 0.3048, "ft foot feet"},
    {kTime, "time", 1, "s sec second"},
    {kTime, "time", 60, "min minute"},
    {kTime, "time", 3600, "hour h hr hourly"},
    {kTime, "time", kDayInSeconds, "day d daily"},
    {kTime, "time", 7 * kDayInSeconds, "week wk weekly"},
    {kTime, "time", 365 * kDayInSeconds / 12, "month mo monthly"},
    {kTime, "time", 365 * kDayInSeconds / 4, "quarter quarterly"},
    {kTime, "time", 365 * kDayInSeconds, "year yr annum annual yearly"},
    {kTime, "", 1, "period"},
    {kScale, "scale", 0.01, "cent ct pence"},
    {kScale, "scale", 12, "dozen"},
    {kScale, "scale", 1e2, "hundred"},
    {kScale, "scale", 1e3, "thousand k tsd"},
    {kScale, "scale", 1e5, "lakh"},
    {kScale, "scale", 1e6, "million mn mio mln mm"},
    {kScale, "scale", 1e7, "crore"},
    {kScale, "scale", 1e9, "billion bn bln mrd"},
    {kMoney, "EUR", 1, "euro"},
    {kMoney, "CNY", 1, "yuan rmb"},
    {kAngle, "", 1, "deg degree"},
});

/// These convert into nothing else. Gallons differ between countries.
constexpr auto kLoneUnits = std::to_array({"pallet plt", "case", "box boxe", "carton", "crate",
                                           "bag", "sack", "drum", "barrel bbl", "bottle", "parcel",
                                           "pack", "container", "teu", "gal gallon", "sqm"});

/// Signs that several currencies share, with their codes.
constexpr auto kSharedSigns = std::to_array<std::array<const char*, 3>>({
    {"$", "dollar", "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP"},
    {"¥", "yen", "JPY CNY"},
    {"kr", "kr krona krone kroner", "SEK NOK DKK ISK"},
    {"₹", "rupee rs", "INR PKR LKR NPR"},
});

using Vocabulary = std::map<std::string, UnitWord>;

Vocabulary make_vocabulary() {
  Vocabulary units;
  const auto add = [&](const char* spellings, const UnitWord& unit) {
    for (const std::string& word : words_of(spellings)) units[word] = units[word + 's'] = unit;
  };
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUEnumerationPointer codes(
      ucurr_openISOCurrencies(UCURR_COMMON | UCURR_NON_DEPRECATED, &status));
  while (const char* code = uenum_next(codes.getAlias(), nullptr, &status))
    units[lower_case(code)] = {kMoney, code, code};
  for (const auto& [dimension, family, size, words] : kSpellings)
    add(words, {dimension, dimension == kMoney ? family : words_of(words)[0], family, size});
  for (const char* words : kLoneUnits) add(words, {kQuantity, words_of(words)[0], words});
  for (const auto& [sign, words, family] : kSharedSigns) add(words, {kMoney, sign, family});
  // These are far more often words than units.
  for (const std::string& word : words_of("all bob cup gel mop ms sos top")) units.erase(word);
  return units;
}

std::string with_signs_as_words(std::string_view text) {
  constexpr auto kSigns = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"/", " per "},        {"tkm", " t km "},    {"kWh", " kwh "},     {"MWh", " mwh "},
       {"GWh", " gwh "},      {"10^3", " 1000 "},   {"10³", " 1000 "},    {"1e3", " 1000 "},
       {"10^6", " million "}, {"10⁶", " million "}, {"1e6", " million "}, {"百万", " million "},
       {"万", " 10000 "},     {"千", " 1000 "},     {"元", " cny "},      {"円", " jpy "},
       {"¢", " cent "},       {"US$", " usd "},     {"CA$", " cad "},     {"C$", " cad "},
       {"AU$", " aud "},      {"A$", " aud "},      {"R$", " brl "},      {"$", " dollar "},
       {"€", " eur "},        {"£", " gbp "},       {"¥", " yen "},       {"￥", " yen "},
       {"₹", " rupee "},      {"₩", " krw "},       {"₽", " rub "},     {"₺", " try "},
       {"฿", " thb "},        {"₫", " vnd "},       {"₪", " ils "},       {"₦", " ngn "},
       {"zł", " pln "},       {"Kč", " czk "},      {"°", " deg "},       {"%", " percent "},
       {"m³", " cbm "},       {"m3", " cbm "},      {"m²", " sqm "},      {"m2", " sqm "},
       {"p.a.", " annual "},  {"\u00A0", " "},      {"\u202F", " "},      {"\u2019", " "}});
  std::string result(text);
  for (const auto& [sign, word] : kSigns) {
    for (std::size_t at = 0; (at = result.find(sign, at)) != std::string::npos;)
      result.replace(at, sign.size(), word);
  }
  return result;
}

/// As "keur", "teur" and "musd" are.
bool is_scaled_currency(const std::string& word) {
  const UnitWord* rest = word.size() == 4 ? find_unit(word.substr(1)) : nullptr;
  return rest != nullptr && rest->dimension == kMoney && word.find_first_of("ktm") == 0;
}

}  // namespace

std::optional<double> UnitWord::in(const UnitWord& other) const {
  if (dimension == kMoney && other.dimension == kMoney) {
    const bool may_be_one = family.find(other.family) != std::string::npos ||
                            other.family.find(family) != std::string::npos;
    return may_be_one ? std::optional(1.0) : std::nullopt;
  }
  // Beside pounds, a ton may be a short or a long one.
  const auto is_ton_beside_pounds = [](const UnitWord& one, const UnitWord& two) {
    return one.name == "ton" && (two.name == "lb" || two.name == "cwt");
  };
  if (family != other.family || is_ton_beside_pounds(*this, other) ||
      is_ton_beside_pounds(other, *this))
    return std::nullopt;
  return size / other.size;
}

const UnitWord* find_unit(const std::string& word) {
  static const Vocabulary kUnits = make_vocabulary();
  const auto found = kUnits.find(word);
  return found == kUnits.end() ? nullptr : &found->second;
}

std::vector<std::string> unit_words(std::string_view text) {
  std::vector<std::string> words;
  for (std::string& word : words_of(with_signs_as_words(text.substr(0, kLongestRead)))) {
    const bool follows_digits = !words.empty() && is_digit(words.back().back());
    if (follows_digits && word == "000") {
      words.back() += word;
    } else if (is_scaled_currency(word)) {
      words.insert(words.end(), {word[0] == 'm' ? "million" : "thousand", word.substr(1)});
    } else if (!(follows_digits && word == "s" && words.back().ends_with("00"))) {
      words.push_back(std::move(word));
    }
  }
  return words;
}

}  // namespace atta::io
