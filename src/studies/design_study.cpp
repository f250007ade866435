#include "src/studies/design_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "colonies/core/error.hpp"
#include "io/results/fingerprint.hpp"
#include "io/text/spelling.hpp"
#include "io/text/values.hpp"
#include "src/setup/configuration.hpp"

namespace atta {

DesignStudy::DesignStudy(const std::filesystem::path& file, const Flags& flags,
                         io::Remarks& remarks)
    : head_(file, flags, kRefusedOptions) {
  const io::TomlValue& toml = head_.toml;
  if (toml.find("plan") != nullptr) toml.fail("this has a [plan], so it is for atta plan");
  if (toml.find("vary") != nullptr) toml.fail("this has a [vary], so it is for atta sweep");
  toml.allow_only(std::vector<std::string>{"input", "format", "capacity", "sourcing", "solver",
                                           "design", "scenario"});
  has_default_stop_ = choose_defaults(head_.settings);
  if (const io::TomlValue* table = toml.find("design")) read_design(*table);
  read_scenarios(toml.find("scenario"));
  check_scenarios(remarks);
}

void DesignStudy::read_design(const io::TomlValue& table) {
  constexpr int kMostSamples = 100'000;
  table.allow_only(std::vector<std::string>{"objective", "tail", "samples", "noise"});
  if (const io::TomlValue* value = table.find("objective")) {
    const std::vector<std::string> names{"expected", "worst", "cvar"};
    criterion_ = names[io::parse_choice(value->place() + ": 'objective'", value->text(), names)];
  }
  tail_ = criterion_ == "expected" ? 1 : criterion_ == "worst" ? 0 : 0.1;
  if (const io::TomlValue* value = table.find("tail")) {
    if (criterion_ != "cvar") value->fail(R"('tail' is for objective = "cvar")");
    tail_ = real_in(*value, 1e-9, 1);
  }
  if (const io::TomlValue* value = table.find("samples")) samples_ = count_in(*value, kMostSamples);
  const io::TomlValue* noise = table.find("noise");
  if (noise == nullptr) return;
  if (samples_ == 0) noise->fail("'noise' needs a number of 'samples'");
  const auto add = [&](const std::string& target, const io::TomlValue& value) {
    noise_.push_back(io::ScenarioChange::of(io::ScenarioChange::kDrift, target,
                                            real_in(value, 0, 3), value.place()));
  };
  if (noise->kind() == io::TomlValue::Kind::kNumber) return add("", *noise);
  for (const io::TomlValue& value : noise->entries()) add(value.key(), value);
}

void DesignStudy::read_scenarios(const io::TomlValue* list) {
  if (list == nullptr || list->list().empty()) {
    listed_.push_back({"as given", 1, head_.input});
    return;
  }
  const bool has_probabilities = list->list().front().find("probability") != nullptr;
  double sum = 0;
  for (const io::TomlValue& table : list->list()) {
    Scenario& own =
        listed_.emplace_back(Scenario{fmt::format("scenario {}", listed_.size()), 1, head_.input});
    if ((table.find("probability") != nullptr) != has_probabilities)
      table.fail("give a probability to every scenario, or to none");
    for (const io::TomlValue& entry : table.entries()) {
      if (entry.key() == "name") {
        own.name = entry.scalar();
      } else if (entry.key() == "probability") {
        own.probability = real_in(entry, 1e-12, 1);
      } else if (entry.key() == "input") {
        own.input = head_.folder / entry.text();
      } else if (!read_changes(entry, {"scale", "set"}, own.changes)) {
        const std::vector<std::string> keys{"name", "probability", "input", "scale", "set"};
        entry.fail(fmt::format("a scenario has no {}{}", io::quote(entry.key()),
                               io::suggest_or_list(entry.key(), keys)));
      }
    }
    sum += own.probability;
  }
  // Thirds may be written to three places.
  if (has_probabilities && std::abs(sum - 1) > 1.5e-3)
    list->fail(fmt::format("the probabilities add up to {:g}, not 1", sum));
  for (Scenario& own : listed_) own.probability /= sum;
}

void DesignStudy::check_scenarios(io::Remarks& remarks) {
  Settings& own = head_.settings;
  add_selectors(noise_, own.reading);
  for (const Scenario& scenario : listed_) add_selectors(scenario.changes, own.reading);
  std::string identity = fmt::format("{} {} {} {} {}", tail_, samples_, changes_key(noise_),
                                     search_settings(own), describe_stop(own.stop));
  fingerprint_ = fingerprint_of(own);
  fingerprint_.aspects.insert(
      {{"the objective", fmt::format("{} of a tail of {}", criterion_, tail_)},
       {"samples", std::to_string(samples_)}});
  fingerprint_.note_text("the noise", changes_key(noise_));
  std::map<std::string, std::string> sums;
  std::string scenarios;
  std::set<std::string> met;
  std::set<const BatchMethod*> methods;
  for (Scenario scenario : listed_) {
    if (scenario.input.empty()) head_.toml.fail(R"(a line like input = "network" is missing)");
    auto& base = models_[scenario.input];
    if (!base) {
      base = io::read_model(scenario.input, own.reading, remarks);
      sums[scenario.input] = fingerprint_.note_input(static_cast<int>(models_.size()) - 1, *base);
    }
    if (base->problem().kind() != models_.at(listed_[0].input)->problem().kind())
      throw InputError(fmt::format("{}: this is another kind of problem than {}", scenario.input,
                                   listed_[0].input));
    identity += fmt::format("\n{} {}{}", scenario.probability, sums[scenario.input],
                            changes_key(scenario.changes));
    scenarios += fmt::format("\n{}{}", scenario.probability, changes_key(scenario.changes));

    scenario.changes.insert(scenario.changes.end(), noise_.begin(), noise_.end());
    const auto changed = model(scenario);
    const auto variations = changed->variations();
    if (!variations->has_sites())
      throw InputError(scenario.input +
                       ": a design is a set of sites, and only location, inventory, transport and "
                       "network take one");
    for (const std::string& name : variations->site_names()) {
      if (!name.empty() && met.insert(io::composed(name)).second) site_names_.push_back(name);
    }
    const auto siting = variations->siting();
    lanes_ = std::max(lanes_, static_cast<double>(siting->lanes()));
    methods.insert(siting->batch_method());
    io::add_new(remarks.warnings, idle_options(own, changed->problem()));
  }
  if (methods.size() == 1) batch_method_ = *methods.begin();
  fingerprint_.note_text("the scenarios", scenarios);
  fingerprint_.sum = io::checksum(identity);
}

DesignStudy::Scenario DesignStudy::scenario(int index) const {
  constexpr std::uint32_t kSampleStreams = ~3U;  // no colony has this number
  if (!is_sampled()) return listed_[index];
  const StreamKey stream{settings().colony.seed, kSampleStreams, static_cast<std::uint32_t>(index)};
  auto drawn = listed_.begin();
  for (double left = Random(stream).uniform();
       (left -= drawn->probability) > 0 && drawn + 1 != listed_.end();)
    ++drawn;
  Scenario sample{fmt::format("sample {}{}", index, listed_.size() > 1 ? " of " + drawn->name : ""),
                  1.0 / samples_, drawn->input, drawn->changes};
  for (const io::ScenarioChange& noise : noise_) sample.changes.emplace_back(noise).stream = stream;
  return sample;
}

std::shared_ptr<const io::Model> DesignStudy::model(const Scenario& scenario) const {
  const auto& base = models_.at(scenario.input);
  return scenario.changes.empty() ? base : io::changed_model(*base, scenario.changes);
}

}  // namespace atta
