#pragma once

#include <utility>
#include <vector>

#include "colonies/core/deadline.hpp"
#include "colonies/core/random.hpp"
#include "colonies/sites/bounds/lagrangian.hpp"

namespace atta::sites {

/// Assigns the customers to a given set of sites, which is a generalised assignment problem, by
/// ejection chains of length 1 and 2 with adaptive penalties (after Yagiura, Ibaraki and Glover
/// 2004). A customer shifts to another site, which may eject one of its own onwards or back. It
/// minimises
///     cost + Σ_i p_i·(the load of site i above its capacity or below its least load),
/// where p_i rises while the site overflows and falls while none does, so the search runs along the
/// edge of what is feasible. One object serves one thread.
class EjectionChains {
 public:
  /// Starts from the relaxation's open sites and their columns. Each customer keeps up to `breadth`
  /// lanes, those with a reduced cost below `margin`. With stock, least loads or an infinite
  /// margin, each site also gets lanes of its own. False if some customer has no lane at all.
  bool start(const Network& network, const LagrangianRelaxation& relaxation, int breadth,
             double margin, Random& random);

  /// Makes a move or changes a price. Returns the move's change in `penalised_cost`, or 0.
  double step(Random& random);
  void search(int steps, Random& random, const Deadline& deadline);

  int open_count() const { return static_cast<int>(open_.size()); }
  /// The site that is furthest from its limits now, if it is short of its least load; else −1.
  int most_starved() const;
  /// Its present assignment, which may be infeasible, and the sites that it may use.
  const Assignment& assignment() const { return assignment_; }
  std::span<const int> open() const { return open_; }
  /// The least by which the sites have been too full or empty, in mean loads of an open one.
  double overflow() const;
  /// Without the fixed costs.
  double penalised_cost() const;

  /// The best feasible assignment since `start`; empty if there was none.
  const Assignment& best() const { return best_; }

 private:
  /// A lane to which a customer could move.
  struct Shift {
    int customer;
    int site;
    double cost;  ///< of that lane, less that of the present one
    Load load;
    double arrival = 0;  ///< scratch: `cost` plus the change at `site`
  };
  struct SiteState {
    Load load;
    LoadCost load_cost;
    double price = 0;  ///< of a unit of excess
    // The site near its load, as a plain capacity with linear costs. Without stock that is exact.
    Load rates;
    Load weights{1, 0};
    double room = 0;
    double spare = kInfinity;  ///< the demand above its least load
    /// In the real stock model, the demand that its largest order has room for, and a unit's
    /// excess.
    double order_room = 0;
    double per_order = 0;

    double change_at_demand_limits(double demand) const {
      const double orders =
          per_order * (std::max(0.0, demand - order_room) - std::max(0.0, -order_room));
      return spare == kInfinity ? orders
                                : orders + std::max(0.0, -spare - demand) - std::max(0.0, -spare);
    }
    /// This is the innermost loop's work, so networks without those two limits do not pay for them.
    template <bool kDemandLimits>
    double estimate(const Load& change) const {
      double excess = std::max(0.0, change.dot(weights) - room) - std::max(0.0, -room);
      if constexpr (kDemandLimits) excess += change_at_demand_limits(change.demand);
      return change.dot(rates) + price * excess;
    }
    std::vector<Shift> shifts;
    std::vector<int> entrants;      ///< with a least load, the customers that have a lane to it
    std::int64_t arrivals_at = -1;  ///< the step for which `arrival` holds
  };
  /// What a lane costs above the customer's best, and a hash that spreads equal ones among sites.
  using Regret = std::pair<double, std::uint32_t>;
  struct Chain {
    double change = 0;
    const Shift* first = nullptr;
    const Shift* second = nullptr;
    int site = 0;  ///< that the first leaves
  };

  double reduced_cost(const LagrangianRelaxation& relaxation, int site, int customer) const;
  Regret per_unit(double regret, int site, int customer) const;
  void choose_lanes(const LagrangianRelaxation& relaxation, int breadth, double margin);
  std::vector<Regret> site_reaches(const LagrangianRelaxation& relaxation, int breadth) const;
  double change_of(const Chain& chain) const;
  Chain best_chain(int site, Random& random);
  Chain best_chain_into(int site, Random& random);
  template <bool kDemandLimits>
  void try_chains_from(int site, const Shift& first, Chain& best);

  void move(int customer, int site);
  void place(int customer, int site);
  void set_load(int site, const Load& load);
  void linearise(const RuledSite& site, SiteState& state) const;

  const Network* network_ = nullptr;
  std::vector<int> open_;
  std::vector<SiteState> states_;
  std::vector<int> overflowing_;
  bool has_least_loads_ = false;
  double excess_ = 0;
  double least_excess_ = 0;
  std::vector<Shift> entries_;  ///< the first shifts of `best_chain_into`

  std::vector<int> lanes_;  ///< the sites of customer c are from first_lane_[c] on
  std::vector<int> first_lane_;
  Assignment assignment_;
  Assignment best_;
  double cost_ = 0;  ///< without fixed costs and penalties
  double best_cost_ = kInfinity;
  double least_price_ = 0;
  double noise_ = 0;  ///< changes below this are rounding
  std::int64_t step_ = 0;
};

}  // namespace atta::sites
