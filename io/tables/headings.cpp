#include "io/tables/headings.hpp"

#include <algorithm>
#include <optional>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/units/unit.hpp"

namespace atta::io {
namespace {

/// What is left of a heading without its case and word breaks.
std::string plain_heading(std::string_view heading) {
  std::string plain = lower_case(composed(heading));
  for (std::size_t at = 0; (at = plain.find("\u00A0", at)) != std::string::npos;)
    plain.erase(at, 2);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '\n'; });
  return plain;
}

/// The names that one heading could stand for.
class Readings {
 public:
  /// `nouns` are what the table's rows may be called.
  explicit Readings(const std::string& text, const std::vector<std::string>& nouns = {})
      : heading_(text),
        whole_(text.find('%') == std::string::npos ? folded(text) : ""),
        heads_(heading_.names()),
        per_(heading_.per()),
        is_per_length_(heading_.is_per_length()) {
    // As "Plant capacity" and "EUR/t" are.
    const std::string first = heading_.head.empty() ? "" : heading_.head[0];
    if (heading_.head.size() > 1 && std::ranges::count(nouns, first) > 0)
      heads_.push_back(heads_[0].substr(first.size()));
    if (const UnitWord* unit = find_unit(heads_[0]);
        unit != nullptr && unit->dimension == Dimension::kMoney && per_ != Measure::kWhole)
      heads_[0] = "cost";
    static const std::vector<std::string> kEndings = words_of("id name code no nr number key");
    if (!heading_.head.empty() && std::ranges::count(kEndings, heading_.head.back()) > 0)
      noun_ = heads_[0].substr(0, heads_[0].size() - heading_.head.back().size());
  }

  /// "store", of "Store ID".
  const std::optional<std::string>& noun() const { return noun_; }

  bool means(const std::string& name, const ColumnSpec& column) const {
    if (name == whole_) return true;
    if (column.type == ColumnSpec::kText) return name == noun_;
    const Measure& measure = column.measure;
    if (is_per_length_ || heading_.is_qualified(measure)) return false;
    // What is paid once may be said to be for each order.
    const bool is_one_off = measure.of == Dimension::kMoney && measure.per_time == 0;
    if (per_ == Measure::kWhole || measure.per == Measure::kWhole) {
      return (per_ == Measure::kWhole || (per_ == Measure::kTrip && is_one_off)) &&
             std::ranges::count(heads_, name) > 0;
    }
    if (measure.per == Measure::kTrip) return per_ == Measure::kTrip && name == "truck" + heads_[0];
    return name == heads_[0] || name == "unit" + heads_[0];
  }

 private:
  Heading heading_;
  std::string whole_;
  std::vector<std::string> heads_;
  Measure::Per per_;
  bool is_per_length_;
  std::optional<std::string> noun_;
};

/// As spreadsheets and pandas leave it over an index. −1 if there is none.
int position_of_unheaded(const std::vector<std::string>& headings) {
  if (!headings.empty() && (headings[0] == "Unnamed: 0" || headings[0] == "index")) return 0;
  const auto first =
      std::ranges::find_if(headings, [](const std::string& own) { return !own.empty(); });
  return static_cast<int>(first - headings.begin()) - 1;
}

/// Gives each column without a match the free headings that `fits` takes.
class Matcher {
 public:
  Matcher(const std::vector<std::string>& headings, std::size_t columns, const Mapping& mapping)
      : matches_(columns) {
    for (const std::string& heading : headings) is_free_.push_back(!mapping.ignores(heading));
  }

  template <class Fits>
  void claim(std::size_t column, Match::Kind kind, const Fits& fits, bool first_only = false) {
    Match& match = matches_[column];
    if (!match.positions.empty()) return;
    match.kind = kind;
    for (int position = 0; position < std::ssize(is_free_); ++position) {
      if (!is_free_[position] || !fits(position)) continue;
      is_free_[position] = false;
      match.positions.push_back(position);
      if (first_only) return;
    }
  }

  const std::vector<Match>& matches() const { return matches_; }

 private:
  std::vector<Match> matches_;
  std::vector<bool> is_free_;
};

}  // namespace

bool Mapping::ignores(std::string_view heading) const {
  return std::ranges::any_of(ignored, [&](const std::string& own) {
    return plain_heading(own) == plain_heading(heading);
  });
}

std::optional<double> Mapping::scale_of(const std::string& column) const {
  const auto found = scales.find(column);
  return found != scales.end() ? std::optional(found->second) : std::nullopt;
}

std::vector<Match> match_headings(const std::vector<std::string>& headings,
                                  const std::vector<ColumnSpec>& columns, const Mapping& mapping) {
  const auto nouns = !columns.empty() && columns[0].name == "name" ? columns[0].synonyms
                                                                   : std::vector<std::string>();
  std::vector<std::string> plain;
  std::vector<std::optional<Readings>> readings;
  for (const std::string& heading : headings) {
    plain.push_back(plain_heading(heading));
    const bool could_be_a_name = !heading.empty() && !is_digit(heading.front());
    readings.push_back(could_be_a_name ? std::optional(Readings(heading, nouns)) : std::nullopt);
  }
  Matcher matcher(headings, columns.size(), mapping);
  const auto is_named = [&](const std::string& name) {
    return [&, wanted = plain_heading(name)](int position) { return plain[position] == wanted; };
  };

  std::vector<std::size_t> unmapped;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index].type == ColumnSpec::kLabel ||
        (columns[index].is_recent && mapping.skips_recent_columns))
      continue;
    const auto entry =
        std::ranges::find(mapping.entries, columns[index].name, &Mapping::Entry::column);
    if (entry == mapping.entries.end()) {
      unmapped.push_back(index);
    } else {
      matcher.claim(index, Match::kMapped, is_named(entry->heading));
    }
  }
  for (const std::size_t index : unmapped)
    matcher.claim(index, Match::kExact, is_named(columns[index].name));
  std::erase_if(unmapped, [&](std::size_t index) {
    const auto rival = std::ranges::find(columns, columns[index].rival, &ColumnSpec::name);
    return rival != columns.end() && !matcher.matches()[rival - columns.begin()].positions.empty();
  });

  // A rate such as "cost per truck" that one column declares is no other's price in a strange unit.
  std::vector<const ColumnSpec*> declared(headings.size());
  for (const ColumnSpec& column : columns) {
    for (const std::string& synonym : column.synonyms) {
      if (synonym.find(" per ") == std::string::npos) continue;
      const auto found = std::ranges::find(plain, plain_heading(synonym));
      if (found != plain.end()) declared[found - plain.begin()] = &column;
    }
  }
  const auto claim_loosely = [&](std::size_t index, std::vector<std::string> names) {
    for (std::string& name : names) name = folded(name);
    const auto fits = [&](int position) {
      return readings[position] &&
             (declared[position] == nullptr || declared[position] == &columns[index]) &&
             std::ranges::any_of(names, [&](const std::string& name) {
               return readings[position]->means(name, columns[index]);
             });
    };
    matcher.claim(index, Match::kLoose, fits, columns[index].type == ColumnSpec::kText);
  };
  for (const std::size_t index : unmapped) claim_loosely(index, {columns[index].name});
  for (const std::size_t index : unmapped) {
    if (columns[index].type != ColumnSpec::kText) claim_loosely(index, columns[index].synonyms);
    for (const std::string& synonym : columns[index].synonyms) claim_loosely(index, {synonym});
  }
  if (!unmapped.empty() && columns[unmapped[0]].name == "name") {
    const int unheaded = position_of_unheaded(headings);
    matcher.claim(unmapped[0], Match::kUnheaded,
                  [&](int position) { return position == unheaded; });
  }
  std::vector<Match> matches = matcher.matches();
  for (std::size_t index = 0; index < columns.size(); ++index) {
    const auto found = std::ranges::find(plain, plain_heading(columns[index].name));
    if (columns[index].type == ColumnSpec::kLabel && found != plain.end())
      matches[index].positions = {static_cast<int>(found - plain.begin())};
  }
  return matches;
}

int position_of_id(const std::vector<std::string>& headings, const ColumnSpec& names,
                   const std::vector<Match>& matches, const Mapping& mapping) {
  for (int position = 0; position < std::ssize(headings); ++position) {
    const auto has_it = [&](const Match& match) {
      return std::ranges::count(match.positions, position) > 0;
    };
    if (std::ranges::any_of(matches, has_it) || mapping.ignores(headings[position])) continue;
    const auto noun = Readings(headings[position]).noun();
    if (noun && (noun->empty() || std::ranges::count(names.synonyms, *noun) > 0)) return position;
  }
  return -1;
}

}  // namespace atta::io
