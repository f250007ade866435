#include "io/results/fingerprint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

constexpr const char* kDefaultsAspect = "the defaults";
/// Starts an aspect that is a checksum.
constexpr char kUnshown = '#';

template <class T>
void add_value(Checksum& sum, const T& value) {
  if constexpr (std::is_same_v<T, std::string>) {
    sum.add({value.c_str(), value.size() + 1});
  } else {
    sum.add(bytes_of(value));
  }
}

std::string value_in(const Fingerprint::Aspects& aspects, const std::string& name) {
  return aspects.contains(name) ? aspects.at(name) : "none";
}

}  // namespace

Checksum& Checksum::add(std::string_view bytes) {
  sum_.process_bytes(bytes.data(), bytes.size());
  return *this;
}

std::uint64_t Checksum::value() const { return sum_.checksum(); }
std::string Checksum::text() const { return fmt::format("{:016x}", value()); }

std::string checksum(std::string_view text) { return Checksum().add(text).text(); }

Fingerprint Fingerprint::of(const Model& model) {
  Fingerprint result{"", {{"the problem", model.problem().kind()}}};
  Checksum whole;
  add_value(whole, model.problem().kind());
  for (const auto& [name, value] : model.parameters()) {
    add_value(whole, name + to_text(value));
    result.aspects[name] = to_text(value);
  }
  for (const DataTable& table : model.instance_tables()) {
    for (const auto& column : table.columns) {
      Checksum own;
      const auto add_all = [&](const auto& values) {
        for (const auto& value : values) add_value(whole, value), add_value(own, value);
      };
      add_value(whole, column.name);
      std::visit(add_all, column.values);
      result.note_text(fmt::format("the column {} of {}", quote(column.name), table.name),
                       own.text());
    }
  }
  for (const auto& [name, table] : model.columns.tables) {
    for (const auto& [column, labels] : table.labels) {
      Checksum own;
      for (const auto& [text, label] : labels.by_text)
        own.add(fmt::format("{} {}\n", text, label.rows));
      result.note_text(fmt::format("the labels in {} of {}", quote(column), name), own.text());
    }
  }
  result.sum = whole.text();
  return result;
}

void Fingerprint::note_text(const std::string& name, std::string_view text) {
  aspects[name] = kUnshown + checksum(text);
}

std::string Fingerprint::note_input(int number, const Model& model) {
  Fingerprint input = of(model);
  if (number == 0) {
    aspects.merge(input.aspects);
  } else {
    note_text(fmt::format("input number {}", number + 1), input.text());
  }
  return input.sum;
}

std::optional<std::string> Fingerprint::difference_from(const Fingerprint& other) const {
  constexpr std::size_t kMostNamed = 6;
  std::set<std::string> names;
  if (!aspects.empty() && !other.aspects.empty()) {
    for (const Aspects* all : {&aspects, &other.aspects}) {
      for (const auto& [name, value] : *all) names.insert(name);
    }
  }
  std::vector<std::string> differences;
  for (const std::string& name : names) {
    const std::string own = value_in(aspects, name);
    const std::string others = value_in(other.aspects, name);
    if (own == others || name == kDefaultsAspect) continue;
    const bool is_shown = !own.starts_with(kUnshown) && !others.starts_with(kUnshown);
    differences.push_back(is_shown ? fmt::format("{} ({}, not {})", name, own, others) : name);
  }
  if (differences.empty()) return sum == other.sum ? std::nullopt : std::optional("");
  if (differences.size() > kMostNamed) {
    differences.resize(kMostNamed);
    differences.emplace_back("more");
  }
  return fmt::format(": they differ in {}", fmt::join(differences, ", "));
}

std::string Fingerprint::text() const { return fmt::format("{} {}", sum, aspects); }

void Fingerprint::note_former_defaults(bool has_them) {
  aspects[kDefaultsAspect] = has_them ? "former" : "present";
}

bool Fingerprint::has_former_defaults() const {
  return value_in(aspects, kDefaultsAspect) != "present";
}

}  // namespace atta::io
