#include "src/cli/input_changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "colonies/core/error.hpp"
#include "io/text/values.hpp"
#include "src/studies/study_head.hpp"

namespace atta {
namespace {

io::ScenarioChange parse_change(io::ScenarioChange::Kind kind, const char* flag,
                                const std::string& text) {
  const std::string place = fmt::format("{} {}", flag, text);
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos || text.ends_with(']'))
    throw InputError(fmt::format("{} must look like {} NAME=NUMBER", place, flag));
  const double value = io::parse_real(place, text.substr(equals + 1), -kInfinity, kInfinity);
  return io::ScenarioChange::of(kind, text.substr(0, equals), value, place);
}

}  // namespace

std::unique_ptr<io::Model> InputChanges::read(const std::string& path, io::ReadOptions options,
                                              io::Remarks& remarks) const {
  std::vector<io::ScenarioChange> changes;
  for (const std::string& text : set)
    changes.push_back(parse_change(io::ScenarioChange::kSet, "--set", text));
  for (const std::string& text : scale)
    changes.push_back(parse_change(io::ScenarioChange::kScale, "--scale", text));
  add_selectors(changes, options);
  auto model = io::read_model(path, options, remarks);
  return changes.empty() ? std::move(model) : io::changed_model(*model, std::move(changes));
}

io::Attributes InputChanges::describe() const {
  io::Attributes values;
  if (!set.empty()) values.emplace_back("set", fmt::format("{}", fmt::join(set, ", ")));
  if (!scale.empty()) values.emplace_back("scale", fmt::format("{}", fmt::join(scale, ", ")));
  return values;
}

}  // namespace atta
