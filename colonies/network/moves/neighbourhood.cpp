#include "colonies/network/moves/neighbourhood.hpp"

#include <algorithm>
#include <numeric>

#include "colonies/network/moves/kernel.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/siting/neighbourhood.hpp"
#include "colonies/siting/ranking.hpp"
#include "colonies/siting/tuning.hpp"

namespace atta::network {

NeighbourhoodDraw::NeighbourhoodDraw(const Preprocessing& preprocessing, const Valuation& plan,
                                     std::span<const double> site_weights, Random& random)
    : preprocessing_(preprocessing),
      program_(preprocessing.program),
      plan_(plan),
      site_weights_(site_weights),
      random_(random) {
  for (const std::uint8_t open : open_sites(*preprocessing.network, program_, plan))
    statuses_.push_back(open != 0 ? Status::kOpen : Status::kClosed);
}

int NeighbourhoodDraw::extent(const Preprocessing& preprocessing, Neighbourhood kind) {
  const Network& network = *preprocessing.network;
  const Program& program = preprocessing.program;
  const int orders = static_cast<int>(program.heads.size()) - program.first_order;
  const auto if_several = [](int count) { return count > 1 ? count : 0; };
  const auto has_any = [&](std::initializer_list<Column::Kind> kinds) {
    return std::any_of(program.columns.begin() + program.first_gate, program.columns.end(),
                       [&](const Column& own) { return std::ranges::count(kinds, own.kind) > 0; });
  };
  const bool has_gates = has_any({Column::kSetUp, Column::kLaneUse, Column::kTrucks});
  switch (kind) {
    case Neighbourhood::kCustomers:
      return orders > 0 ? static_cast<int>(network.instance().customers.size()) : 0;
    case Neighbourhood::kProducts:
      return has_gates ? if_several(network.products()) : 0;
    case Neighbourhood::kProductGates:
      return has_any({Column::kSetUp}) ? if_several(network.products()) : 0;
    case Neighbourhood::kPeriods:
    case Neighbourhood::kPeriodGates:
      return has_gates ? if_several(network.periods()) : 0;
    case Neighbourhood::kSiteGates:
      return has_gates ? network.sites() : 0;
    default:
      return orders > 0
                 ? static_cast<int>(std::ranges::count(preprocessing.root.statuses, Status::kFree))
                 : 0;
  }
}

int NeighbourhoodDraw::random_order() const {
  return program_.first_order +
         random_.below(static_cast<int>(program_.heads.size()) - program_.first_order);
}

/// The free sites with an arc into the head, by the cost of that.
std::vector<int> NeighbourhoodDraw::sites_near(int head) const {
  std::vector<double> costs(statuses_.size(), kInfinity);
  for (int arc = program_.heads[head].first; arc < program_.heads[head].end; ++arc) {
    const Column& own = program_.columns[arc];
    if (own.site >= 0)
      costs[own.site] =
          std::min(costs[own.site], own.cost + 1e-3 * own.weight * preprocessing_.unit_cost);
  }
  const auto distance = [&](int site) {
    return preprocessing_.root.statuses[site] == Status::kFree && costs[site] < kInfinity
               ? std::optional(costs[site])
               : std::nullopt;
  };
  return nearest_sites(static_cast<int>(costs.size()), distance, random_);
}

std::vector<Status> NeighbourhoodDraw::free_sites(int open, int choice) {
  const auto all_open = std::ranges::count(statuses_, Status::kOpen) + 1;
  const int closed_for_each =
      std::clamp(static_cast<int>(std::ssize(statuses_) / all_open / 2), 1, choice);
  std::vector<Status> statuses = statuses_;
  const auto free_among = [&](std::span<const int> sites, int count) {
    const FreedSites freed = free_nearest(
        sites, [&](int site) { return statuses_[site] == Status::kOpen; }, count,
        closed_for_each * count + NeighbourhoodTuning::kExtraClosed, site_weights_, random_);
    for (const int site : freed.open) statuses[site] = Status::kFree;
    for (const int site : freed.closed) statuses[site] = Status::kFree;
  };
  const bool has_two_centres =
      open > 1 && random_.uniform() < NeighbourhoodTuning::kShareWithTwoCentres;
  const std::vector<int> near = sites_near(random_order());
  std::vector<int> others;
  for (int site = 0; site < std::ssize(statuses); ++site) {
    if (preprocessing_.root.statuses[site] == Status::kFree && !preprocessing_.delivers[site])
      others.push_back(site);
  }
  random_.shuffle(others);
  const double draw = others.empty() ? 1 : random_.uniform();
  if (draw < MoveTuning::kShareWithUpstream || near.empty())
    free_among(others, draw < MoveTuning::kShareUpstreamAlone ? open : 1 + random_.below(open));
  if (draw >= MoveTuning::kShareUpstreamAlone)
    free_among(near, has_two_centres ? open - open / 2 : open);
  if (draw >= MoveTuning::kShareUpstreamAlone && has_two_centres)
    free_among(sites_near(random_order()), open / 2);

  // A site may give way to another of its group.
  const Tier& tier = preprocessing_.network->tier();
  std::vector<bool> is_freed(tier.groups.size());
  for (int site = 0; site < tier.size(); ++site) {
    if (statuses[site] == Status::kFree && tier.sites[site].group >= 0)
      is_freed[tier.sites[site].group] = true;
  }
  for (int site = 0; site < tier.size(); ++site) {
    if (tier.sites[site].group >= 0 && is_freed[tier.sites[site].group])
      statuses[site] = tier.sites[site].status;
  }
  return statuses;
}

std::vector<int> NeighbourhoodDraw::heads_in_use(
    const std::function<bool(const Row&)>& is_wanted) const {
  std::vector<int> heads;
  for (const Valuation::Value& own : plan_.values) {
    if (const int head = program_.columns[own.column].head;
        head >= 0 && is_wanted(program_.rows[head]))
      heads.push_back(head);
  }
  return heads;
}

/// And the nodes that those sites supply.
std::vector<int> NeighbourhoodDraw::orders_of_free_sites() const {
  std::vector<int> heads;
  for (const Valuation::Value& value : plan_.values) {
    const Column& own = program_.columns[value.column];
    if (own.head >= 0 && (own.site < 0 || statuses_[own.site] == Status::kFree))
      heads.push_back(own.head);
  }
  // Those that a free site would serve better than their own does.
  for (const Valuation::Value& value : plan_.values) {
    const Column& own = program_.columns[value.column];
    for (int arc = own.is_share() ? program_.heads[own.head].first : 0;
         own.is_share() && arc < program_.heads[own.head].end; ++arc) {
      const int site = program_.columns[arc].site;
      if (site >= 0 && statuses_[site] == Status::kFree &&
          preprocessing_.regrets[arc] < preprocessing_.regrets[value.column])
        heads.push_back(own.head);
    }
  }
  return heads;
}

/// Those of the customers that are nearest to changing to or from the sites of one.
std::vector<int> NeighbourhoodDraw::orders_near_one(int count) {
  const std::vector<Need>& needs = preprocessing_.network->needs();
  const Program::Head& centre = program_.heads[random_order()];
  Ranking sites;
  for (int arc = centre.first; arc < centre.end; ++arc) {
    const int site = program_.columns[arc].site;
    if (site >= 0 && statuses_[site] == Status::kOpen) sites.add(site, preprocessing_.regrets[arc]);
  }
  std::vector<bool> is_near(statuses_.size());
  for (const int site : sites.first(2 + random_.below(4))) is_near[site] = true;
  Ranking customers;
  for (int customer = 0; customer < std::ssize(preprocessing_.network->instance().customers);
       ++customer) {
    const auto own = preprocessing_.network->needs_of(customer);
    if (own.empty()) continue;
    const Program::Head& head =
        program_.heads[program_.order_of_need[own[random_.below(static_cast<int>(own.size()))]]];
    std::array least{1e300, 1e300};
    for (int arc = head.first; arc < head.end; ++arc) {
      if (program_.columns[arc].site < 0 || !is_near[program_.columns[arc].site]) continue;
      least[1] = std::min<double>(least[1], preprocessing_.regrets[arc]);
      std::ranges::sort(least);
    }
    customers.add(customer, (least[1] + 0.01 * preprocessing_.unit_cost) * random_.uniform());
  }
  std::vector<bool> is_chosen(preprocessing_.network->instance().customers.size());
  for (const int customer : customers.first(count)) is_chosen[customer] = true;
  return heads_in_use([&](const Row& row) {
    return row.kind == Row::kOrder && is_chosen[needs[row.subject].customer];
  });
}

/// The one whose turn it is, and mostly those that share a few of its gates.
std::vector<bool> NeighbourhoodDraw::related_products(int count, int turn) {
  const int products = preprocessing_.network->products();
  std::map<int, double> gate_keys;
  for (const Valuation::Value& value : plan_.values) {
    const Column& own = program_.columns[value.column];
    if (own.gate >= 0 && own.product == turn % products) gate_keys[own.gate] = -random_.uniform();
  }
  std::vector<double> keys(products);
  for (double& key : keys) key = random_.uniform();
  for (const Valuation::Value& value : plan_.values) {
    const Column& own = program_.columns[value.column];
    if (const auto shared = gate_keys.find(own.gate);
        shared != gate_keys.end() && own.product != kAny)
      keys[own.product] = std::min(keys[own.product], shared->second);
  }
  keys[turn % products] = -2;
  Ranking ranking;
  for (int product = 0; product < products; ++product) ranking.add(product, keys[product]);
  std::vector<bool> is_chosen(products);
  for (const int product : ranking.first(count)) is_chosen[product] = true;
  return is_chosen;
}

std::function<bool(int)> NeighbourhoodDraw::window(int size, int turn) const {
  const int first = turn % (preprocessing_.network->periods() - size + 1);
  return [first, size](int period) { return period >= first && period < first + size; };
}

std::function<bool(const Column&)> NeighbourhoodDraw::pins(Neighbourhood kind, int size, int turn) {
  if (kind == Neighbourhood::kPeriodGates)
    return [is_inside = window(size, turn)](const Column& gate) { return !is_inside(gate.period); };
  if (kind == Neighbourhood::kProductGates) {
    return [is_chosen = related_products(size, turn)](const Column& gate) {
      return gate.product == kAny || !is_chosen[gate.product];
    };
  }
  const Network& network = *preprocessing_.network;
  Ranking ranking;
  for (int site = 0; site < network.sites(); ++site)
    ranking.add(site, random_.uniform() + (statuses_[site] == Status::kOpen ? 0 : 1));
  std::vector<bool> is_chosen(network.instance().place_count());
  for (const int site : ranking.first(size)) is_chosen[site] = true;
  return [&network, is_chosen](const Column& gate) {
    return !is_chosen[gate.site] && (gate.lane < 0 || !is_chosen[network.lanes()[gate.lane].to]);
  };
}

Subproblem::Scope NeighbourhoodDraw::scope(Neighbourhood kind, int size, int turn,
                                           const Appeals& appeals) {
  if (kind == Neighbourhood::kRegion || kind == Neighbourhood::kSites)
    statuses_ = free_sites(size, 1);
  Subproblem::Scope scope{{}, statuses_, plan_.cost, {}, preprocessing_.covers};
  Kernel kernel{program_,
                preprocessing_.regrets,
                statuses_,
                plan_,
                1 + random_.below(MoveTuning::kBreadth),
                1 + random_.below(MoveTuning::kVentures),
                -1,
                {},
                &appeals};
  const auto any = [](const Row& /*row*/) { return true; };
  std::vector<int> heads;
  switch (kind) {
    case Neighbourhood::kRegion:
      heads = orders_of_free_sites();
      break;
    case Neighbourhood::kSites:
      heads = heads_in_use(any);
      break;
    case Neighbourhood::kCustomers:
      heads = orders_near_one(size);
      break;
    case Neighbourhood::kProducts: {
      const std::vector<bool> is_chosen = related_products(size, turn);
      heads = heads_in_use(
          [&](const Row& row) { return row.product != kAny && is_chosen[row.product]; });
      kernel.breadth += MoveTuning::kBreadth;
      kernel.ventures += MoveTuning::kVentures;
      break;
    }
    case Neighbourhood::kPeriods: {
      const auto is_inside = window(size, turn);
      heads = heads_in_use([&](const Row& row) { return is_inside(row.period); });
      kernel.admits = [is_inside](const Column& own) { return is_inside(own.period); };
      break;
    }
    default: {
      scope.pins = pins(kind, size, turn);
      kernel.breadth -= 1;
      kernel.admits = [&](const Column& own) {
        return own.kind != Column::kBundle &&
               (own.gate < 0 || plan_[own.gate] > 0 || !scope.pins(program_.columns[own.gate]));
      };
      heads = heads_in_use(any);
    }
  }
  scope.arcs = kernel.arcs_behind(std::move(heads));
  return scope;
}

}  // namespace atta::network
