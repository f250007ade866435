#include "io/results/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace atta::io {

Checksum& Checksum::add(std::string_view bytes) {
  sum_.process_bytes(bytes.data(), bytes.size());
  return *this;
}

std::uint64_t Checksum::value() const { return sum_.checksum(); }
std::string Checksum::text() const { return fmt::format("{:016x}", value()); }

std::string fingerprint(std::string_view text) { return Checksum().add(text).text(); }

std::string fingerprint(const Model& model) {
  Checksum sum;
  const auto add = [&]<class T>(const T& value) {
    if constexpr (std::is_same_v<T, std::string>) {
      sum.add({value.c_str(), value.size() + 1});
    } else {
      sum.add(bytes_of(value));
    }
  };
  add(model.problem().kind());
  for (const auto& [name, value] : model.parameters()) add(name + to_text(value));
  for (const DataTable& table : model.instance_tables()) {
    for (const auto& column : table.columns) {
      add(column.name);
      std::visit([&](const auto& values) { std::for_each(values.begin(), values.end(), add); },
                 column.values);
    }
  }
  return sum.text();
}

}  // namespace atta::io
