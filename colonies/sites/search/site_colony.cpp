#include "colonies/sites/search/site_colony.hpp"

#include <stdexcept>
#include <utility>

#include "colonies/core/archive.hpp"
#include "colonies/siting/idle_sites.hpp"

namespace atta::sites {
namespace {

class ExactColony final : public SiteColony {
 public:
  using SiteColony::SiteColony;

  Step step(const Deadline& deadline) override {
    constexpr int kBranchesAStep = 1000;
    Random random = parameters_.stream(++iteration_, 0);
    branch_and_bound_.advance(kBranchesAStep, elite_, random, deadline);
    return {elite_.best_cost(), 1, branch_and_bound_.finished()};
  }
};

}  // namespace

SiteColony::SiteColony(Preprocessing preprocessing, const Parameters& resolved)
    : BasicColony(resolved),
      preprocessing_(std::move(preprocessing)),
      elite_(resolved.keep),
      branch_and_bound_(network(), preprocessing_.root) {}

Bound SiteColony::bound() const {
  if (!preprocessing_.infeasibility.empty()) return {-kInfinity, preprocessing_.infeasibility};
  const double least = std::min(branch_and_bound_.bound(), elite_.best_cost());
  if (least < kInfinity) return {least, ""};
  const bool ruled = network().tier.is_coupled() || network().has_least_loads();
  return {-kInfinity,
          std::string(
              "the customers cannot be divided among the sites that they may use so that all fit") +
              (ruled ? " and the rules hold" : "")};
}

std::string SiteColony::save_search() const {
  return to_bytes(elite_, branch_and_bound_, save_method());
}

void SiteColony::load_search(const std::string& state) {
  std::string method;
  from_bytes(state, elite_, branch_and_bound_, method);
  load_method(method);
}

Solution SiteColony::recosted(Assignment assignment) const {
  assignment.resize(StatedChoices(assignment).decisions.size());
  const auto is_site = [&](int site) { return site >= 0 && site < network().site_count(); };
  if (assignment.size() != network().customers.size() ||
      !std::all_of(assignment.begin(), assignment.end(), is_site)) {
    throw std::invalid_argument("the solution is not an assignment of this instance");
  }
  const double cost = network().cost(assignment);
  return {cost, std::move(assignment)};
}

std::unique_ptr<Colony> make_exact_colony(Preprocessing preprocessing, const Parameters& resolved) {
  return std::make_unique<ExactColony>(std::move(preprocessing), resolved);
}

}  // namespace atta::sites
