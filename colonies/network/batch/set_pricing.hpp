#pragma once

#include <optional>
#include <vector>

#include "colonies/network/batch/pricer.hpp"
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/siting/likeness.hpp"

namespace atta::network {

/// A set of sites, and the top of its smoothed dual. That is a little below the least cost of its
/// linear relaxation, and about as far for every set.
struct PricedSet {
  std::vector<Status> set;
  double value = kInfinity;
  std::vector<double> multipliers;  ///< of the Program's rows, from the last node on
  bool is_settled = false;          ///< pricing it again has hardly raised its value

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& set& value& multipliers& is_settled;
  }
};

/// With the branch's bound as its value.
PricedSet priced_by(const Preprocessing& preprocessing, const Branch& set);
Branch to_branch(const Preprocessing& preprocessing, const PricedSet& set);

/// Prices sets near a leader, as one AntBatch. One object serves one thread.
class SetPricing {
 public:
  /// The arguments must outlive this.
  SetPricing(const Preprocessing& preprocessing, const Likeness& likeness)
      : preprocessing_(&preprocessing), likeness_(&likeness) {}

  struct Outcome {
    std::vector<double> values;     ///< by set; one that reaches the cutoff may truly be higher
    std::optional<PricedSet> best;  ///< of those below the cutoff
  };

  /// It prices the leader anew too, on the same core. If that seems infeasible, its value rises by
  /// a tenth, so that others beat it.
  Outcome price(Pricer& pricer, PricedSet& leader, const std::vector<std::vector<Status>>& sets,
                double cutoff, const Deadline& deadline);
  /// With the leader as its first ant. `prices` become those that they all start from.
  AntBatch batch_of(const PricedSet& leader, const std::vector<std::vector<Status>>& sets,
                    double cutoff, std::vector<double>& prices);
  /// The rest of `price`, for such a batch.
  Outcome outcome_of(const AntBatch& batch, const std::vector<double>& prices,
                     const std::vector<Price>& found, PricedSet& leader) const;

 private:
  void inherit(int site, const std::vector<Status>& set, std::vector<double>& prices) const;

  const Preprocessing* preprocessing_;
  const Likeness* likeness_;
  Lagrangian exact_;
};

}  // namespace atta::network
