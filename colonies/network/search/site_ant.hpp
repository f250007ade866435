#pragma once

#include <map>
#include <optional>

#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/model/valuation.hpp"
#include "colonies/network/moves/guide.hpp"
#include "colonies/network/search/cut_model.hpp"
#include "colonies/siting/diver.hpp"

namespace atta::network {

/// The sets of sites that have been made into plans, each with its bound.
using TriedSets = std::map<std::vector<Status>, double>;

/// Chooses a set of sites by the relaxation alone, which takes far less than to make a plan of it.
class SiteAnt final : public Diver {
 public:
  /// The preprocessing must outlive this.
  explicit SiteAnt(const Preprocessing& preprocessing)
      : preprocessing_(&preprocessing), relaxation_(preprocessing.program) {}

  /// The untried set with the least bound that it meets below the cutoff.
  std::optional<Branch> dive(const Dive& dive, const TriedSets& tried, Random& random,
                             const Deadline& deadline);

  /// Bounds a set in which no site is free more closely.
  void refine(Branch& set, double cutoff, const Deadline& deadline);
  /// A cut that holds within the branch and is high at the set. It moves the branch's multipliers.
  Cut cut_near(std::span<const Status> set, Branch& branch, double cutoff,
               const Deadline& deadline);
  /// Bounds a set, closely if it may be below the cutoff. It starts from the multipliers, and
  /// leaves a start for the next set.
  Sounding sound(std::vector<Status> set, std::vector<double>& multipliers, double cutoff,
                 const Deadline& deadline);
  /// Refines a set, and makes a plan of it as `complete` does.
  Valuation make_plan(Branch& set, Random& random, const Guide& guide, double move_seconds,
                      const Deadline& deadline);

 private:
  const SiteRelaxation& relaxation() const override { return relaxation_; }
  void relax(Branch& branch, bool is_first) override;
  std::vector<int> choose(std::span<const Status> statuses) override;
  bool try_to_open(std::span<Status> statuses, int site) const override {
    return preprocessing_->try_to_open(statuses, site);
  }
  void descend(Branch branch);
  std::vector<bool> cheap_suppliers() const;
  void drop_hopeless(std::span<Status> statuses) const;
  void settle(Branch branch, int depth) override;

  const Preprocessing* preprocessing_;
  Relaxation relaxation_;
  const TriedSets* tried_ = nullptr;
  int mends_left_ = 0;
  std::optional<Branch> best_;
  double best_estimate_ = kInfinity;
};

}  // namespace atta::network
