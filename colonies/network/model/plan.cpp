#include "colonies/network/model/plan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>

namespace atta::network {
namespace {

using Halves = std::array<std::int32_t, 2>;
constexpr std::size_t kRecordSize = 5;

template <class Record>
void append_records(std::vector<Record> records, std::vector<std::int32_t>& choices) {
  const auto key_of = [](const Record& record) {
    const auto& [where, product, period, quantity] = record;
    return std::array{where, product, period};
  };
  std::ranges::stable_sort(records, {}, key_of);
  const std::size_t length = choices.size();
  choices.push_back(0);
  for (auto first = records.begin(); first != records.end();) {
    const auto key = key_of(*first);
    double quantity = 0;
    for (; first != records.end() && key_of(*first) == key; ++first) quantity += first->quantity;
    if (quantity == 0) continue;
    const auto [low, high] = std::bit_cast<Halves>(quantity);
    choices.insert(choices.end(), {key[0], key[1], key[2], low, high});
    ++choices[length];
  }
}

/// The numbers of the next list, whose entries have so many each.
std::span<const std::int32_t> take_list(std::span<const std::int32_t>& choices, std::size_t width) {
  if (choices.empty()) return {};
  const std::size_t count =
      std::min<std::size_t>(std::max(0, choices[0]), (choices.size() - 1) / width);
  const auto list = choices.subspan(1, count * width);
  choices = choices.subspan(1 + list.size());
  return list;
}

template <class Record>
std::vector<Record> take_records(std::span<const std::int32_t>& choices) {
  std::vector<Record> records;
  for (auto list = take_list(choices, kRecordSize); !list.empty(); list = list.subspan(kRecordSize))
    records.push_back({list[0], list[1], list[2], std::bit_cast<double>(Halves{list[3], list[4]})});
  return records;
}

}  // namespace

std::vector<std::int32_t> encode(Plan plan) {
  std::ranges::sort(plan.open);
  plan.open.erase(std::unique(plan.open.begin(), plan.open.end()), plan.open.end());
  std::vector<std::int32_t> choices = std::move(plan.open);
  choices.insert(choices.begin(), static_cast<std::int32_t>(choices.size()));
  append_records(std::move(plan.flows), choices);
  append_records(std::move(plan.made), choices);
  return choices;
}

Plan decode(std::span<const std::int32_t> choices) {
  const auto open = take_list(choices, 1);
  std::vector<Flow> flows = take_records<Flow>(choices);
  return {{open.begin(), open.end()}, std::move(flows), take_records<Batch>(choices)};
}

}  // namespace atta::network
