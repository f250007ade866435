#include "src/studies/study_head.hpp"

#include <fmt/format.h>

#include <utility>

#include "colonies/core/error.hpp"
#include "io/text/values.hpp"
#include "src/setup/configuration.hpp"

namespace atta {
namespace {

io::TomlValue read_study(const std::filesystem::path& file) {
  if (std::error_code error; !std::filesystem::is_directory(file, error)) {
    io::TomlValue toml = io::TomlValue::read(file);
    if (toml.find("problem") == nullptr) return toml;
  }
  throw InputError(fmt::format(
      "{}: this is not a study; a study is a TOML file that names a problem as its 'input'",
      file.string()));
}

}  // namespace

StudyHead::StudyHead(const std::filesystem::path& file, const Flags& flags,
                     const std::vector<std::string>& refused, Settings defaults)
    : toml(read_study(file)), folder(file.parent_path()), settings(std::move(defaults)) {
  if (const io::TomlValue* value = toml.find("input")) input = folder / value->text();
  for (const Option& option : solve_options()) {
    const io::TomlValue* value =
        option.name == "format" || option.name == "capacity" || option.name == "sourcing"
            ? toml.find(option.name)
            : nullptr;
    if (value != nullptr)
      option.parse(settings, fmt::format("{}: '{}'", value->place(), option.name), value->scalar());
  }
  if (const io::TomlValue* solver = toml.find("solver")) {
    apply_table(*solver, folder, false, settings);
    for (const std::string& key : refused) {
      if (const io::TomlValue* value = solver->find(key))
        value->fail(fmt::format("this kind of study takes no '{}'", key));
    }
  }
  apply_flags(flags, settings);
}

double real_in(const io::TomlValue& value, double least, double most) {
  value.number();
  return io::parse_real(fmt::format("{}: '{}'", value.place(), value.key()), value.scalar(), least,
                        most);
}

int count_in(const io::TomlValue& value, int most) {
  return static_cast<int>(io::parse_whole(fmt::format("{}: '{}'", value.place(), value.key()),
                                          value.scalar(), 1, most));
}

bool read_changes(const io::TomlValue& entry, const std::vector<std::string>& verbs,
                  std::vector<io::ScenarioChange>& changes) {
  using io::ScenarioChange;
  const std::size_t dot = entry.key().find('.');
  const std::string verb = entry.key().substr(0, dot);
  if (std::ranges::count(verbs, verb) == 0) return false;
  const auto kind = verb == "set"     ? ScenarioChange::kSet
                    : verb == "scale" ? ScenarioChange::kScale
                                      : ScenarioChange::kDrift;
  const auto add = [&](const std::string& target, const io::TomlValue& value) {
    changes.push_back(ScenarioChange::of(
        kind, target, kind == ScenarioChange::kDrift ? real_in(value, 0, 1) : value.number(),
        value.place()));
  };
  if (dot != std::string::npos) {
    add(entry.key().substr(dot + 1), entry);
  } else if (kind == ScenarioChange::kDrift && entry.kind() == io::TomlValue::Kind::kNumber) {
    add("", entry);
  } else {
    for (const io::TomlValue& value : entry.entries()) add(value.key(), value);
  }
  return true;
}

void add_selectors(const std::vector<io::ScenarioChange>& changes, io::ReadOptions& reading) {
  for (const io::ScenarioChange& change : changes) {
    if (change.selector) io::add_new(reading.selectors, {change.selector->column});
  }
}

io::Fingerprint fingerprint_of(const Settings& settings) {
  io::Fingerprint result{"",
                         {{"the settings", search_settings(settings)},
                          {"when to stop", describe_stop(settings.stop)}}};
  result.note_former_defaults(settings.reading.former_defaults);
  return result;
}

std::string changes_key(const std::vector<io::ScenarioChange>& changes) {
  std::string key;
  for (const io::ScenarioChange& change : changes)
    key += fmt::format("\n{} {} {}", static_cast<int>(change.kind),
                       change.name + (change.selector ? "[" + change.selector->text() + "]" : ""),
                       change.value);
  return key;
}

}  // namespace atta
