#pragma once

#include <vector>

#include "colonies/planning/situation.hpp"
#include "colonies/planning/team.hpp"
#include "src/islands/world.hpp"
#include "src/planning/named_sites.hpp"
#include "src/studies/design_study.hpp"

namespace atta::planning {

/// The scenarios of a design, as one rank has them: the outlines of all, and the sitings of the
/// first and of those that it holds.
struct Scenarios {
  /// Makes those that this rank holds. The study must outlive this. Throws InputError.
  Scenarios(const DesignStudy& given, const World& world, int threads);

  /// Collective. Adds the outlines of the others.
  void complete(const World& world);

  /// Made anew. With samples, any larger index gives a fresh one.
  std::shared_ptr<const io::Model> model(int index) const {
    return study.model(study.scenario(index));
  }

  const DesignStudy& study;
  io::NameIndex sites;
  Deal held;
  std::vector<Situation> situations;
};

}  // namespace atta::planning
