#include "io/tables/totals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace atta::io {
namespace {

enum class Summary : std::uint8_t { kNone, kSum, kMean };

/// What a name says that its row may be.
Summary summary_named(std::string_view name) {
  constexpr std::size_t kLongestOther = 8;
  if (name.find("otal") != std::string_view::npos || name.find("OTAL") != std::string_view::npos)
    return Summary::kSum;
  const std::string word = name.size() <= kLongestOther ? folded(name) : "long";
  if (word == "average" || word == "mean") return Summary::kMean;
  return name.empty() || word == "sum" ? Summary::kSum : Summary::kNone;
}

bool is_nearly(double value, double wanted) {
  constexpr double kRounding = 0.01;
  return std::abs(value - wanted) < kRounding * std::abs(wanted);
}

struct Verdicts {
  explicit Verdicts(std::size_t rows) : is_borne_out(rows), is_largest(rows) {}

  std::vector<bool> is_borne_out;
  std::vector<bool> is_largest;
};

void judge_by(const Table& table, const std::string& column, const std::vector<Summary>& summaries,
              Verdicts& verdicts) {
  double sum = 0;
  double largest = 0;
  for (int row = 0; row < table.rows(); ++row) {
    const double value =
        summaries[row] == Summary::kNone ? table.optional_number(row, column).value_or(0) : 0;
    sum += value;
    largest = std::max(largest, value);
  }
  const auto count = static_cast<double>(std::ranges::count(summaries, Summary::kNone));
  const bool has_several = std::ranges::count(summaries, Summary::kSum) > 1;
  double part = 0;  // since the last total
  for (int row = 0; row < table.rows(); ++row) {
    const double value = table.optional_number(row, column).value_or(0);
    if (summaries[row] == Summary::kNone) {
      part += value;
      continue;
    }
    const bool is_subtotal = is_nearly(value, std::exchange(part, 0)) && has_several;
    if (count > 1 && (summaries[row] == Summary::kMean ? is_nearly(value, sum / count)
                                                       : is_nearly(value, sum) || is_subtotal))
      verdicts.is_borne_out[row] = true;
    if (value >= largest && value > 0) verdicts.is_largest[row] = true;
  }
}

}  // namespace

bool names_a_total(std::string_view text) {
  const std::string word = folded(text);
  return word == "total" || word == "totals" || word == "grandtotal" || word == "sum";
}

void drop_totals(Table& table, const TableSpec& spec) {
  std::vector<std::string> names;
  for (const ColumnSpec& column : spec.columns) {
    if (column.type == ColumnSpec::kText && table.has(column.name) &&
        (names.empty() || column.required))
      names.push_back(column.name);
  }
  if (names.empty() || table.reading().is_from_a_model) return;
  Reading& reading = table.reading();
  std::vector<Summary> summaries(table.rows());
  for (int row = 0; row < table.rows(); ++row) {
    // A lane or an offer of a firm called Total has its other name too.
    const auto is_blank = [&](const std::string& column) {
      return table.raw_cell(row, column).empty();
    };
    const std::string_view name = table.raw_cell(row, names[0]);
    if (!std::all_of(names.begin() + 1, names.end(), is_blank) || reading.as_written.contains(name))
      continue;
    const auto is_placed = [&](const ColumnSpec& own) {
      return own.is_coordinate && table.has(own.name) && !is_blank(own.name);
    };
    const Summary summary = summary_named(name);
    if (summary == Summary::kNone ||
        (!names_a_total(name) && std::ranges::any_of(spec.columns, is_placed)))
      continue;
    if (!reading.former_defaults || (row + 1 == table.rows() && names_a_total(name)))
      summaries[row] = summary;
  }
  if (std::ranges::count(summaries, Summary::kNone) == table.rows()) return;
  Verdicts verdicts(table.rows());
  for (const ColumnSpec& column : spec.columns) {
    if (column.holds_numbers() && !column.is_coordinate && table.has(column.name))
      judge_by(table, column.name, summaries, verdicts);
  }
  const auto first = std::ranges::find(verdicts.is_borne_out, true) - verdicts.is_borne_out.begin();
  if (const auto count = std::ranges::count(verdicts.is_borne_out, true); count > 0) {
    reading.note(fmt::format("{}: this row of totals is left out{}",
                             table.place(static_cast<int>(first)),
                             count > 1 ? fmt::format(", and {} more", count - 1) : ""));
  }
  for (int row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.raw_cell(row, names[0]);
    if (verdicts.is_borne_out[row] || !verdicts.is_largest[row] || !names_a_total(name)) continue;
    reading.faults.doubt("doubtful totals in " + table.origin().title, [&] {
      return fmt::format(
          "{}: this looks like a row of totals, but does not add up. Delete it if it is one; {}",
          table.place(row), as_written_advice(name));
    });
  }
  table.drop_rows(verdicts.is_borne_out);
}

}  // namespace atta::io
