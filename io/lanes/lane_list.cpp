#include "io/lanes/lane_list.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace atta::io {

LaneList::LaneList(const Table& table, const TableSpec& spec,
                   const std::vector<std::string>& values, const Ends& ends,
                   const std::vector<int>* rows)
    : table_(&table), ends_(&ends), from_(spec.columns[0].name), to_(spec.columns[1].name) {
  std::ranges::copy_if(values, std::back_inserter(values_), [&](const std::string& name) {
    return table.declares(name) && table.has(name);
  });
  of_distances_ = values_.size() == 1 && values_[0] == "distance";
  const int count = rows != nullptr ? static_cast<int>(rows->size()) : table.rows();
  pairs_.reserve(count);
  legs_.reserve(count);
  for (int at = 0; at < count; ++at) add_row(rows != nullptr ? (*rows)[at] : at);
  add_ways_back();
  add_diagonal();
  if (passed_over_ > 0)
    table.reading().note(
        fmt::format("{}: no lane can use {} of its rows", table.origin().path, passed_over_));
}

bool LaneList::has_value(int row) const {
  return values_.empty() || std::ranges::any_of(values_, [&](const std::string& name) {
           return !table_->is_gap(row, name);
         });
}

void LaneList::add_row(int row) {
  const Table& table = *table_;
  const std::string_view first = table.text(row, from_);
  const std::string_view second = table.text(row, to_);
  Ends::Place from{ends_->senders().find(first).value_or(-1)};
  Ends::Place to{-1, ends_->receivers().find(second).value_or(-1)};
  if (from.sender >= 0 && to.receiver >= 0) {
    from.receiver = ends_->namesake(from.sender);
    to.sender = ends_->sender_named_as(to.receiver);
  } else {
    from = ends_->find(first);
    to = ends_->find(second);
  }
  const bool is_lane = from.sender >= 0 && to.receiver >= 0;
  const bool is_diagonal = is_lane && ends_->namesake(from.sender) == to.receiver;
  if (is_diagonal && &ends_->senders() == &ends_->receivers()) return;
  const bool has_way_back = to.sender >= 0 && from.receiver >= 0 && !is_diagonal;
  if (is_lane) {
    table.respell(row, from_, ends_->senders().names()[from.sender]);
    table.respell(row, to_, ends_->receivers().names()[to.receiver]);
    if (!pairs_.add(table, row, to_, from.sender, to.receiver)) return;
    legs_.push_back({row, from.sender, to.receiver});
  } else if (has_way_back || (of_distances_ && from.is_known() && to.is_known())) {
    ++passed_over_;
  } else if (from.sender < 0) {
    table.fault(row, from_, [&] { return ends_->senders().describe_unknown(first); });
  }
  if (!is_lane && !has_way_back && to.receiver < 0 && !(of_distances_ && to.is_known()))
    table.fault(row, to_, [&] { return ends_->receivers().describe_unknown(second); });
  if (!has_way_back) return;
  ways_back_.push_back({row, to.sender, from.receiver});
  is_only_back_.push_back(!is_lane);
}

void LaneList::add_ways_back() {
  Reading& reading = table_->reading();
  if (reading.two_way == false) return;
  Halves halves(*ends_);
  std::vector<Leg> gains;
  std::vector<Leg> blocked;  // by a row without a value
  int strays = 0;
  for (std::size_t at = 0; at < ways_back_.size(); ++at) {
    const Leg& leg = ways_back_[at];
    const auto listed = row_of(leg.sender, leg.receiver);
    if (!has_value(leg.row)) continue;
    if (listed && has_value(*listed)) {
      halves.add_both_ways();
      if (!reading.two_way && ends_->namesake_count() == ends_->receiver_count() &&
          ends_->namesake_count() == ends_->sender_count())
        break;
    } else {
      (listed ? blocked : gains).push_back(leg);
      strays += !listed && is_only_back_[at] ? 1 : 0;
    }
  }
  // A triangle that was made into a list has such a row for every pair.
  const bool is_triangle = gains.empty() && !halves.has_both_ways();
  if (is_triangle) gains = std::move(blocked);
  for (const Leg& leg : gains) halves.add_gain(leg.sender, leg.receiver);
  if (!reading.two_way) {
    if (strays > 0 || halves.is_half(of_distances_)) halves.doubt(table_->origin(), reading.faults);
    return;
  }
  passed_over_ -= strays;
  for (const Leg& leg : gains) {
    if (is_triangle) {
      pairs_.set(leg.sender, leg.receiver, leg.row);
    } else if (!pairs_.add(*table_, leg.row, to_, leg.sender, leg.receiver)) {
      continue;
    }
    legs_.push_back(leg);
    table_->serve_backwards(leg.row);
  }
  if (is_triangle)
    std::erase_if(legs_,
                  [&](const Leg& leg) { return row_of(leg.sender, leg.receiver) != leg.row; });
}

// Sites and customers that are merely numbered alike seldom have a lane for every other pair.
void LaneList::add_diagonal() {
  const Reading& reading = table_->reading();
  if (!of_distances_ || &ends_->senders() == &ends_->receivers() || reading.former_defaults ||
      reading.is_from_a_model || ends_->namesake_count() == 0)
    return;
  std::int64_t between_shared = 0;
  for (const Leg& leg : legs_) {
    if (ends_->namesake(leg.sender) == leg.receiver) {
      if (!table_->raw_cell(leg.row, "distance").empty() || table_->says_none(leg.row, "distance"))
        return;
    } else if (ends_->namesake(leg.sender) >= 0 && ends_->sender_named_as(leg.receiver) >= 0 &&
               has_value(leg.row)) {
      ++between_shared;
    }
  }
  if (reading.two_way != true &&
      (between_shared == 0 || between_shared < 2 * ends_->shared_pairs()))
    return;
  std::erase_if(legs_, [&](const Leg& leg) { return ends_->namesake(leg.sender) == leg.receiver; });
  for (int sender = 0; sender < ends_->sender_count(); ++sender) {
    if (ends_->namesake(sender) < 0) continue;
    legs_.push_back({Leg::kNoRow, sender, ends_->namesake(sender)});
    pairs_.set(sender, ends_->namesake(sender), Leg::kNoRow);
  }
}

}  // namespace atta::io
