#include "colonies/network/bounds/divided_orders.hpp"

#include <algorithm>

namespace atta::network {

DividedOrders::DividedOrders(const Core& core) : core_(core), starts_{0} {
  for (const Core::Division& division : core.divisions) {
    shares_.insert(shares_.end(), division.needs.shares.begin(), division.needs.shares.end());
    scales_.insert(scales_.end(), division.needs.scales.begin(), division.needs.scales.end());
    starts_.push_back((shares_.size() + kMostLanes - 1) / kMostLanes * kMostLanes);
    shares_.resize(starts_.back());
    scales_.resize(starts_.back());
  }
  // No lane pays for a cell without a need.
  multipliers_.assign(starts_.back(), -kBarred);
}

template <class Visit>
void DividedOrders::for_each_arc(std::span<const double> costs, const Visit& visit) const {
  for (std::size_t index = 0; index < core_.divisions.size(); ++index) {
    const CoreView::Head& head = core_.heads[core_.divisions[index].head];
    const std::size_t start = starts_[index];
    for (int arc = head.first_arc; const int dispatch : core_.divisions[index].first_dispatches) {
      visit(arc, start, dispatch,
            NeedVectors{static_cast<int>(starts_[index + 1] - start), &shares_[start],
                        &scales_[start], &multipliers_[start], &node_prices_[dispatch],
                        static_cast<float>(costs[arc]), head.heat});
      ++arc;
    }
  }
}

void DividedOrders::price(std::span<const double> prices, std::span<const double> costs,
                          std::span<double> site_values) {
  node_prices_.assign(prices.begin(), prices.begin() + core_.first_order);
  node_prices_.resize(node_prices_.size() + kMostLanes);
  for (auto start = starts_.begin(); const Core::Division& division : core_.divisions) {
    for (std::size_t cell = 0; cell < division.needs.shares.size(); ++cell) {
      if (shares_[*start + cell] > 0)
        multipliers_[*start + cell] = static_cast<float>(prices[division.first_need_row + cell]);
    }
    ++start;
  }
  for_each_arc(costs,
               [&](int arc, std::size_t /*start*/, int /*dispatch*/, const NeedVectors& needs) {
                 site_values[core_.arcs[arc].site] += price_needs(needs);
               });
}

void DividedOrders::trace(std::span<const double> openness, std::span<double> costs,
                          std::span<double> uses) {
  std::vector<float> served(shares_.size());
  std::vector<float> sent(node_prices_.size());
  for_each_arc(costs, [&](int arc, std::size_t start, int dispatch, const NeedVectors& needs) {
    const auto open = static_cast<float>(openness[core_.arcs[arc].site]);
    costs[arc] = open > 0 ? trace_needs(needs, open, &served[start], &sent[dispatch]) : 0;
  });
  for (int node = 0; node < core_.first_order; ++node) uses[node] += sent[node];
  for (auto start = starts_.begin(); const Core::Division& division : core_.divisions) {
    for (std::size_t cell = 0; cell < division.needs.shares.size(); ++cell)
      uses[division.first_need_row + cell] -= served[*start + cell];
    ++start;
  }
}

}  // namespace atta::network
