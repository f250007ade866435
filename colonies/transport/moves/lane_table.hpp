#pragma once

#include <functional>
#include <optional>

#include "colonies/trails/attraction.hpp"
#include "colonies/transport/model/network.hpp"

namespace atta::transport {

/// The lanes as choices: a row for each distributor and retailer, whose targets are senders.
class LaneTable {
 public:
  /// Each row keeps the `width` lanes of highest merit; 0 is all. The network must outlive this.
  LaneTable(const Network& network, int width, std::span<const double> merits);

  const Network& network() const { return *network_; }
  const ChoiceTable& choices() const { return choices_; }
  /// By cell; −1 where there is none.
  const std::vector<int>& lanes() const { return lanes_; }
  int row_of(int place) const { return place - network_->instance().plants; }
  /// −1 if the lane is not kept.
  std::ptrdiff_t cell(int from, int to) const;

  /// `draw(row, retailer, senders with something left)` gives a sender or −1.
  using Draw = std::function<int(int, int, const OpenSet&)>;
  /// One ant's plan, by `route`.
  std::optional<Flows> build(const Draw& draw, Random& random) const;
  /// With the attraction's roulette.
  std::optional<Flows> build(const Attraction& attraction, Random& random) const;
  /// From a flow for each cell.
  Flows plan_of(std::span<const double> by_cell) const;

 private:
  const Network* network_;
  std::vector<int> lanes_;
  ChoiceTable choices_;
};

}  // namespace atta::transport
