#include "src/cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/numbers.hpp"

namespace atta {
namespace {

bool is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

void print_result(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) {
    throw InputError("standard output cannot be written: " +
                     std::generic_category().message(errno));
  }
}

void print_note(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

void print_warnings(const io::Warnings& warnings) {
  constexpr std::size_t kAtEachEnd = 10;
  for (std::size_t index = 0; index < warnings.size(); ++index) {
    if (index == kAtEachEnd && warnings.size() > 2 * kAtEachEnd) {
      print_note(fmt::format("atta: and {} more warnings, which --json lists\n",
                             warnings.size() - 2 * kAtEachEnd));
      index = warnings.size() - kAtEachEnd;
    }
    print_note(fmt::format("atta: warning: {}\n", warnings[index]));
  }
}

void print_remarks(const io::Remarks& remarks, bool quiet) {
  for (const std::string& note : quiet ? io::Warnings() : remarks.notes)
    print_note(fmt::format("atta: note: {}\n", note));
  print_warnings(remarks.warnings);
}

std::string format_cost(double cost) {
  if (!std::isfinite(cost)) return "none";
  return std::abs(cost) < 1e9 ? fmt::format("{:.10g}", cost + 0.0) : fmt::format("{:.0f}", cost);
}

std::string format_gap(double cost, double bound) {
  const auto gap = io::relative_gap(cost, bound);
  if (!gap) return "none";
  const double percent = 100 * std::max(0.0, *gap);
  return percent > 0 && percent < 0.01 ? "<0.01%" : fmt::format("{:.2f}%", percent);
}

std::string format_saving(double cost, double baseline) {
  const double saving =
      std::abs(baseline - cost) <= 1e-12 * std::abs(baseline) ? 0 : baseline - cost;
  return fmt::format("{} ({:.2f}%)", io::rounded(saving, 6),
                     baseline == 0 ? 0 : 100 * saving / std::abs(baseline));
}

std::string format_lines(const io::Attributes& values) {
  std::string text;
  for (const auto& [label, value] : values)
    text += fmt::format("{:<11}{}\n", label + ' ', io::to_text(value));
  return text;
}

std::string format_parts(const Evaluation& evaluation) {
  std::vector<std::string> parts;
  for (const CostPart& part : evaluation.parts) {
    if (part.cost != 0) parts.push_back(part.name + ' ' + format_cost(part.cost));
  }
  return parts.size() > 1 ? fmt::format("{}", fmt::join(parts, ", ")) : "";
}

io::Attributes closing_report(const io::RunSummary& run, const io::Model* model) {
  io::Attributes lines{{"status", run.status},
                       {"cost", format_cost(run.cost())},
                       {"bound", format_cost(run.bound.value)},
                       {"gap", format_gap(run.cost(), run.bound.value)}};
  if (run.bound.infeasible()) lines.emplace_back("reason", run.bound.infeasibility);
  if (run.status == "unknown") {
    lines.emplace_back("reason", "no solution was found, but it is not proved that none exists");
  }
  lines.emplace_back("stopped",
                     fmt::format("{}, at {:.2f} s, iteration {}, {} ants", io::to_string(run.stop),
                                 run.seconds, run.iterations, run.ants_built));
  if (run.solutions.empty()) return lines;
  lines.emplace_back("best at", fmt::format("{:.2f} s", run.seconds_to_best));
  if (run.device_share)
    lines.emplace_back("device", fmt::format("made {:.0f}% of the gain", 100 * *run.device_share));
  if (model == nullptr) return lines;

  const std::string parts = format_parts(model->problem().evaluate(run.solutions.front()));
  if (!parts.empty()) lines.emplace_back("parts", parts);
  for (auto& line : model->solution_digest(run.solutions.front())) lines.push_back(std::move(line));
  if (run.keep > 1) {
    std::vector<std::string> costs;
    for (const Solution& solution : run.solutions) costs.push_back(format_cost(solution.cost));
    lines.emplace_back("kept", fmt::format("{}", fmt::join(costs, ", ")));
  }
  return lines;
}

io::Attributes comparison_report(const io::Comparison& comparison) {
  constexpr std::size_t kNamed = 25;
  const double today = comparison.baseline.evaluation.cost;
  const std::string fault = comparison.baseline.fault();
  io::Attributes lines{
      {"baseline", fmt::format("{}, for {}", format_cost(today), comparison.baseline.input)},
      {"saving", format_saving(comparison.evaluation.cost, today) +
                     (fault.empty() ? "" : ", but the baseline is infeasible: " + fault)}};
  for (const auto& [kind, label] : {std::pair("open", "opens"), std::pair("close", "closes")}) {
    std::vector<std::string> names = comparison.changed(kind);
    if (names.size() > kNamed) {
      names[kNamed] = fmt::format("and {} more", names.size() - kNamed);
      names.resize(kNamed + 1);
    }
    if (!names.empty()) lines.emplace_back(label, fmt::format("{}", fmt::join(names, ", ")));
  }
  lines.emplace_back("reassigned", std::ssize(comparison.changed("reassign")));
  return lines;
}

ProgressDisplay::ProgressDisplay() : live_(is_terminal()), next_seconds_(live_ ? 0 : 1) {}

void ProgressDisplay::update(const Progress& progress) {
  if (!is_due(progress.seconds)) return;
  show(progress.seconds, fmt::format("iteration {}  best {}  bound {}  gap {}", progress.iteration,
                                     format_cost(progress.best), format_cost(progress.bound),
                                     format_gap(progress.best, progress.bound)));
}

void ProgressDisplay::show(double seconds, const std::string& text) {
  next_seconds_ = seconds + (live_ ? 0.1 : std::clamp(seconds / 4, 1.0, 60.0));
  const std::string line = fmt::format("{:7.1f} s  {}", seconds, text);
  // With wrapping off, a narrow terminal still redraws one line.
  print_note(live_ ? "\r\x1B[?7l" + line + "\x1B[K\x1B[?7h" : line + '\n');
  drawn_ = live_;
}

void ProgressDisplay::clear() {
  if (std::exchange(drawn_, false)) print_note("\r\x1B[K");
}

}  // namespace atta
