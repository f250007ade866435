#include "io/lanes/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/descriptive.hpp"
#include "io/text/numbers.hpp"
#include "io/text/spelling.hpp"

namespace atta::io {
namespace {

/// That of the corner. Or that of a title, if it plainly is one and leaves no doubt of its own.
std::vector<std::string> unit_of(const MatrixFrame& frame) {
  std::vector<std::string> unit = unit_phrase(frame.header().cells[frame.label()]);
  const auto is_telling = [](const std::string& word) {
    const UnitWord* own = find_unit(word);
    return word == "per" || (own != nullptr && (own->dimension == Dimension::kMoney ||
                                                own->dimension == Dimension::kLength));
  };
  frame.grid().scan(frame.header().delimiter, [&](const Record& record) {
    if (record.line >= frame.header().line) return false;
    for (const Cell& cell : record.cells) {
      const std::vector<std::string> own = unit_phrase(cell.text);
      if (unit.empty() && std::ranges::any_of(own, is_telling) && !names_a_multiplier(cell.text))
        unit = own;
    }
    return true;
  });
  return unit;
}

const ColumnSpec& kind_for(const std::vector<ColumnSpec>& kinds,
                           const std::vector<std::string>& unit) {
  const auto fitting = std::ranges::find_if(
      kinds, [&](const ColumnSpec& own) { return Unit(unit, own.measure).fits; });
  return fitting != kinds.end() ? *fitting : kinds[0];
}

int count_present(const std::vector<int>& indices) {
  return static_cast<int>(std::ssize(indices) - std::ranges::count(indices, -1));
}

std::vector<int> places_on_either(const std::vector<int>& rows, const std::vector<int>& columns) {
  std::vector<int> places;
  for (int place = 0; place < std::ssize(rows); ++place) {
    if (rows[place] >= 0 || columns[place] >= 0) places.push_back(place);
  }
  return places;
}

}  // namespace

Matrix::Side::Side(const Ends& ends)
    : senders(ends.sender_count(), -1), receivers(ends.receiver_count(), -1) {}

bool Matrix::Side::put(Ends::Place place, int index) {
  bool is_new = true;
  if (place.sender >= 0) is_new &= std::exchange(senders[place.sender], index) < 0;
  if (place.receiver >= 0) is_new &= std::exchange(receivers[place.receiver], index) < 0;
  return is_new;
}

Matrix::Matrix(Table table, const TableSpec& spec, const Ends& ends)
    : ends_(&ends),
      name_(spec.name),
      holds_(spec.one_of[0]),
      table_(std::move(table)),
      rows_(ends),
      columns_(ends) {
  for (const std::string& own : spec.one_of) {
    if (!table_->has(own)) continue;
    if (table_->has(holds_) && own != holds_)
      table_->fail_whole(fmt::format("it has both '{}' and '{}'; give one of them", holds_, own));
    holds_ = own;
  }
  list_.emplace(*table_, spec, spec.one_of, ends);
}

Matrix::Matrix(const std::string& name, const std::vector<ColumnSpec>& kinds,
               const MatrixFrame& frame, const Ends& ends, const Mapping& mapping,
               TableReader& reader)
    : ends_(&ends), name_(name), rows_(ends), columns_(ends) {
  Table::Placed model{.unit = unit_of(frame)};
  const std::vector<std::string>& units = frame.header().units;
  const bool has_units = model.unit.empty() && frame.label() + 1 < std::ssize(units);
  const ColumnSpec& kind =
      reader.former_defaults
          ? kinds[0]
          : kind_for(kinds, has_units ? unit_words(units[frame.label() + 1]) : model.unit);
  holds_ = kind.name;
  model.spec = ColumnSpec{kind.name, kind.type}.in(kind.measure);
  if (!mapping.scales.empty()) model.scale = mapping.scales.begin()->second;

  const std::vector<Table::Placed> placed = place_columns(model, frame, mapping, reader);
  table_.emplace(name, frame.grid().origin(), frame.header(), placed, reader);
  TableBody body(frame.grid(), frame.header(),
                 [&](const auto& cells) { return MatrixFrame::score(cells, ends); });
  read_rows(body, frame, placed, mapping, reader);
  reader.check_surroundings(frame.grid(), body, name, placed);
  table_->settle_units();

  senders_ = places_on_either(rows_.senders, columns_.senders);
  receivers_ = places_on_either(rows_.receivers, columns_.receivers);
  choose_direction(mapping.transpose);
  if (is_turned_) reader.note(origin().path + ": read with the senders across");
  is_two_way_ = reader.two_way == true;
  if (!reader.two_way && kind.type == ColumnSpec::kPrice) judge_halves(reader);
  is_diagonal_filled_ =
      kind.type == ColumnSpec::kPrice && !reader.former_defaults && has_blank_diagonal();
}

std::string Matrix::describe_unknown(const std::string& name) const {
  const NameIndex& senders = ends_->senders();
  const NameIndex& receivers = ends_->receivers();
  std::string hint = suggest(name, senders.names());
  if (hint.empty()) hint = suggest(name, receivers.names());
  return fmt::format("{} is not in {}{}{} To leave it out, give {}", quote(name), senders.source(),
                     &senders == &receivers ? "" : " or " + receivers.source(),
                     hint.empty() ? "." : hint, flag_advice("--ignore", name_ + '.' + name));
}

std::vector<Table::Placed> Matrix::place_columns(const Table::Placed& model,
                                                 const MatrixFrame& frame, const Mapping& mapping,
                                                 TableReader& reader) {
  const Header& header = frame.header();
  const Origin& origin = frame.grid().origin();
  std::vector<Table::Placed> placed{{{"name", ColumnSpec::kText}, frame.label()}};
  for (int position = frame.label() + 1; position < std::ssize(header.cells); ++position) {
    const std::string& heading = header.cells[position];
    if (heading.empty() || mapping.ignores(heading)) continue;
    const auto fault = [&](const Faults::Wording& cause) {
      reader.faults.add("in the header of " + origin.title,
                        [&] { return origin.at(header.line, position) + ": " + cause(); });
    };
    if (const Ends::Place place = ends_->find(heading); place.is_known()) {
      if (!columns_.put(place, static_cast<int>(placed.size())))
        fault([&] { return quote(heading) + " comes twice"; });
      placed.emplace_back(model).position = position;
      if (header.heading(position) != heading)
        std::ranges::copy(unit_words(header.units[position]),
                          std::back_inserter(placed.back().unit));
    } else if (frame.is_margin(heading)) {
      has_margins_ = true;
    } else if (is_descriptive(heading) && std::ranges::none_of(heading, is_digit)) {
      reader.unread.add_harmless(fmt::format("{} in {}", quote(heading), origin.title));
    } else {
      fault([&] { return describe_unknown(heading); });
    }
  }
  return placed;
}

void Matrix::read_rows(TableBody& body, const MatrixFrame& frame,
                       const std::vector<Table::Placed>& placed, const Mapping& mapping,
                       TableReader& reader) {
  // The headings that are left have been dealt with, and so count as read.
  std::vector<Table::Placed> accounted;
  for (int position = 0; position < std::ssize(frame.header().cells); ++position) {
    if (position <= frame.label() || !frame.header().cells[position].empty())
      accounted.push_back({{}, position});
  }
  SpareColumns spare(frame.header(), accounted);
  body.scan([&](const Record& record, int /*shift*/) {
    const auto text_at = [&](int position) {
      return position < std::ssize(record.cells) ? record.cells[position].text : "";
    };
    const std::string name = text_at(frame.label());
    const Ends::Place place = ends_->find(name);
    const auto is_filled = [&](const Table::Placed& own) { return !text_at(own.position).empty(); };
    if (mapping.ignores(name) ||
        (!place.is_known() && std::none_of(placed.begin() + 1, placed.end(), is_filled)))
      return;
    if (!place.is_known() && frame.is_margin(name)) {
      has_margins_ = true;
      return;
    }
    spare.add_row(record, 0);
    table_->add_row(record, 0);
    const int row = table_->rows() - 1;
    const int earlier = place.sender >= 0     ? rows_.senders[place.sender]
                        : place.receiver >= 0 ? rows_.receivers[place.receiver]
                                              : -1;
    if (!place.is_known()) {
      table_->fault(row, "name",
                    [&] { return name.empty() ? "the row has no name" : describe_unknown(name); });
    } else if (!rows_.put(place, row)) {
      table_->fault(
          row, "name",
          fmt::format("{} is already on {}", quote(name), table_->line(std::max(earlier, 0))));
    }
  });
  reader.unread.add_columns(*table_, {name_}, spare, mapping);
}

// The way that covers more pairs of places. Where both cover as many, only the user can say.
void Matrix::choose_direction(std::optional<bool> transpose) {
  const double straight = 1.0 * count_present(rows_.senders) * count_present(columns_.receivers);
  const double turned = 1.0 * count_present(rows_.receivers) * count_present(columns_.senders);
  const bool is_square = count_present(columns_.senders) == ends_->sender_count() &&
                         count_present(columns_.receivers) == ends_->receiver_count() &&
                         straight >= turned;
  is_turned_ = straight == turned || (is_square && turned > 0) ? transpose.value_or(false)
                                                               : turned > straight;
}

void Matrix::judge_halves(Reading& reading) const {
  if (std::min(count_present(rows_.receivers), count_present(columns_.senders)) == 0 ||
      std::min(count_present(rows_.senders), count_present(columns_.receivers)) == 0)
    return;
  Halves halves(*ends_);
  for (const int sender : senders_) {
    for (const int receiver : receivers_) {
      if (is_diagonal(sender, receiver) || is_gap(find(sender, receiver, true))) continue;
      if (!is_gap(find(sender, receiver, false))) return;
      halves.add_gain(sender, receiver);
    }
  }
  if (halves.is_half(holds_ == "distance")) halves.doubt(origin(), reading.faults);
}

// Among prices it may forbid places that are merely numbered alike, so the rest must be full.
bool Matrix::has_blank_diagonal() const {
  constexpr int kFewestTowns = 3;
  const bool of_prices = holds_ != "distance";
  if (ends_->namesake_count() < (of_prices ? kFewestTowns : 1)) return false;
  for (int sender = 0; sender < ends_->sender_count(); ++sender) {
    const auto spot =
        ends_->namesake(sender) < 0 ? std::nullopt : find(sender, ends_->namesake(sender), false);
    if (!is_gap(spot)) return false;
    if (of_prices && spot && table_->says_none(spot->row, spot->column)) return false;
  }
  bool is_full = true;
  if (of_prices) {
    for_each_pair([&](int sender, int receiver) {
      is_full &= is_diagonal(sender, receiver) || !is_gap(find(sender, receiver));
    });
  }
  return is_full;
}

std::optional<Matrix::Spot> Matrix::find(int sender, int receiver, bool is_way_back) const {
  const bool is_turned = is_turned_ != is_way_back;
  const int row = is_turned ? rows_.receivers[receiver] : rows_.senders[sender];
  const int column = is_turned ? columns_.senders[sender] : columns_.receivers[receiver];
  if (row < 0 || column < 0) return std::nullopt;
  return Spot{row, Table::Key(static_cast<std::size_t>(column))};
}

// It adds no fault, since a tour's diagonal may hold anything.
bool Matrix::is_gap(const std::optional<Spot>& spot) const {
  return !spot || table_->is_gap(spot->row, spot->column);
}

std::optional<Matrix::Spot> Matrix::find(int sender, int receiver) const {
  if (list_) {
    const auto row = list_->row_of(sender, receiver);
    return row ? std::optional(Spot{*row, holds_}) : std::nullopt;
  }
  const auto spot = find(sender, receiver, false);
  if (is_diagonal_filled_ && is_diagonal(sender, receiver)) return Spot{Leg::kNoRow, holds_};
  return is_two_way_ && is_gap(spot) ? find(sender, receiver, true) : spot;
}

void Matrix::for_each_pair(const std::function<void(int, int)>& visit) const {
  if (list_) {
    for (const Leg& leg : list_->legs()) visit(leg.sender, leg.receiver);
    return;
  }
  for (const int sender : senders_) {
    for (const int receiver : receivers_) visit(sender, receiver);
  }
}

bool Matrix::is_zero(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (!spot || spot->row == Leg::kNoRow) return spot.has_value();
  const std::string_view text = table_->raw_cell(spot->row, spot->column);
  return text.starts_with('0') && text.find_first_not_of("0.,") == std::string_view::npos;
}

std::optional<double> Matrix::number(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (!spot) return std::nullopt;
  return spot->row == Leg::kNoRow ? 0 : table_->optional_number(spot->row, spot->column);
}

std::optional<double> Matrix::amount(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (!spot) return std::nullopt;
  return spot->row == Leg::kNoRow ? 0 : table_->optional_amount(spot->row, spot->column);
}

std::string Matrix::place(int sender, int receiver) const {
  const auto spot = find(sender, receiver);
  if (spot && spot->row != Leg::kNoRow) return table_->place(spot->row, spot->column);
  return fmt::format("{}, from {} to {}", origin().path, quote(ends_->senders().names()[sender]),
                     quote(ends_->receivers().names()[receiver]));
}

void Matrix::fault(int sender, int receiver, const std::string& cause) const {
  table_->reading().faults.add(fmt::format("in {} of {}", holds_, origin().title),
                               [&] { return place(sender, receiver) + ": " + cause; });
}

}  // namespace atta::io
