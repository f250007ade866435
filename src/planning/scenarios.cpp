#include "src/planning/scenarios.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"
#include "src/islands/collect.hpp"
#include "src/planning/tuning.hpp"

namespace atta::planning {
namespace {

/// Where every rank holds all of a few small scenarios, any can take the next costing.
Deal deal_of(const DesignStudy& study, const World& world) {
  constexpr double kMostLanesOfARank = 1e8;
  if (study.lanes() * std::ceil(1.0 * study.size() / world.size()) > kMostLanesOfARank) {
    throw InputError(fmt::format(
        "{} scenarios of {:g} lanes are too many for {} rank{}: a rank's scenarios × lanes may be "
        "{:g}, since it keeps them in memory; use more ranks, or fewer samples",
        study.size(), study.lanes(), world.size(), world.size() > 1 ? "s" : "", kMostLanesOfARank));
  }
  const bool are_few = study.size() < DesignTuning::kScenariosOfARank * world.size() &&
                       study.lanes() * study.size() <= DesignTuning::kLanesHeldByAll;
  return are_few ? Deal() : Deal{world.rank(), world.size()};
}

}  // namespace

Scenarios::Scenarios(const DesignStudy& given, const World& world, int threads)
    : study(given),
      sites(study.site_names(), ""),
      held(deal_of(study, world)),
      situations(study.size()) {
  parallel_for(threads, study.size(), [&](int index, int /*thread*/) {
    if (index == 0 || held.has(index)) situations[index] = situation_of(model(index), sites);
  });
}

void Scenarios::complete(const World& world) {
  if (held.ranks == 1) return;
  std::vector<Situation> outlines;
  for (const int index : held.own(study.size())) outlines.push_back(situations[index]);
  std::vector<std::string> parts = all_gather(world, to_bytes(outlines));
  for (int rank = 0; rank < held.ranks; ++rank) {
    if (rank == held.rank) continue;
    from_bytes(std::exchange(parts[rank], {}), outlines = {});
    for (std::size_t place = rank == 0 ? 1 : 0; place < outlines.size(); ++place)
      situations[place * held.ranks + rank] = std::move(outlines[place]);
  }
}

}  // namespace atta::planning
