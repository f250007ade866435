#include "colonies/transport/bounds/lagrangian.hpp"

#include <utility>

#include "colonies/core/parallel.hpp"
#include "colonies/transport/tuning.hpp"

namespace atta::transport {

LagrangianRelaxation::LagrangianRelaxation(const Network& network, int threads)
    : network_(&network),
      plants_(network.instance().plants),
      retailers_(network.instance().size() - network.senders()),
      ceilings_(retailers_, kInfinity),
      cores_(network),
      knapsacks_(threads),
      columns_(network.senders()),
      values_(network.senders()),
      openness_(network.senders()) {
  // A step moves each price by its row's violation as a share of the row's size.
  const auto add_row = [&](double size, double weight) {
    scales_.push_back(size > 0 ? weight / size : 0);
  };
  for (int retailer = 0; retailer < retailers_; ++retailer)
    add_row(network.amounts()[network.senders() + retailer], 1);
  for (const Arc& arc : std::span(network.arcs()).subspan(network.first_unmet_arc()))
    ceilings_[arc.to - network.senders()] = arc.unit_cost;
  for (int sender = 0; sender < network.senders(); ++sender)
    sizes_.push_back(network.site(sender).most);
  if (network.instance().distributors == 0) return;

  const LaneIndex& index = network.index();
  for (const bool upper : {true, false}) {
    for (int plant = 0; plant < plants_; ++plant) {
      const bool needed = feeds_distributors(plant) && (upper || network.min_load(plant) > 0);
      add_row(needed ? sizes_[plant] : 0, LagrangianTuning::kSupplyStep);
    }
  }
  for (int plant = 0; plant < plants_; ++plant) {
    first_link_.push_back(static_cast<int>(scales_.size()));
    for (int entry = index.first[plant]; entry < index.first_direct[plant]; ++entry)
      add_row(index.mosts[entry], LagrangianTuning::kLinkStep);
  }
}

int LagrangianRelaxation::link_row(int entry) const {
  const int plant = network_->index().senders[entry];
  return first_link_[plant] + entry - network_->index().first[plant];
}

bool LagrangianRelaxation::feeds_distributors(int sender) const {
  return network_->index().first[sender] < network_->index().first_direct[sender];
}

std::vector<double> LagrangianRelaxation::multipliers_of(const NetworkSimplex& simplex) const {
  // Where capacity is exactly used up, duals may be as large as the simplex's penalty.
  double dearest = 0;
  for (const Arc& arc : network_->arcs())
    dearest = std::max(dearest, arc.most > 0 ? arc.slope() : 0);
  std::vector<double> multipliers(scales_.size());
  for (int retailer = 0; retailer < retailers_; ++retailer) {
    const double price =
        std::clamp(simplex.price(network_->senders() + retailer), 0.0, 4 * dearest);
    if (scales_[retailer] > 0) multipliers[retailer] = std::min(price, ceilings_[retailer]);
  }
  for (int plant = 0; plant < plants_; ++plant) {
    if (!feeds_distributors(plant) || simplex.statuses()[plant] == Status::kClosed) continue;
    const double rent = simplex.price(plant) - network_->site(plant).unit_cost;
    multipliers[supply_row(plant)] = std::clamp(rent, 0.0, 4 * dearest);
  }
  return multipliers;
}

double LagrangianRelaxation::plant_price(int plant, const double* multipliers) const {
  const double handling = network_->site(plant).unit_cost;
  if (!feeds_distributors(plant)) return handling;
  return handling + multipliers[supply_row(plant)] - multipliers[least_load_row(plant)];
}

double LagrangianRelaxation::price_plant(int plant, const double* multipliers,
                                         ContinuousKnapsack& knapsack) {
  const LaneIndex& index = network_->index();
  double value = network_->site(plant).fixed_cost;
  double least = network_->min_load(plant);
  if (feeds_distributors(plant)) {
    value += multipliers[least_load_row(plant)] * std::exchange(least, 0) -
             multipliers[supply_row(plant)] * sizes_[plant];
    for (int entry = index.first[plant]; entry < index.first_direct[plant]; ++entry)
      value -= multipliers[link_row(entry)] * index.mosts[entry];
  }
  const double price = plant_price(plant, multipliers);
  cores_.gather(plant, multipliers, price, least, knapsack);
  const ContinuousKnapsack::Packing packing = knapsack.pack(price, least, sizes_[plant]);
  cores_.note_cut(plant, packing.cut);
  keep(packing, knapsack, columns_[plant]);
  return value - packing.earnings;
}

// The cost of its input is the least of a few lines, each for one plant.
double LagrangianRelaxation::price_distributor(int sender, const std::vector<Status>& statuses,
                                               const double* multipliers,
                                               ContinuousKnapsack& knapsack) {
  struct Line {
    double price = kInfinity;
    double charge = kInfinity;
    int entry = -1;
  };
  const LaneIndex& index = network_->index();
  const Arc& site = network_->site(sender);
  const auto for_each_line = [&](const auto& visit) {
    for (const int entry : index.into(sender)) {
      const int plant = index.senders[entry];
      if (statuses[plant] == Status::kClosed) continue;
      const Arc& lane = network_->arcs()[index.lanes[entry]];
      visit(Line{site.unit_cost + lane.unit_cost + plant_price(plant, multipliers) +
                     multipliers[link_row(entry)],
                 lane.fixed_cost, entry});
    }
  };
  Line cheapest;
  for_each_line([&](const Line& line) {
    if (line.price < cheapest.price) cheapest = line;
  });
  const double least = network_->min_load(sender);
  ContinuousKnapsack::Packing best{least > 0 ? -kInfinity : 0};
  Column& column = columns_[sender];
  column.inbound = -1;
  const auto consider = [&](const Line& line) {
    ContinuousKnapsack::Packing packing = knapsack.pack(line.price, least, sizes_[sender]);
    packing.earnings -= line.charge;
    if (packing.earnings > best.earnings) {
      best = packing;
      column.inbound = line.entry;
    }
    return packing.cut;
  };
  knapsack.clear();
  if (cheapest.entry >= 0) {
    cores_.gather(sender, multipliers, cheapest.price, least, knapsack);
    cores_.note_cut(sender, consider(cheapest));
  }
  if (cheapest.entry >= 0 && cheapest.charge > 0) {
    for_each_line([&](const Line& line) {
      if (line.charge < cheapest.charge) consider(line);
    });
  }
  keep(best, knapsack, column);
  return site.fixed_cost - best.earnings;
}

void LagrangianRelaxation::keep(const ContinuousKnapsack::Packing& packing,
                                const ContinuousKnapsack& knapsack, Column& column) {
  knapsack.unpack(packing, column.items);
  column.load = packing.load;
}

double LagrangianRelaxation::evaluate(const std::vector<Status>& statuses,
                                      const std::vector<double>& multipliers, int /*iteration*/) {
  constexpr int kSitesAtOnce = 16;
  const int senders = network_->senders();
  cores_.cover(multipliers);
  parallel_for(static_cast<int>(knapsacks_.size()), (senders + kSitesAtOnce - 1) / kSitesAtOnce,
               [&](int group, int thread) {
                 for (int sender = group * kSitesAtOnce;
                      sender < std::min(senders, (group + 1) * kSitesAtOnce); ++sender) {
                   ContinuousKnapsack& knapsack = knapsacks_[thread];
                   values_[sender] =
                       statuses[sender] == Status::kClosed ? kInfinity
                       : sender < plants_
                           ? price_plant(sender, multipliers.data(), knapsack)
                           : price_distributor(sender, statuses, multipliers.data(), knapsack);
                 }
               });
  double value = 0;
  double magnitude = 0;
  for (int retailer = 0; retailer < retailers_; ++retailer) {
    const double paid = multipliers[retailer] * network_->amounts()[senders + retailer];
    value += paid;
    magnitude += std::abs(paid);
  }
  for (const double own : values_) magnitude += own < kInfinity ? std::abs(own) : 0;
  constant_ = value -= 1e-13 * magnitude;
  std::vector<double> charged = values_;
  for (std::size_t sender = 0; sender < surcharges_.size(); ++sender)
    charged[sender] += surcharges_[sender];
  std::array<double, 2> gaps{};
  for (int tier = 0; tier < std::ssize(network_->tiers()); ++tier) {
    const double own = selections_[tier].solve(
        {network_->tiers()[tier], network_->in_tier(tier, statuses),
         network_->in_tier(tier, charged), network_->in_tier(tier, sizes_), network_->need(tier)},
        LagrangianTuning::kSelectionSteps);
    value += own;
    gaps[tier] = own < kInfinity ? own - selections_[tier].linear_bound() : 0;
  }
  linear_bounds_ = {value - gaps[0], value - gaps[1]};
  return value;
}

bool LagrangianRelaxation::opens(int sender) const {
  const int tier = network_->tier_of(sender);
  return selections_[tier].open()[sender - tier * plants_] != 0;
}

void LagrangianRelaxation::impose(const OpenFlags& open) {
  for (int tier = 0; tier < std::ssize(network_->tiers()); ++tier)
    selections_[tier].impose(network_->in_tier(tier, open));
}

std::vector<Status> LagrangianRelaxation::chosen_sites() const {
  std::vector<Status> statuses(network_->senders());
  for (int sender = 0; sender < network_->senders(); ++sender)
    statuses[sender] = opens(sender) ? Status::kOpen : Status::kClosed;
  return statuses;
}

bool LagrangianRelaxation::uses(int sender) const {
  const bool feeds = sender < plants_ && feeds_distributors(sender);
  return opens(sender) && (feeds || columns_[sender].load > 0);
}

void LagrangianRelaxation::find_subgradient() {
  const LaneIndex& index = network_->index();
  subgradient_.assign(scales_.size(), 0);
  std::copy_n(network_->amounts().begin() + network_->senders(), retailers_, subgradient_.begin());
  const auto draw_on = [&](int plant, double load) {
    subgradient_[supply_row(plant)] += load;
    subgradient_[least_load_row(plant)] -= load;
  };
  for (int sender = 0; sender < network_->senders(); ++sender) {
    if (!opens(sender)) continue;
    const Column& column = columns_[sender];
    for (const auto& item : column.items) subgradient_[item.receiver] -= item.amount;
    if (sender >= plants_ && column.inbound >= 0) {
      draw_on(index.senders[column.inbound], column.load);
      subgradient_[link_row(column.inbound)] += column.load;
    } else if (feeds_distributors(sender)) {
      draw_on(sender, column.load);
      subgradient_[supply_row(sender)] -= sizes_[sender];
      subgradient_[least_load_row(sender)] += network_->min_load(sender);
      for (int entry = index.first[sender]; entry < index.first_direct[sender]; ++entry)
        subgradient_[link_row(entry)] -= index.mosts[entry];
    }
  }
}

double LagrangianRelaxation::deflect(const std::vector<double>& multipliers, double deflection) {
  find_subgradient();
  direction_.resize(scales_.size());
  double length = 0;

  for (int row = 0; row < std::ssize(scales_); ++row) {
    double& component = direction_[row];
    component = deflection * component + (1 - deflection) * subgradient_[row];
    const bool blocked = row < retailers_ ? component > 0 && multipliers[row] >= ceilings_[row]
                                          : component < 0 && multipliers[row] <= 0;
    length += blocked ? 0 : scales_[row] * component * component;
  }
  return length;
}

void LagrangianRelaxation::move(std::vector<double>& multipliers, double stride) const {
  for (int row = 0; row < std::ssize(scales_); ++row) {
    const double moved = multipliers[row] + stride * scales_[row] * direction_[row];
    multipliers[row] = row < retailers_ ? std::min(moved, ceilings_[row]) : std::max(moved, 0.0);
  }
}

void LagrangianRelaxation::ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) {
  std::ranges::fill(openness_, 0);
  subgradient_ascent(*this, branch, ascent, openness_, deadline);
}

double LagrangianRelaxation::bound_if(int sender, bool open) const {
  const int tier = network_->tier_of(sender);
  const double change = selections_[tier].reduced_cost(sender - tier * plants_);
  return linear_bounds_[tier] + std::max(0.0, open ? change : -change);
}

}  // namespace atta::transport
