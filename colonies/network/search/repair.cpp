#include "colonies/network/search/repair.hpp"

#include "colonies/network/model/audit.hpp"
#include "colonies/network/model/ledger.hpp"
#include "colonies/network/search/site_ant.hpp"

namespace atta::network {

Solution repair_plan(const std::shared_ptr<const Network>& network, const Plan& draft,
                     const Deadline& deadline) {
  const Preprocessing preprocessing(network, deadline.portion(0.3));
  if (preprocessing.root.bound >= preprocessing.ceiling) return {};
  const OpenFlags open = Ledger(*network, draft).open;
  SiteAnt ant(preprocessing);
  for (const Status others : {Status::kClosed, Status::kFree}) {
    Dive dive{.start = preprocessing.root, .trails = std::vector<double>(open.size(), 1)};
    std::vector<Status>& statuses = dive.start.statuses;
    for (int site = 0; site < network->sites(); ++site) {
      if (statuses[site] == Status::kFree &&
          (open[site] == 0 || !preprocessing.try_to_open(statuses, site)))
        statuses[site] = others;
    }
    Random random;
    auto set = ant.dive(dive, {}, random, deadline.portion(0.3));
    if (!set) continue;
    const Valuation found =
        ant.make_plan(*set, random, {{}, {}}, deadline.seconds_left() / 10, deadline);
    if (found.cost < kInfinity)
      return to_solution(*network, to_plan(*network, preprocessing.program, found));
  }
  return {};
}

}  // namespace atta::network
