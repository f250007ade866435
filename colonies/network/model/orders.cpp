#include "colonies/network/model/orders.hpp"

#include <fmt/format.h>

#include "colonies/core/error.hpp"
#include "colonies/network/model/program.hpp"

namespace atta::network {
namespace {

/// Whether choosing their site settles all about these needs.
bool is_settled_by_the_site(const Network& network, int first, int end) {
  const Lanes& lanes = network.lanes();
  const auto into = lanes.into(network.sites() + network.needs()[first].customer);
  const auto follows_its_twin = [&](int lane) {
    return lane > into.front() && lanes[lane].from == lanes[lane - 1].from;
  };
  const bool has_twins = std::any_of(into.begin(), into.end(), follows_its_twin);
  for (const Need& need : std::span(network.needs()).subspan(first, end - first)) {
    if (need.unmet_cost < kInfinity) return false;
    if (!has_twins) continue;
    int last_site = -1;
    for (const int lane : into) {
      if (can_bring(network, lane, need) &&
          std::exchange(last_site, lanes[lane].from) == lanes[lane].from)
        return false;
    }
  }
  return true;
}

}  // namespace

bool fill_a_basket(std::ptrdiff_t needs, int cells) {
  constexpr int kLeastNeeds = 4;
  constexpr int kMostCellsForANeed = 4;
  return needs >= kLeastNeeds && cells <= kMostCellsForANeed * needs;
}

bool is_plain(const Network& network, int lane) {
  const LaneRule& rule = network.lanes().rule(lane);
  return network.lanes().exists(lane) && !rule.has_terms() && rule.product == kAny &&
         rule.period == kAny && rule.lead_time == 0 && network.instance().limits.empty() &&
         std::ranges::all_of(network.instance().services,
                             [](const Service& own) { return own.product == kAny; });
}

bool can_be_bundled(const Network& network, int customer) {
  const auto own = network.needs_of(customer);
  if (own.empty() || network.instance().customers[customer].sourcing != Sourcing::kSplit)
    return false;
  const auto needs = std::span(network.needs()).subspan(own.front(), own.size());
  const int cells = (needs.back().product - needs.front().product) * network.periods() +
                    needs.back().period - needs.front().period + 1;
  const Lanes& lanes = network.lanes();
  int last_site = -1;
  for (const int lane : lanes.into(network.sites() + customer)) {
    if (std::exchange(last_site, lanes[lane].from) == lanes[lane].from ||
        (lanes.exists(lane) && !is_plain(network, lane)))
      return false;
  }
  return fill_a_basket(std::ssize(needs), cells) &&
         std::ranges::all_of(needs, [](const Need& need) { return need.unmet_cost == kInfinity; });
}

std::vector<Order> orders_of(const Network& network, bool has_divisible_bundles) {
  const std::vector<Need>& needs = network.needs();
  std::vector<Order> orders;
  for (int first = 0, end = 0; first < std::ssize(needs); first = end) {
    const Sourcing sourcing = network.instance().customers[needs[first].customer].sourcing;
    const auto shares_the_source = [&](const Need& other) {
      return other.customer == needs[first].customer &&
             (sourcing != Sourcing::kProduct || other.product == needs[first].product);
    };
    while (end < std::ssize(needs) && shares_the_source(needs[end])) ++end;
    if (has_divisible_bundles && can_be_bundled(network, needs[first].customer)) {
      orders.push_back({first, end, true, -1, true});
      continue;
    }
    if (sourcing != Sourcing::kSplit && is_settled_by_the_site(network, first, end)) {
      orders.push_back({first, end, true});
      continue;
    }
    for (int need = first; need < end; ++need)
      orders.push_back({need, need + 1, false, sourcing == Sourcing::kSplit ? -1 : first});
  }
  return orders;
}

double peak_load(const Network& network, std::span<const Need> needs) {
  std::vector<double> loads(network.periods());
  for (const Need& need : needs) loads[need.period] += need.quantity * network.weight(need.product);
  return std::ranges::max(loads);
}

ProgramSize::ProgramSize(const Network& network) {
  const Lanes& lanes = network.lanes();
  const auto share_carried = [&](int lane) {
    const LaneRule& rule = lanes.rule(lane);
    return !lanes.exists(lane) ? 0.0
                               : 1.0 / (rule.product == kAny ? 1 : network.products()) /
                                     (rule.period == kAny ? 1 : network.periods());
  };
  std::vector<double> lanes_into(network.instance().place_count());
  for (int lane = 0; lane < lanes.size(); ++lane) lanes_into[lanes[lane].to] += share_carried(lane);
  for (int site = 0; site < network.sites(); ++site)
    flows += lanes_into[site] * network.products() * network.periods();
  bundled_flows = flows;
  for (const Order& order : orders_of(network)) {
    const double ways = lanes_into[network.sites() + network.needs()[order.first_need].customer];
    flows += ways;
    bundled_flows += ways * (order.end_need - order.first_need);
  }
}

void ProgramSize::check() const {
  if (fits()) return;
  throw InputError(fmt::format(
      "the network has {:.0f} flows, of a product on a lane in a period, and there may be at most "
      "{}; "
      "give its lanes a max_distance, or join some products, periods or customers",
      flows > kMaxFlows ? flows : bundled_flows, flows > kMaxFlows ? kMaxFlows : kMaxBundledFlows));
}

}  // namespace atta::network
