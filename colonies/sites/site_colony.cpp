#include "colonies/sites/site_colony.hpp"

#include <stdexcept>
#include <utility>

#include "colonies/core/archive.hpp"

namespace atta::sites {
namespace {

class ExactColony final : public SiteColony {
 public:
  using SiteColony::SiteColony;

  Step step(const Deadline& deadline) override {
    constexpr int kBranchesAStep = 1000;
    Random random = parameters_.stream(++iteration_, 0);
    proof_.advance(kBranchesAStep, elite_, random, deadline);
    return {elite_.best_cost(), 1, proof_.finished()};
  }
};

}  // namespace

Appraisal Appraisal::of(std::shared_ptr<const Network> network, int threads,
                        const Deadline& deadline) {
  constexpr std::size_t kLanesWorthThreads = 50'000;
  Relaxation relaxation(network->lane_costs.size() < kLanesWorthThreads ? 1 : threads);
  relaxation.bind(*network);
  Branch root = relaxation.root();
  const bool tiny = network->lane_costs.size() < 200;
  relaxation.ascend(root, {kInfinity, tiny ? 60 : 1000, tiny ? 4 : 15, 0.5}, deadline);
  root.bound = relaxation.certify(root);
  Appraisal appraisal{std::move(network), {}, std::move(root), relaxation.openness()};
  for (int site = 0; site < appraisal.network->site_count(); ++site) {
    const bool closed = appraisal.root.statuses[site] == Status::kClosed;
    appraisal.opening_bounds.push_back(closed ? kInfinity
                                              : relaxation.linear_bound() +
                                                    std::max(0.0, relaxation.reduced_cost(site)));
    appraisal.prices.push_back(relaxation.bid(site).prices);
  }
  return appraisal;
}

SiteColony::SiteColony(Appraisal appraisal, const Parameters& resolved)
    : appraisal_(std::move(appraisal)),
      parameters_(resolved),
      elite_(resolved.keep),
      proof_(network(), appraisal_.root) {}

Bound SiteColony::bound() const {
  if (!appraisal_.infeasibility.empty()) return {-kInfinity, appraisal_.infeasibility};
  const double least = std::min(proof_.bound(), elite_.best_cost());
  if (least < kInfinity) return {least, ""};
  return {-kInfinity,
          "the customers cannot be divided among the sites that they may use so that all fit"};
}

std::string SiteColony::save() const { return to_bytes(elite_, proof_, iteration_, save_search()); }

void SiteColony::load(const std::string& state) {
  std::string search;
  from_bytes(state, elite_, proof_, iteration_, search);
  load_search(search);
}

Solution SiteColony::recosted(Assignment assignment) const {
  const auto is_site = [&](int site) { return site >= 0 && site < network().site_count(); };
  if (assignment.size() != network().customers.size() ||
      !std::all_of(assignment.begin(), assignment.end(), is_site)) {
    throw std::invalid_argument("the solution is not an assignment of this instance");
  }
  const double cost = network().cost(assignment);
  return {cost, std::move(assignment)};
}

std::unique_ptr<Colony> make_exact_colony(Appraisal appraisal, const Parameters& resolved) {
  return std::make_unique<ExactColony>(std::move(appraisal), resolved);
}

}  // namespace atta::sites
