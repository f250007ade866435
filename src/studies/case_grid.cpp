#include "src/studies/case_grid.hpp"

#include <fmt/format.h>

namespace atta {
namespace {

using io::TomlValue;

/// `scale.demand` may be written in quotes or not, and then TOML makes a table of `scale`.
CaseGrid::Assignments flattened(const TomlValue& table) {
  CaseGrid::Assignments values;
  for (const TomlValue& entry : table.entries()) {
    if (entry.kind() != TomlValue::Kind::kTable) {
      values.emplace_back(entry.key(), &entry);
      continue;
    }
    for (const TomlValue& inner : entry.entries())
      values.emplace_back(entry.key() + '.' + inner.key(), &inner);
  }
  return values;
}

}  // namespace

CaseGrid::CaseGrid(const TomlValue& study) : listed_(1) {
  if (const TomlValue* cases = study.find("case")) {
    listed_.clear();
    for (const TomlValue& listed : cases->list()) listed_.push_back(flattened(listed));
    if (listed_.empty()) cases->fail("there are no cases");
  }
  const TomlValue* grid = study.find("vary");
  for (const auto& axis : grid != nullptr ? flattened(*grid) : Assignments()) {
    const TomlValue& values = *axis.second;
    if (values.list().empty()) values.fail(fmt::format("'{}' has no values", axis.first));
    points_ *= values.list().size();
    if (listed_.size() * points_ > kMostRuns)
      values.fail(fmt::format("a study may have {} runs", kMostRuns));
    const auto require_apart = [&](const Assignments& earlier) {
      for (const auto& [key, value] : earlier) {
        if (key == axis.first) value->fail(fmt::format("'{}' is in [vary] too", key));
      }
    };
    for (const Assignments& listed : listed_) require_apart(listed);
    require_apart(axes_);
    axes_.push_back(axis);
  }
}

CaseGrid::Assignments CaseGrid::at(int index) const {
  Assignments values = listed_.at(index / points_);
  std::size_t stride = points_;
  for (const auto& [key, axis] : axes_) {
    stride /= axis->list().size();
    values.emplace_back(key, &axis->list()[index / stride % axis->list().size()]);
  }
  return values;
}

}  // namespace atta
