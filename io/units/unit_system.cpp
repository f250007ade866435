#include "io/units/unit_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/numbers.hpp"

namespace atta::io {
namespace {

std::string scale_advice(const UnitSystem::Use& use) {
  return fmt::format("add {}, where X is what to multiply it by", key_advice(use.scale_key, "X"));
}

}  // namespace

void UnitSystem::settle(Dimension dimension, const UnitWord& word, const std::string& place) {
  if (dimension == Dimension::kMoney) return note_currency(word, place, "");
  accounts_[dimension] = {.base = Stated{word, place}, .is_settled = true};
}

const UnitWord* UnitSystem::base(Dimension dimension) const {
  if (dimension == Dimension::kMoney) return currencies_.empty() ? nullptr : &currencies_[0].word;
  const auto found = accounts_.find(dimension);
  return found != accounts_.end() && found->second.base ? &found->second.base->word : nullptr;
}

void UnitSystem::note_currency(const UnitWord& currency, const std::string& place,
                               const std::string& advice) {
  const auto is_same = [&](const Stated& own) { return own.word.name == currency.name; };
  const auto other =
      std::ranges::find_if(currencies_, [&](const Stated& own) { return !own.word.in(currency); });
  if (other != currencies_.end()) {
    faults_->doubt("with another currency", [&] {
      return fmt::format("{} is in {}, but {} is in {}; {}", place, currency.name, other->place,
                         other->word.name, advice);
    });
  } else if (std::ranges::none_of(currencies_, is_same)) {
    currencies_.push_back({currency, place});
  }
}

std::optional<Factor> UnitSystem::to_base(Dimension dimension, const UnitWord* word,
                                          const Use& use) {
  if (dimension == Dimension::kQuantity && use.measure.counts_products) return Factor();
  Account& account = accounts_[dimension];
  if (word == nullptr || word->family.empty()) {
    if (!use.scale && !use.measure.follows_demand) account.bare.push_back(use);
    return Factor();
  }
  const bool is_label = account.base && !account.is_used && !word->in(account.base->word);
  if (!account.base || is_label) {
    // A bare demand may be in any unit, but hardly in the trucks that a price is for.
    if (word->family == UnitWord::kBatch && use.measure.of != dimension && !account.bare.empty()) {
      if (!use.scale) {
        faults_->doubt(fmt::format("{} is for each {}, but no key says how much one holds; {}",
                                   use.place, word->name, scale_advice(use)));
      }
      return std::nullopt;
    }
    account.base = {*word, use.place};
    account.is_settled = false;
  }
  account.is_used = true;
  const Stated& base = *account.base;
  if (!word->in(base.word)) {
    if (!use.scale) {
      faults_->doubt(fmt::format("{} has the unit {}, but {} has {}; {}", use.place, word->name,
                                 base.place, base.word.name, scale_advice(use)));
    }
    return std::nullopt;
  }
  if (word->size != base.word.size) {
    if (!account.other) account.other = {*word, use.place};
    if (!account.other_amount && use.measure.of != Dimension::kMoney)
      account.other_amount = {*word, use.place};
  }
  return Factor{word->size, base.word.size};
}

Factor UnitSystem::factor(const Use& use, const Unit& unit) {
  const Measure& measure = use.measure;
  if (!unit.fits) {
    if (!use.scale)
      faults_->doubt(
          fmt::format("{} has a unit that does not convert; {}", use.place, scale_advice(use)));
    return {use.scale.value_or(1)};
  }
  Factor all{unit.multiplier.value_or(1)};
  bool converts = true;
  const auto multiply = [&](Dimension dimension, const UnitWord* word, double count, double power) {
    const auto own = to_base(dimension, word, use);
    converts &= own.has_value();
    const Factor part = own && !own->is_one() ? *own : Factor();
    (power > 0 ? all.times : all.over) *= std::pow(part.times * count, std::abs(power));
    (power > 0 ? all.over : all.times) *= std::pow(part.over, std::abs(power));
  };
  const auto divide = [&](Dimension dimension, const std::optional<Unit::Divisor>& by,
                          double power) {
    multiply(dimension, by ? &by->word : nullptr, by ? by->count : 1, -power);
  };
  if (unit.of && unit.of->dimension == Dimension::kMoney && !use.scale)
    note_currency(*unit.of, use.place, "convert it, or " + scale_advice(use));
  if (measure.of != Dimension::kMoney && measure.of != Dimension::kNone)
    multiply(measure.of, unit.of ? &*unit.of : nullptr, 1, 1);
  if (measure.per == Measure::kUnit) divide(Dimension::kQuantity, unit.per_quantity, 1);
  if (measure.per_time > 0) divide(Dimension::kTime, unit.per_time, measure.per_time);
  return use.scale ? by_scale(use, unit, converts ? std::optional(all) : std::nullopt) : all;
}

// Whoever gives a scale may or may not expect the unit to be converted too.
Factor UnitSystem::by_scale(const Use& use, const Unit& unit, std::optional<Factor> by_unit) {
  const auto is_scale = [&](double value) { return std::abs(*use.scale - value) <= 1e-3 * value; };
  if (!by_unit || by_unit->is_one() || *use.scale == 1) return {*use.scale};
  if (is_scale((*by_unit)(1)) || is_scale(unit.multiplier.value_or(0))) return *by_unit;
  faults_->doubt(fmt::format(
      "{} has a unit that multiplies it by {}, and a scale of {}; take the unit out of the "
      "heading, or leave the scale out",
      use.place, format_number((*by_unit)(1)), format_number(*use.scale)));
  return {*use.scale};
}

void UnitSystem::finish() {
  for (const auto& [dimension, account] : accounts_) {
    if (account.is_settled || !account.base) continue;
    const std::string& name = account.base->word.name;
    for (const Use& use : account.bare) {
      // A rate for 100 kg, or a rent for a year, casts no doubt on the unit of a capacity.
      const auto& other =
          use.measure.of == Dimension::kMoney ? account.other : account.other_amount;
      if (!other) continue;
      faults_->doubt(
          fmt::format("{} states no unit, while {} has {} and {} has {}; if it has {} too, add {}",
                      use.place, account.base->place, name, other->place, other->word.name, name,
                      dimension == Dimension::kQuantity ? key_advice("unit", toml_string(name))
                                                        : key_advice(use.scale_key, "1")));
    }
  }
}

}  // namespace atta::io
