#pragma once

#include <vector>

#include "colonies/network/model/network.hpp"

namespace atta::network {

/// Where each product can be in some cheapest plan, and how much of it.
class Reach {
 public:
  /// The network must outlive this.
  explicit Reach(const Network& network);

  bool has(int site, int product) const { return has_[network_->cell(site, product)]; }
  /// No more of the product need be made, or leave a site, in that period.
  double most(int product, int period) const {
    return most_[static_cast<std::size_t>(product) * network_->periods() + period];
  }
  /// Nor need more than this be in stock at its end.
  double most_stock(int product, int period) const {
    return period + 1 < network_->periods() ? most(product, period + 1) : surpluses_[product];
  }
  /// Senders before their receivers, as far as that is possible.
  const std::vector<int>& site_order() const { return site_order_; }
  /// Whether goods can come back to a site within a period.
  bool is_cyclic() const { return is_cyclic_; }

 private:
  void order_sites();
  double forced_weight() const;
  void bound_quantities();
  void spread(std::vector<bool>& marks, int product, bool forwards) const;
  void mark_sources(std::vector<bool>& marks) const;
  void mark_uses(std::vector<bool>& marks) const;

  const Network* network_;
  std::vector<std::vector<int>> lanes_from_;  ///< by site, those to other sites
  std::vector<int> site_order_;
  bool is_cyclic_ = false;
  std::vector<double> surpluses_;  ///< by product: how much may be wanted that no customer gets
  std::vector<double> most_;
  std::vector<bool> has_;
};

}  // namespace atta::network
