#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "colonies/core/parameters.hpp"
#include "io/problem_kind.hpp"
#include "io/results/data_table.hpp"
#include "src/islands/rules.hpp"

namespace atta {

/// All that the options of `solve` set, for one rank.
struct Settings {
  Parameters colony;
  std::optional<int> threads;

  StopRules stop;
  ExchangeRules exchange;
  std::optional<Period> exchange_every;
  io::ReadOptions reading;
  std::string start;
  std::string baseline;
  std::string out;
  std::string tables;
  std::string checkpoint;
  double checkpoint_every = 60;
  bool resume = false;
  bool overwrite = false;
  bool json = false;
  bool quiet = false;
  bool strict = false;
};

inline constexpr const char* kProblemHelp = "The problem of tables that do not name theirs";
inline constexpr const char* kKeysHelp =
    "A line beside those of problem.toml, such as 'two_way = true'";
inline constexpr const char* kIgnoreHelp = "Columns, sheets or files that are not to be read";

/// One option: its parsing, bounds, help and stored value. On the command line its name has `-`
/// for `_`.
struct Option {
  enum Scope {
    kRun,
    kColony,  ///< a [[colony]] table may set it
    kPath,    ///< in a TOML file, relative to that file
  };

  std::string name;
  std::string group;
  std::string value_name;  ///< empty for a flag
  Scope scope;
  std::string help;
  /// `label` names the option, and where it was given, in an InputError.
  std::function<void(Settings&, const std::string& label, const std::string& text)> parse;
  std::function<std::optional<io::Value>(const Settings&)> value;

  std::string flag() const;
  /// Whether it may be given several times, which makes a line of each.
  bool repeats() const { return name == "keys" || name == "ignore"; }
};

const std::vector<Option>& solve_options();

/// The options that are set, by name; with `colony_only`, those that colonies may differ in.
io::Attributes describe(const Settings& settings, bool colony_only);

/// "a=1 b=2"
std::string joined(const io::Attributes& attributes);
std::string describe_stop(const StopRules& stop);

/// Those that were given and steer a colony's search, whatever the machine.
std::string search_settings(const Settings& settings);
/// Likewise for the exchange. All periods in seconds count as one.
std::string exchange_settings(Settings settings);
/// The options of a group, defaults included.
io::Attributes describe_group(const Settings& settings, const std::string& group);

}  // namespace atta
