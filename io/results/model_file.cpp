#include "io/results/model_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include "io/results/fingerprint.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {
namespace {

using lp::LinearModel;

/// It follows the character that starts a comment.
constexpr std::string_view kSealStart = " Written by atta, checksum ";

std::string seal_of(std::string_view text) { return std::string(kSealStart) + checksum(text); }

std::string comment_lines(const LinearModel& model, char mark) {
  constexpr std::size_t kLongest = 200;
  std::string text;
  for (const std::string& comment : model.comments()) {
    std::string line = comment.substr(0, kLongest);
    std::ranges::replace_if(
        line, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    fmt::format_to(std::back_inserter(text), "{} {}\n", mark, line);
  }
  return text;
}

/// Lines stay short, and an empty sum gets a term, as some readers demand.
void append_sum(std::string& text, const LinearModel& model, std::span<const lp::Term> sum) {
  if (sum.empty()) text += " 0 unused";
  for (std::size_t index = 0; index < sum.size(); ++index) {
    const auto& [coefficient, variable] = sum[index];
    fmt::format_to(std::back_inserter(text), "{} {} {} {}", index % 5 == 4 ? "\n " : "",
                   coefficient < 0 ? '-' : '+', std::abs(coefficient),
                   model.columns()[variable].name);
  }
}

std::string lp_text(const LinearModel& model) {
  constexpr std::array kSigns{"<=", "=", ">="};
  lp::Sum objective;
  for (const LinearModel::Column& column : model.columns())
    objective.push_back({column.cost, static_cast<lp::Variable>(objective.size())});
  std::string text = "Minimize\n cost:";
  append_sum(text, model, objective);
  text += "\nSubject To\n";
  for (std::size_t index = 0; index < model.rows().size(); ++index) {
    const LinearModel::Row& row = model.rows()[index];
    text.append(" ").append(row.name).append(":");
    append_sum(text, model, model.terms(index));
    fmt::format_to(std::back_inserter(text), " {} {}\n", kSigns[static_cast<int>(row.relation)],
                   row.limit);
  }
  const auto section = [&](const char* title, const auto& line_of) {
    std::string lines;
    for (const LinearModel::Column& column : model.columns()) lines += line_of(column);
    if (!lines.empty()) text += title + lines;
  };
  section("Bounds\n", [](const LinearModel::Column& own) {
    return own.is_binary() || !std::isfinite(own.upper)
               ? ""
               : fmt::format(" {} <= {} <= {}\n", own.lower, own.name, own.upper);
  });
  section("Binaries\n", [](const LinearModel::Column& own) {
    return own.is_binary() ? " " + own.name + '\n' : "";
  });
  section("Generals\n", [](const LinearModel::Column& own) {
    return own.is_whole && !own.is_binary() ? " " + own.name + '\n' : "";
  });
  return text += "End\n";
}

/// The model's terms column by column, each with its row.
struct ColumnTerms {
  explicit ColumnTerms(const LinearModel& model) : starts(model.columns().size() + 2) {
    for (std::size_t row = 0; row < model.rows().size(); ++row) {
      for (const lp::Term& term : model.terms(row)) ++starts[term.variable + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    terms.resize(starts.back());
    for (std::size_t row = 0; row < model.rows().size(); ++row) {
      for (const lp::Term& term : model.terms(row))
        terms[starts[term.variable + 1]++] = {row, term.coefficient};
    }
  }

  std::vector<std::size_t> starts;
  std::vector<std::pair<std::size_t, double>> terms;
};

// CBC takes the fields to lie in fixed columns unless the first line says FREE.
std::string mps_text(const LinearModel& model) {
  std::string text = "NAME atta FREE\nROWS\n N cost\n";
  const auto out = std::back_inserter(text);
  for (const LinearModel::Row& row : model.rows())
    fmt::format_to(out, " {} {}\n", "LEG"[static_cast<int>(row.relation)], row.name);
  text += "COLUMNS\n";
  const ColumnTerms by_column(model);
  for (std::size_t index = 0; index < model.columns().size(); ++index) {
    const LinearModel::Column& column = model.columns()[index];
    fmt::format_to(out, " {} cost {}\n", column.name, column.cost);
    for (std::size_t at = by_column.starts[index]; at < by_column.starts[index + 1]; ++at)
      fmt::format_to(out, " {} {} {}\n", column.name, model.rows()[by_column.terms[at].first].name,
                     by_column.terms[at].second);
  }
  text += "RHS\n";
  for (const LinearModel::Row& row : model.rows()) {
    if (row.limit != 0) fmt::format_to(out, " limit {} {}\n", row.name, row.limit);
  }
  text += "BOUNDS\n";
  for (const LinearModel::Column& column : model.columns()) {
    if (column.is_binary()) {
      fmt::format_to(out, " BV bound {}\n", column.name);
    } else if (std::isfinite(column.upper)) {
      if (column.lower > 0) fmt::format_to(out, " LO bound {} {}\n", column.name, column.lower);
      fmt::format_to(out, " {} bound {} {}\n", column.is_whole ? "UI" : "UP", column.name,
                     column.upper);
    }
  }
  return text += "ENDATA\n";
}

}  // namespace

std::string model_text(const LinearModel& model, const std::filesystem::path& file) {
  const bool is_mps = lower_case(file.extension().string()) == ".mps";
  const char mark = is_mps ? '*' : '\\';
  const std::string text = comment_lines(model, mark) + (is_mps ? mps_text(model) : lp_text(model));
  return mark + seal_of(text) + '\n' + text;
}

bool is_model_as_written(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string seal(seal_of("").size(), '\0');
  if (!stream.ignore().read(seal.data(), std::ssize(seal)).ignore() ||
      !seal.starts_with(kSealStart))
    return false;
  return seal == seal_of((std::ostringstream() << stream.rdbuf()).view());
}

}  // namespace atta::io
