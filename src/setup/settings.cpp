#include "src/setup/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "colonies/core/error.hpp"
#include "colonies/core/solution.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"
#include "io/text/values.hpp"

namespace atta {
namespace {

using io::Value;
using Text = const std::string&;

/// A kind of value: how it is named in help, read from text, and stored.
template <class T>
struct Codec {
  std::string value_name;
  std::function<T(Text label, Text text)> parse;
  std::function<std::optional<Value>(const T&)> store;
};

template <class T = int>
Codec<T> whole(std::int64_t least, std::int64_t most, std::string value_name = "N") {
  return {std::move(value_name),
          [=](Text label, Text text) {
            return static_cast<T>(io::parse_whole(label, text, least, most));
          },
          [](T value) { return static_cast<std::int64_t>(value); }};
}

Codec<double> real(double least, double most, std::string value_name = "X") {
  return {std::move(value_name),
          [=](Text label, Text text) { return io::parse_real(label, text, least, most); },
          [](double value) { return value; }};
}

/// The names are in the order of the enumeration.
template <class Enum>
Codec<Enum> choice(const std::vector<std::string>& names) {
  return {fmt::format("{}", fmt::join(names, "|")),
          [=](Text label, Text text) {
            return static_cast<Enum>(io::parse_choice(label, text, names));
          },
          [=](Enum value) { return names.at(static_cast<std::size_t>(value)); }};
}

Codec<bool> on_off(std::string value_name = "on|off") {
  return {std::move(value_name), io::parse_switch, [](bool on) { return on ? "on" : "off"; }};
}

Codec<std::string> word(std::string value_name) {
  return {std::move(value_name),
          [](Text label, Text text) {
            if (text.empty()) throw InputError(label + " must not be empty");
            return text;
          },
          [](Text text) { return text.empty() ? std::nullopt : std::optional<Value>(text); }};
}

Codec<Period> period() {
  return {
      "N|Xs",
      [](Text label, Text text) {
        if (!text.ends_with('s')) {
          return Period{
              io::parse_whole(label + " (iterations, or seconds like 2s)", text, 1, INT32_MAX), 0};
        }
        return Period{
            0, io::parse_real(label + " in seconds", text.substr(0, text.size() - 1), 1e-3, 1e9)};
      },
      [](const Period& every) {
        return every.timed() ? io::format_number(every.seconds) + "s"
                             : std::to_string(every.iterations);
      }};
}

/// `field` gives the member of Settings, which is a T or an optional one.
template <class T, class Field>
Option option(std::string name, std::string group, Option::Scope scope, Field field,
              const Codec<T>& codec, std::string help) {
  return {std::move(name),
          std::move(group),
          codec.value_name,
          scope,
          std::move(help),
          [=](Settings& settings, Text label, Text text) {
            field(settings) = codec.parse(label, text);
          },
          [=](const Settings& settings) {
            const std::optional<T> value = field(settings);
            return value ? codec.store(*value) : std::nullopt;
          }};
}

// NOLINTBEGIN(bugprone-macro-parentheses): a path of members cannot be put in parentheses
#define FIELD(path) \
  [](auto& settings) -> auto& { return settings.path; }
// NOLINTEND(bugprone-macro-parentheses)

std::vector<Option> make_options() {
  using enum Option::Scope;
  constexpr std::int64_t kMostIterations = 1'000'000'000'000;
  return {
      option("time", "Stopping", kRun, FIELD(stop.seconds), real(0, 1e9, "SECONDS"),
             "Wall-clock limit, reading and set-up included"),
      option("iterations", "Stopping", kRun, FIELD(stop.iterations),
             whole<std::int64_t>(1, kMostIterations), "Iterations of each colony"),
      option("target", "Stopping", kRun, FIELD(stop.target), real(-kInfinity, kInfinity, "COST"),
             "Stop at this cost or less"),
      option("stall", "Stopping", kRun, FIELD(stop.stall), whole<std::int64_t>(1, kMostIterations),
             "Stop after so many iterations without a better solution"),

      option("algorithm", "Colony", kColony, FIELD(colony.algorithm), word("NAME"),
             "colony (default), or a method of the problem's paper"),
      option("seed", "Colony", kColony, FIELD(colony.seed), whole<std::uint64_t>(0, INT64_MAX),
             "Seed of all random choices (default 1)"),
      option("threads", "Colony", kColony, FIELD(threads), whole(1, 4096),
             "Threads of each rank (default: its share of the cores)"),
      option("backend", "Colony", kColony, FIELD(colony.backend),
             choice<Backend>({"auto", "cpu", "cuda"}), "Where the ants run (default auto)"),
      option("ants", "Colony", kColony, FIELD(colony.ants), whole(1, 10'000'000),
             "Ants in an iteration"),
      option("alpha", "Colony", kColony, FIELD(colony.alpha), real(0, 1e6),
             "Exponent of the trail"),
      option("beta", "Colony", kColony, FIELD(colony.beta), real(0, 1e6),
             "Exponent of the heuristic"),
      option("persistence", "Colony", kColony, FIELD(colony.persistence), real(0, 1),
             "Share of a trail that each update keeps"),
      option("candidates", "Colony", kColony, FIELD(colony.candidates), whole(0, INT32_MAX),
             "Choices that an ant weighs at each step; 0 is all"),
      option("selection", "Colony", kColony, FIELD(colony.selection),
             choice<Selection>({"roulette", "i-roulette"}),
             "In proportion (default), or the largest weight times a uniform number"),
      option("local_search", "Colony", kColony, FIELD(colony.local_search), on_off(),
             "Improve each ant's solution (default: on for colony only)"),
      option("q0", "Colony", kColony, FIELD(colony.q0), real(0, 1), "Share of greedy choices"),
      option("population", "Colony", kColony, FIELD(colony.population), whole(2, 100'000),
             "Solutions that are improved side by side"),
      option("scouts", "Colony", kColony, FIELD(colony.scouts), whole(0, 16'384),
             "colony on a GPU: how many warps search (default: 0, as many as fill it)"),

      option("exchange", "Islands", kRun, FIELD(exchange.cargo),
             choice<Cargo>({"best", "pheromone", "both", "none", "auto"}),
             "What ranks send (default auto: both for timed tours on a ring, else best)"),
      option("exchange_every", "Islands", kRun, FIELD(exchange_every), period(),
             "Iterations, which repeat exactly, or seconds like 2s"),
      option("topology", "Islands", kRun, FIELD(exchange.topology),
             choice<Topology>({"ring", "hypercube", "all"}), "Who sends to whom (default ring)"),
      option("blend", "Islands", kRun, FIELD(exchange.blend), real(0, 1),
             "How far trails move towards the senders' (default 0.25)"),

      option("problem", "Files", kRun, FIELD(reading.problem), word("KIND"), kProblemHelp),
      option("keys", "Files", kRun, FIELD(reading.keys), word("TOML"), kKeysHelp),
      option("ignore", "Files", kRun, FIELD(reading.ignore), word("NAME,…"), kIgnoreHelp),
      option("format", "Files", kRun, FIELD(reading.format), word("NAME"),
             "Layout of a benchmark file; tsplib is recognised by content"),
      option("capacity", "Files", kRun, FIELD(reading.capacity), real(0, io::kLargestAmount),
             "Of every facility in a location benchmark"),
      option("sourcing", "Files", kRun, FIELD(reading.sourcing),
             choice<sites::Sourcing>(io::kSourcingNames),
             "Whether a location's customers may be served by several sites"),
      option("start", "Files", kPath, FIELD(start), word("RESULT"),
             "Start from this solution, as for check; the result is never worse"),
      option("baseline", "Files", kPath, FIELD(baseline), word("TODAY"),
             "Compare with this solution, as for check: what changes, and what that saves"),
      option("keep", "Files", kRun, FIELD(colony.keep), whole(1, 10'000, "K"),
             "Report the K best distinct solutions (default 1)"),
      option("out", "Files", kPath, FIELD(out), word("RUN.h5"), "Write results and traces as HDF5"),
      option("tables", "Files", kPath, FIELD(tables), word("DIR|FILE.xlsx"),
             "Write the results as CSV files, or as a workbook"),
      option("checkpoint", "Files", kPath, FIELD(checkpoint), word("PATH"),
             "Save the work here now and then, and on a signal"),
      option("checkpoint_every", "Files", kRun, FIELD(checkpoint_every), real(0, 1e9, "SECONDS"),
             "Between checkpoints (default 60)"),
      option("resume", "Files", kRun, FIELD(resume), on_off(""),
             "Continue from the checkpoint, if there is one"),
      option("overwrite", "Files", kRun, FIELD(overwrite), on_off(""),
             "Let outputs replace any file but an input"),
      option("json", "Files", kRun, FIELD(json), on_off(""), "Print the result as JSON"),
      option("quiet", "Files", kRun, FIELD(quiet), on_off(""), "Print no progress"),
      option("strict", "Files", kRun, FIELD(strict), on_off(""), "Turn warnings into refusals"),
  };
}

}  // namespace

std::string Option::flag() const {
  std::string text = "--" + name;
  std::replace(text.begin(), text.end(), '_', '-');
  return text;
}

const std::vector<Option>& solve_options() {
  static const std::vector<Option> options = make_options();
  return options;
}

io::Attributes describe(const Settings& settings, bool colony_only) {
  io::Attributes attributes;
  for (const Option& option : solve_options()) {
    if (colony_only && option.scope != Option::kColony) continue;
    if (auto value = option.value(settings))
      attributes.emplace_back(option.name, std::move(*value));
  }
  return attributes;
}

std::string joined(const io::Attributes& attributes) {
  std::vector<std::string> items;
  for (const auto& [name, value] : attributes) items.push_back(name + '=' + io::to_text(value));
  return fmt::format("{}", fmt::join(items, " "));
}

std::string describe_stop(const StopRules& stop) {
  std::vector<std::string> rules;
  if (stop.iterations) rules.push_back(fmt::format("after {} iterations", *stop.iterations));
  if (stop.stall) rules.push_back(fmt::format("after {} iterations without gain", *stop.stall));
  if (stop.seconds) rules.push_back(fmt::format("after {} s", *stop.seconds));
  if (stop.target) rules.push_back(fmt::format("at a cost of {}", *stop.target));
  return fmt::format("{}", fmt::join(rules, ", or "));
}

io::Attributes describe_group(const Settings& settings, const std::string& group) {
  io::Attributes values;
  for (const Option& option : solve_options()) {
    if (const auto value = option.value(settings); value && option.group == group)
      values.emplace_back(option.name, *value);
  }
  return values;
}

std::string exchange_settings(Settings settings) {
  // Checkpoints of format 1 name the default so.
  if (settings.exchange.cargo == Cargo::kAuto) settings.exchange.cargo = Cargo::kBest;
  if (settings.exchange_every && settings.exchange_every->timed()) settings.exchange_every.reset();
  return joined(describe_group(settings, "Islands"));
}

std::string search_settings(const Settings& settings) {
  io::Attributes own = describe(settings, true);
  std::erase_if(own, [](const auto& entry) {
    return entry.first == "threads" || entry.first == "backend" || entry.first == "scouts";
  });
  own.emplace_back("keep", settings.colony.keep);
  return joined(own);
}

}  // namespace atta
