#include "colonies/network/model/lanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/cxx11/none_of.hpp>
#include <cmath>
#include <numeric>

#include "colonies/core/error.hpp"

namespace atta::network {
namespace {

void refuse_too_many(const Instance& instance) {
  std::vector<std::int64_t> of_kind(instance.kinds.size());
  for (const Site& site : instance.sites) {
    if (site.kind != kAny) ++of_kind[site.kind];
  }
  const auto count = [&](End end) -> std::int64_t {
    return end.type == End::kPlace       ? 1
           : end.type == End::kKind      ? of_kind[end.index]
           : end.type == End::kCustomers ? std::ssize(instance.customers)
                                         : instance.place_count();
  };
  std::int64_t lanes = 0;
  for (const LaneRule& rule : instance.lanes)
    lanes += std::min<std::int64_t>(count(rule.from), instance.site_count()) * count(rule.to);
  if (lanes > kMaxLanes)
    throw InputError(
        fmt::format("the network has {} lanes; there may be at most {}", lanes, kMaxLanes));
}

}  // namespace

Lanes::Lanes(const Instance& instance)
    : instance_(&instance), first_into_(instance.place_count() + 1) {
  refuse_too_many(instance);
  add_lanes();
  const auto order = [&](const Lane& lane) {
    const LaneRule& own = instance.lanes[lane.rule];
    return std::tuple(lane.to, lane.from, own.mode, -own.specificity(), lane.rule);
  };
  std::ranges::sort(lanes_, {}, order);
  for (int lane = 0; lane < size(); ++lane) {
    const bool is_first = lane == 0 || !is_same_route(lane, lane - 1);
    first_rivals_.push_back(is_first ? lane : first_rivals_.back());
    rival_ends_.push_back(is_first || rule(lane).specificity() < rule(lane - 1).specificity()
                              ? lane
                              : rival_ends_.back());
    ++first_into_[lanes_[lane].to + 1];
  }
  std::partial_sum(first_into_.begin(), first_into_.end(), first_into_.begin());
  refuse_ties();
}

void Lanes::add_lanes() {
  const Instance& all = *instance_;
  for (int index = 0; index < std::ssize(all.lanes); ++index) {
    const LaneRule& own = all.lanes[index];
    const std::vector<int> receivers = all.places_at(own.to);
    for (const int from : all.places_at(own.from)) {
      for (const int to : receivers) {
        if (from == to || all.is_customer(from)) continue;
        const double distance = own.distance.value_or(all.distance(from, to));
        lanes_.push_back({from, to, index, distance});
        const bool is_needed =
            own.needs_distance() || (all.is_customer(to) && !all.services.empty());
        if (!std::isnan(distance) || !is_needed || own.capacity == 0) continue;
        // A gap in a matrix is no lane, unless the pair is named.
        if (all.distances.empty() || (own.from.type == End::kPlace && own.to.type == End::kPlace))
          throw InputError(
              title(size() - 1) +
              " needs a distance; give it one, or a matrix 'distances', or coordinates");
        lanes_.pop_back();
      }
    }
  }
}

bool Lanes::is_same_route(int lane, int other) const {
  return lanes_[lane].to == lanes_[other].to && lanes_[lane].from == lanes_[other].from &&
         rule(lane).mode == rule(other).mode;
}

void Lanes::refuse_ties() const {
  const int products = instance_->product_count();
  const int periods = instance_->period_count();
  std::vector<int> owners(static_cast<std::size_t>(products) * periods, -1);
  for (int lane = 0; lane < size(); ++lane) {
    if (first_rivals_[lane] == lane && (lane + 1 == size() || first_rivals_[lane + 1] != lane))
      continue;
    for (const int product : all_or_one(rule(lane).product, products)) {
      for (const int period : all_or_one(rule(lane).period, periods)) {
        int& owner = owners[static_cast<std::size_t>(product) * periods + period];
        if (owner >= rival_ends_[lane]) {
          throw InputError(
              fmt::format("rows {} and {} of the lanes both give {}{}, and neither is more "
                          "specific; remove one, or give them different modes",
                          lanes_[owner].rule + 1, lanes_[lane].rule + 1, title(lane),
                          instance_->of_product_in_period(product, period)));
        }
        if (owner < first_rivals_[lane]) owner = lane;
      }
    }
  }
}

bool Lanes::exists(int lane) const {
  const LaneRule& own = rule(lane);
  return own.capacity > 0 && own.min_flow <= own.capacity &&
         !(lanes_[lane].distance > with_tolerance(own.max_distance));
}

bool Lanes::carries(int lane, int product, int period) const {
  const auto fits = [&](int own) {
    return matches(rule(own).product, product) && matches(rule(own).period, period);
  };
  return fits(lane) && period >= 0 && rule(lane).lead_time < instance_->period_count() - period &&
         exists(lane) &&
         boost::algorithm::none_of(indices(first_rivals_[lane], rival_ends_[lane]), fits);
}

int Lanes::find(int from, int to, int mode, int product, int period) const {
  const auto end = lanes_.begin() + first_into_[to + 1];
  for (auto own =
           std::ranges::lower_bound(lanes_.begin() + first_into_[to], end, from, {}, &Lane::from);
       own != end && own->from == from; ++own) {
    const int lane = static_cast<int>(own - lanes_.begin());
    if (matches(mode, rule(lane).mode) && carries(lane, product, period)) return lane;
  }
  return -1;
}

double Lanes::rate(int lane) const {
  const LaneRule& own = rule(lane);
  return own.unit_cost +
         (own.cost_per_distance > 0 ? own.cost_per_distance * lanes_[lane].distance : 0);
}

double Lanes::unit_cost(int lane) const {
  return rule(lane).load_size > 0 && !rule(lane).cost_per_load ? 0 : rate(lane);
}

double Lanes::cost_per_load(int lane) const {
  return rule(lane).cost_per_load.value_or(rule(lane).load_size * rate(lane));
}

double Lanes::emissions(int lane) const {
  return rule(lane).emissions > 0 ? rule(lane).emissions * lanes_[lane].distance : 0;
}

std::string Lanes::title(int lane) const {
  const std::string& mode = instance_->modes[rule(lane).mode];
  return fmt::format("the lane from '{}' to '{}'{}", instance_->name_of(lanes_[lane].from),
                     instance_->name_of(lanes_[lane].to), mode.empty() ? "" : " by " + mode);
}

}  // namespace atta::network
