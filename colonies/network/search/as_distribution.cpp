#include "colonies/network/search/as_distribution.hpp"

#include <map>
#include <numeric>

#include "colonies/core/mapped_colony.hpp"
#include "colonies/network/bounds/infeasibility.hpp"
#include "colonies/network/model/audit.hpp"
#include "colonies/transport/model/audit.hpp"

namespace atta::network {
namespace {

class DistributionColony final : public MappedColony {
 public:
  DistributionColony(std::shared_ptr<const AsDistribution> distribution, const Parameters& resolved,
                     const Deadline& deadline)
      : distribution_(std::move(distribution)) {
    inner_ = distribution_->problem().make_colony(resolved, deadline);
    elite_ = EliteSet(resolved.keep);
    explain(deadline);
  }

  Step step(const Deadline& deadline) override {
    const Step result = step_inner(deadline, 0);
    explain(deadline);
    return result;
  }

  Bound bound() const override {
    if (!infeasibility_.empty()) return {.infeasibility = infeasibility_};
    const Bound own = inner_->bound();
    return own.proves_optimal(inner_->elite().best_cost()) ? Bound{elite_.best_cost()} : own;
  }

 private:
  void explain(const Deadline& deadline) {
    const Network& network = distribution_->network();
    if (inner_->bound().infeasible() && infeasibility_.empty())
      infeasibility_ = explain_infeasibility(network, formulate(network), deadline);
  }

  std::optional<Solution> to_inner(const Solution& solution) const override {
    return distribution_->to_distribution(solution);
  }
  bool keep(const Solution& solution) override {
    return elite_.offer(to_solution(distribution_->network(), decode(solution.choices)));
  }
  void collect() override {
    if (inner_->elite().solutions() == collected_) return;
    collected_ = inner_->elite().solutions();
    for (const Solution& shipments : collected_) elite_.offer(distribution_->to_network(shipments));
  }

  std::shared_ptr<const AsDistribution> distribution_;
  std::vector<Solution> collected_;
  std::string infeasibility_;
};

bool has_only_plain_rules(const Network& network) {
  const Instance& instance = network.instance();
  const auto has_stock = [](const Handling& own) {
    return own.holding_cost || own.initial_stock > 0 || own.min_stock > 0;
  };
  return network.products() == 1 && network.periods() == 1 && network.quotas().all().empty() &&
         !network.needs().empty() && network.lanes().size() <= transport::kMaxLanes &&
         std::ranges::none_of(instance.handlings, has_stock) &&
         std::ranges::none_of(instance.sites,
                              [](const Site& own) { return own.holding_cost.has_value(); }) &&
         std::ranges::none_of(
             instance.supplies,
             [](const Supply& own) { return own.setup_cost > 0 || own.setup_usage > 0; }) &&
         std::ranges::none_of(
             instance.customers,
             [](const Customer& own) { return own.sourcing != Sourcing::kSplit; }) &&
         std::ranges::none_of(instance.lanes, [](const LaneRule& own) {
           return own.min_flow > 0 || own.load_size > 0;
         });
}

}  // namespace

std::shared_ptr<const AsDistribution> AsDistribution::of(std::shared_ptr<const Network> network) {
  if (!has_only_plain_rules(*network)) return nullptr;
  const auto result = std::make_shared<AsDistribution>();
  result->network_ = std::move(network);
  if (!result->has_the_shape() || !result->has_counts_of_one_tier()) return nullptr;
  result->state_problem();
  return result;
}

/// Plants get nothing, distributors send only to customers, and no pair has two lanes.
bool AsDistribution::has_the_shape() {
  const Lanes& lanes = network_->lanes();
  const auto is_plant = [&](int place) {
    return place < network_->sites() && network_->supply(place, 0, 0) != nullptr;
  };
  sites_.resize(network_->sites());
  std::iota(sites_.begin(), sites_.end(), 0);
  plants_ = static_cast<int>(std::stable_partition(sites_.begin(), sites_.end(), is_plant) -
                             sites_.begin());
  for (int lane = 0; lane < lanes.size(); ++lane) {
    if (!lanes.carries(lane, 0, 0)) continue;
    const auto& [from, to, rule, distance] = lanes[lane];
    const bool is_second =
        !lanes_.empty() && lanes[lanes_.back()].from == from && lanes[lanes_.back()].to == to;
    if (is_second || is_plant(to) || (!is_plant(from) && to < network_->sites())) return false;
    lanes_.push_back(lane);
  }
  std::map<int, bool> is_of_plants;  // by group
  const auto is_in_one_tier = [&](int site) {
    const int group = network_->tier().sites[site].group;
    return group < 0 ||
           is_of_plants.try_emplace(group, is_plant(site)).first->second == is_plant(site);
  };
  return plants_ > 0 && std::ranges::all_of(sites_, is_in_one_tier);
}

bool AsDistribution::has_counts_of_one_tier() const {
  const auto last_tier = std::span(sites_).subspan(plants_ < std::ssize(sites_) ? plants_ : 0);
  return std::ranges::all_of(network_->counts(), [&](const SiteCount& count) {
    return std::ranges::equal(count.sites, last_tier);
  });
}

void AsDistribution::state_problem() {
  const Instance& given = network_->instance();
  const double weight = network_->weight(0);
  transport::Instance instance{.plants = plants_, .distributors = network_->sites() - plants_};
  std::vector<int> places(given.place_count());
  std::iota(places.begin(), places.end(), 0);
  for (const int site : sites_) {
    places[site] = instance.size();
    SiteRule& rule = instance.rules.sites.emplace_back(given.rules.of(site));
    rule.unit_cost = network_->handling_cost(site, 0) / weight;
    double most =
        std::min(given.sites[site].capacity, network_->handling(site, 0).capacity * weight);
    if (const Supply* supply = network_->supply(site, 0, 0)) {
      const double usage = network_->usage(*supply, 0);
      rule.unit_cost += (supply->unit_cost + given.emission_price * supply->emissions) / weight;
      most = std::min({most, supply->capacity * weight,
                       usage > 0 ? given.sites[site].make_capacity / usage * weight : kInfinity});
    }
    instance.places.push_back({given.sites[site].name, most, given.sites[site].fixed_cost});
  }
  for (const SiteCount& count : network_->counts()) {
    if (count.min_open > 0)
      instance.rules.min_open = std::max(instance.rules.min_open.value_or(0), count.min_open);
    if (count.max_open < Tier::kNoLimit)
      instance.rules.max_open =
          std::min(instance.rules.max_open.value_or(count.max_open), count.max_open);
  }
  for (int customer = 0; customer < std::ssize(given.customers); ++customer) {
    const int index = network_->find_need(customer, 0, 0);
    const Need need = index >= 0 ? network_->needs()[index] : Need();
    instance.places.push_back({given.customers[customer].name, need.quantity * weight});
    instance.unmet_costs.push_back(need.unmet_cost / weight);
  }
  const Lanes& lanes = network_->lanes();
  std::ranges::sort(lanes_, {}, [&](int lane) {
    return std::pair(places[lanes[lane].from], places[lanes[lane].to]);
  });
  for (const int lane : lanes_) {
    instance.lanes.push_back({places[lanes[lane].from], places[lanes[lane].to],
                              lanes.unit_cost(lane) + given.emission_price * lanes.emissions(lane),
                              lanes.rule(lane).fixed_cost});
    instance.lane_capacities.push_back(lanes.rule(lane).capacity);
  }
  for (std::vector<double>* limits : {&instance.unmet_costs, &instance.lane_capacities}) {
    if (std::ranges::count(*limits, kInfinity) == std::ssize(*limits)) limits->clear();
  }
  problem_.emplace(std::move(instance), AlreadyChecked());
}

Solution AsDistribution::to_network(const Solution& shipments) const {
  const transport::Balance balance =
      transport::Balance::of(problem_->instance(), shipments.choices);
  const double weight = network_->weight(0);
  Plan plan;
  for (int place = 0; place < std::ssize(sites_); ++place) {
    if (balance.open[place] != 0) plan.open.push_back(sites_[place]);
    if (place < plants_) plan.made.push_back({sites_[place], 0, 0, balance.sent[place] / weight});
  }
  for (const auto& [lane, quantity] : transport::decode(shipments.choices))
    plan.flows.push_back({lanes_[lane], 0, 0, quantity / weight});
  return to_solution(*network_, std::move(plan));
}

Solution AsDistribution::to_distribution(const Solution& plan) const {
  std::map<int, double> quantities;
  for (const Flow& flow : decode(plan.choices).flows)
    quantities[flow.lane] += flow.quantity * network_->weight(0);
  std::vector<transport::Shipment> shipments;
  for (int lane = 0; lane < std::ssize(lanes_); ++lane) {
    if (const auto found = quantities.find(lanes_[lane]); found != quantities.end())
      shipments.push_back({lane, found->second});
  }
  return transport::to_solution(problem_->instance(), std::move(shipments));
}

std::unique_ptr<Colony> make_distribution_colony(std::shared_ptr<const AsDistribution> distribution,
                                                 const Parameters& resolved,
                                                 const Deadline& deadline) {
  return std::make_unique<DistributionColony>(std::move(distribution), resolved, deadline);
}

}  // namespace atta::network
