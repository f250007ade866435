#include "colonies/sites/search/swapping_ant.hpp"

#include <algorithm>
#include <cmath>

#include "colonies/sites/tuning.hpp"

namespace atta::sites {

Assignment SwappingAnt::run(const Network& network, const RankedLanes& lanes, const Solution& plan,
                            std::span<const double> site_weights, Random& random,
                            const Deadline& deadline) {
  sites_.reset(network, lanes, network.open_sites(plan.choices));
  tabu_until_.assign(network.sites.size(), 0);
  const int kicks = 1 + random.below(InterchangeTuning::kMostKicks);
  double record = plan.cost - 1e-11 * std::abs(plan.cost);
  Assignment best;
  for (int step = 0, patience = InterchangeTuning::kPatience; patience > 0; ++step, --patience) {
    if (step % 16 == 15 && deadline.expired()) break;
    auto move = step < kicks ? drawn_move(site_weights, random) : std::nullopt;
    if (!move) move = best_move(step, record);
    if (!move) break;
    sites_.apply(*move);
    for (const int site : {move->opening, move->closing}) {
      if (site != Interchange::kNone)
        tabu_until_[site] = step + 2 +
                            random.below(site == move->opening ? InterchangeTuning::kOpenTenure
                                                               : InterchangeTuning::kClosedTenure);
    }
    if (!sites_.serves_all() || sites_.cost() >= record) continue;
    record = sites_.cost() - 1e-11 * std::abs(sites_.cost());
    best = sites_.assignment();
    patience = InterchangeTuning::kPatience;
  }
  return best;
}

/// A closed site takes the place of the open one that it replaces best.
std::optional<Interchange::Move> SwappingAnt::drawn_move(std::span<const double> site_weights,
                                                         Random& random) const {
  const OpenFlags& open = sites_.open();
  int opening = Interchange::kNone;
  double total = 0;
  for (int site = 0; site < std::ssize(open); ++site) {
    if (open[site] != 0 || tabu_until_[site] > 0 || site_weights[site] <= 0) continue;
    total += site_weights[site];
    if (random.uniform() * total <= site_weights[site]) opening = site;
  }
  std::optional<Interchange::Move> move;
  double most = -kInfinity;
  for (int closing = 0; opening != Interchange::kNone && closing < std::ssize(open); ++closing) {
    if (open[closing] == 0 || tabu_until_[closing] > 0 || !sites_.allows({opening, closing}))
      continue;
    const double saving = sites_.saving_of_closing(closing) + sites_.extras(closing)[opening];
    if (saving > most) move = {opening, closing};
    most = std::max(most, saving);
  }
  return move;
}

/// A tabu move is allowed if it beats the record.
std::optional<Interchange::Move> SwappingAnt::best_move(int step, double record) {
  const OpenFlags& open = sites_.open();
  const int count = static_cast<int>(open.size());
  const auto is_tabu = [&](int site) {
    return site != Interchange::kNone && tabu_until_[site] > step;
  };
  std::optional<Interchange::Move> best;
  double most = -kInfinity;
  const auto consider = [&](Interchange::Move move, double saving) {
    if (saving <= most) return;
    if ((is_tabu(move.opening) || is_tabu(move.closing)) && sites_.cost() - saving >= record)
      return;
    if (!sites_.allows(move)) return;
    best = move;
    most = saving;
  };
  opening_savings_.resize(count);
  for (int site = 0; site < count; ++site) {
    opening_savings_[site] = open[site] != 0 ? -kInfinity : sites_.saving_of_opening(site);
    consider({.opening = site}, opening_savings_[site]);
  }
  for (int closing = 0; closing < count; ++closing) {
    if (open[closing] == 0) continue;
    const double saving = sites_.saving_of_closing(closing);
    consider({.closing = closing}, saving);
    const auto extras = sites_.extras(closing);
    for (int site = 0; site < count; ++site)
      consider({site, closing}, saving + opening_savings_[site] + extras[site]);
  }
  return best;
}

}  // namespace atta::sites
