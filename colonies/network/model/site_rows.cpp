#include "colonies/network/model/site_rows.hpp"

#include <algorithm>

namespace atta::network {

SiteRows::SiteRows(const Network& network, const Reach& reach, ProgramBuilder& builder)
    : network_(network),
      reach_(reach),
      builder_(builder),
      most_weights_(network.periods()),
      capacities_(slot(network.sites(), 0), -1),
      min_loads_(capacities_),
      make_capacities_(capacities_),
      storages_(capacities_),
      handlings_(network.cells(), -1),
      min_stocks_(handlings_) {
  double demanded = 0;
  for (const Need& need : network.needs()) demanded += need.quantity * network.weight(need.product);
  for (int period = 0; period < network.periods(); ++period) {
    for (int product = 0; product < network.products(); ++product)
      most_weights_[period] += reach.most(product, period) * network.weight(product);
  }
  for (int site = 0; site < network.sites(); ++site) {
    const Tier::Site& own = network.tier().sites[site];
    builder.add_gate(
        {.kind = Program::Column::kOpen,
         .site = site,
         .cost = own.fixed_cost,
         .upper = own.status == Status::kClosed ? 0.0 : 1.0,
         .weight = std::max(own.min_load * network.periods(), demanded / network.sites())});
    for (int period = 0; period < network.periods(); ++period) {
      if (own.min_load > 0)
        min_loads_[slot(site, period)] =
            builder.add_gated_row({Row::kMinLoad, site, kAny, period}, site, -own.min_load);
      for (int product = 0; product < network.products(); ++product) {
        if (const double least = network.handling(site, product).min_stock; least > 0)
          min_stocks_[network.cell(site, product, period)] =
              builder.add_gated_row({Row::kMinStock, site, product, period}, site, -least);
      }
    }
  }
  add_groups_and_counts();
}

void SiteRows::add_groups_and_counts() {
  std::vector<int> groups;
  for (int group = 0; group < std::ssize(network_.tier().groups); ++group)
    groups.push_back(builder_.add_row({.kind = Row::kGroup, .subject = group, .limit = 1}));
  for (int site = 0; site < network_.sites(); ++site) {
    if (const int group = network_.tier().sites[site].group; group >= 0)
      builder_.add_to_gate(site, groups[group], 1);
  }
  for (int index = 0; index < std::ssize(network_.counts()); ++index) {
    const SiteCount& count = network_.counts()[index];
    const auto add = [&](Row::Kind kind, double sign, int limit) {
      const int row = builder_.add_row({.kind = kind, .subject = index, .limit = sign * limit});
      for (const int site : count.sites) builder_.add_to_gate(site, row, sign);
    };
    if (count.min_open > 0) add(Row::kMinOpen, -1, count.min_open);
    if (count.max_open < std::ssize(count.sites)) add(Row::kMaxOpen, 1, count.max_open);
  }
}

double SiteRows::most_load(int site, int period) const {
  return std::min(network_.instance().sites[site].capacity, most_weights_[period]);
}

int SiteRows::row_of(int& row, const Row& wanted, double limit, double most) {
  if (row < 0 && (limit < most || (is_free(wanted.subject) && most < kInfinity)))
    row = builder_.add_gated_row(wanted, wanted.subject, std::min(limit, most));
  return row;
}

double SiteRows::send(int site, int product, int period, bool is_transfer) {
  const double weight = network_.weight(product);
  builder_.add_entry(row_of(capacities_[slot(site, period)], {Row::kCapacity, site, kAny, period},
                            network_.instance().sites[site].capacity, most_weights_[period]),
                     weight);
  builder_.add_entry(min_loads_[slot(site, period)], -weight);
  // Deliveries are tied to their site one by one. For transfers, each product is.
  const double capacity = network_.handling(site, product).capacity;
  const double most = reach_.most(product, period);
  if (capacity < most || (is_transfer && most * weight < most_load(site, period)))
    builder_.add_entry(row_of(handlings_[network_.cell(site, product, period)],
                              {Row::kHandling, site, product, period}, capacity, most),
                       1);
  return network_.handling_cost(site, product);
}

double SiteRows::store(int site, int product, int period) {
  builder_.add_entry(row_of(storages_[slot(site, period)], {Row::kStorage, site, kAny, period},
                            network_.instance().sites[site].storage, most_weights_[period]),
                     network_.weight(product));
  builder_.add_entry(min_stocks_[network_.cell(site, product, period)], -1);
  return network_.holding_cost(site, product);
}

int SiteRows::make_capacity(int site, int period) {
  return row_of(make_capacities_[slot(site, period)], {Row::kMakeCapacity, site, kAny, period},
                network_.instance().sites[site].make_capacity, kInfinity);
}

}  // namespace atta::network
