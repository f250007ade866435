#pragma once

#include <span>
#include <vector>

#include "colonies/core/random.hpp"
#include "colonies/network/bounds/preprocessing.hpp"
#include "colonies/network/moves/appeals.hpp"
#include "colonies/network/moves/subproblem.hpp"

namespace atta::network {

/// The ways to free a part of a plan, which HiGHS then solves.
enum class Neighbourhood : std::uint8_t {
  kRegion,     ///< some sites, with the orders that they serve
  kSites,      ///< some sites, with all orders
  kCustomers,  ///< the orders near one
  kProducts,   ///< all flows of some products
  kPeriods,    ///< all flows in some periods that follow each other
  /// These three free the gates of some sites, products or periods, with all flows that need no
  /// other.
  kSiteGates,
  kProductGates,
  kPeriodGates,
};
inline constexpr int kNeighbourhoods = 8;

/// Draws the parts of one plan.
class NeighbourhoodDraw {
 public:
  /// The references must outlive this. Closed sites are drawn by their weights.
  NeighbourhoodDraw(const Preprocessing& preprocessing, const Valuation& plan,
                    std::span<const double> site_weights, Random& random);

  /// How many things of its kind the network has to free; 0 if it does not suit.
  static int extent(const Preprocessing& preprocessing, Neighbourhood kind);

  const std::vector<Status>& statuses() const { return statuses_; }
  /// The plan's statuses, with so many open sites near one place set free, and up to `choice` times
  /// as many closed ones and a few more.
  std::vector<Status> free_sites(int open, int choice);
  /// With so many things of its kind. Products and periods take turns to be among them. It must not
  /// outlive this.
  Subproblem::Scope scope(Neighbourhood kind, int size, int turn, const Appeals& appeals);

 private:
  std::vector<int> sites_near(int head) const;
  std::vector<int> orders_of_free_sites() const;
  std::vector<int> orders_near_one(int count);
  std::vector<bool> related_products(int count, int turn);
  std::function<bool(int)> window(int size, int turn) const;
  std::function<bool(const Column&)> pins(Neighbourhood kind, int size, int turn);
  std::vector<int> heads_in_use(const std::function<bool(const Row&)>& is_wanted) const;
  int random_order() const;

  const Preprocessing& preprocessing_;
  const Program& program_;
  const Valuation& plan_;
  std::span<const double> site_weights_;
  Random& random_;
  std::vector<Status> statuses_;
};

}  // namespace atta::network
