#include "io/results/linear_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include "io/results/fingerprint.hpp"

namespace atta::io {
namespace {

constexpr std::string_view kSealStart = "\\ Written by atta, checksum ";

std::string seal_of(std::string_view text) { return std::string(kSealStart) + checksum(text); }

/// Lines stay short, and an empty sum gets a term, as some readers demand.
std::string sum_text(const LinearModel::Sum& sum) {
  std::string text = sum.empty() ? " 0 unused" : "";
  for (std::size_t index = 0; index < sum.size(); ++index) {
    const auto& [coefficient, variable] = sum[index];
    text += fmt::format("{} {} {} {}", index % 5 == 4 ? "\n " : "", coefficient < 0 ? '-' : '+',
                        std::abs(coefficient), variable);
  }
  return text;
}

}  // namespace

void LinearModel::comment(const std::string& text) {
  std::string line = text.substr(0, 200);
  std::replace_if(
      line.begin(), line.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  comments_ += "\\ " + line + '\n';
}

void LinearModel::binary(const std::string& variable) { binaries_ += ' ' + variable + '\n'; }

void LinearModel::minimise(double coefficient, const std::string& variable) {
  objective_.push_back({coefficient, variable});
}

void LinearModel::require(const std::string& name, const Sum& sum, const char* relation,
                          double limit) {
  constraints_ += fmt::format(" {}:{} {} {}\n", name, sum_text(sum), relation, limit);
}

std::string LinearModel::text() const {
  const std::string model = fmt::format("{}Minimize\n cost:{}\nSubject To\n{}Binaries\n{}End\n",
                                        comments_, sum_text(objective_), constraints_, binaries_);
  return seal_of(model) + '\n' + model;
}

bool LinearModel::is_as_written(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string seal(seal_of("").size(), '\0');
  if (!file.read(seal.data(), std::ssize(seal)).ignore() || !seal.starts_with(kSealStart))
    return false;
  return seal == seal_of((std::ostringstream() << file.rdbuf()).view());
}

}  // namespace atta::io
