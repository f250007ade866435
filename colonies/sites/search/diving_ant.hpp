#pragma once

#include <vector>

#include "colonies/sites/moves/ejection_chains.hpp"
#include "colonies/siting/diver.hpp"

namespace atta::sites {

struct DiveResult {
  Solution plan;  ///< infeasible if it found none
  std::vector<double> multipliers;
};

/// A dive that ends by assigning the customers with ejection chains.
class DivingAnt final : public Diver {
 public:
  DiveResult run(const Network& network, const Dive& dive, Random& random,
                 const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  void relax(Branch& branch, bool is_first) override;
  std::vector<int> choose(std::span<const Status> statuses) override {
    return sites_due_.expired() ? std::vector<int>() : draw(statuses);
  }
  bool try_to_open(std::span<Status> statuses, int site) const override {
    return network_->tier.try_to_open(statuses, site);
  }
  void settle(Branch branch, int depth) override;

  void ascend(Branch& branch, int iterations);
  bool is_late() const { return !dive_->urgent && deadline_->expired(); }

  bool fix_to_relaxation(Branch& branch);
  void close_starved_sites(const Branch& settled);
  int sites_missing() const;
  void repack_if_unfit(const Branch& branch);
  void assign(const Branch& branch, int breadth);
  bool trade_up(Branch& branch, int site) const;
  void widen_until_feasible(Branch branch);

  LagrangianRelaxation relaxation_;
  EjectionChains ejection_chains_;
  const Network* network_ = nullptr;
  Deadline sites_due_;
  DiveResult result_;
};

}  // namespace atta::sites
