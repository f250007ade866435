#pragma once

#include "colonies/core/attraction.hpp"
#include "colonies/purchasing/shortlist.hpp"

namespace atta::purchasing {

struct Shortlist {
  std::vector<int> suppliers;  ///< in rising order
  Cents saving = 0;
};

/// The host's ants. Safe to use from many threads.
class Buyer {
 public:
  /// Each order has so many rows of trails, from thrift to spending all its funds.
  static constexpr int kBands = 8;

  /// The market must outlive this.
  explicit Buyer(const Market& market);

  const Market& market() const { return *market_; }
  /// By supplier, then item.
  const std::vector<Cents>& costs() const { return costs_; }

  /// `appetite` is from 0 to 1.
  Errand errand(int order, double appetite) const;
  /// What a supplier saves on its own, for η; 0 if it offers the order nothing.
  double appeal(const Errand& errand, int supplier) const;

  Shortlist draw(const Errand& errand, const Attraction& attraction, Random& random) const;
  /// Adds, drops or swaps a supplier while that saves more.
  void improve(const Errand& errand, Shortlist& list, Random& random) const;
  Cents saving(const Errand& errand, std::span<const int> suppliers) const;

 private:
  struct Drawing;
  /// What a list of suppliers charges for each item, where not buying it costs its worth.
  struct Standing {
    std::vector<Cents> best;
    std::vector<Cents> second;
    std::vector<int> holders;   ///< places in the list, or its size for nobody
    std::vector<Cents> losses;  ///< of dropping each of those
  };

  const Cents* costs_of(const Errand& errand, int supplier) const {
    return costs_.data() + static_cast<std::size_t>(supplier) * market_->items() +
           errand.first_item;
  }
  Cents saving_over(const Errand& errand, std::span<const Cents> present, int supplier) const;
  Standing standing(const Errand& errand, std::span<const int> suppliers) const;

  const Market* market_;
  std::vector<Cents> costs_;
  /// For each order, cents a unit of priority, rising to a little beyond what its funds can buy.
  std::vector<std::vector<double>> rates_;
};

}  // namespace atta::purchasing
