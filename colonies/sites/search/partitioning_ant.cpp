#include "colonies/sites/search/partitioning_ant.hpp"

#include <numeric>

#include "colonies/sites/moves/set_partitioning.hpp"
#include "colonies/sites/tuning.hpp"
#include "colonies/siting/subgradient.hpp"

namespace atta::sites {
namespace {

/// The Lagrangian relaxation in which each site takes its cheapest packing, without the fixed
/// costs; see `subgradient_ascent`. LagrangianRelaxation is too rough here: it cuts its knapsacks
/// short, and does not know how full each site must be.
class PackingDual {
 public:
  explicit PackingDual(const Network& network)
      : cheapest_(network.sites.size()), direction_(network.customers.size()) {
    for (int site = 0; site < network.site_count(); ++site) sites_.emplace_back(network, site);
    for (const Load& customer : network.customers) demands_.push_back(customer.demand);
  }

  double evaluate(const std::vector<Status>& /*statuses*/, const std::vector<double>& multipliers,
                  int /*iteration*/) {
    double value = std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      sites_[site].price(multipliers);
      cheapest_[site] = sites_[site].cheapest(PartitioningTuning::kPricingSteps);
      value += cheapest_[site].cost;
    }
    return value;
  }
  static bool opens(int /*site*/) { return true; }
  double deflect(const std::vector<double>& /*multipliers*/, double memory) {
    for (double& component : direction_) component = memory * component + (1 - memory);
    for (const Packing& packing : cheapest_)
      packing.customers.for_each([&](int customer) { direction_[customer] -= 1 - memory; });
    // The price of capacity shows only in the total load, which hardly moves. So all multipliers
    // also move together, in proportion to demand.
    const double unserved = dot(direction_, demands_);
    common_part_ = PartitioningTuning::kCommonStep * unserved / (dot(demands_, demands_) + 1e-100);
    return dot(direction_, direction_) + common_part_ * unserved;
  }
  void move(std::vector<double>& multipliers, double stride) const {
    for (std::size_t customer = 0; customer < multipliers.size(); ++customer)
      multipliers[customer] += stride * (direction_[customer] + common_part_ * demands_[customer]);
  }

  /// Those within the margin of their site's cheapest, at the last multipliers.
  std::vector<Packing> packings(double margin, std::int64_t& steps) {
    std::vector<Packing> listed;
    for (std::size_t site = 0; site < sites_.size(); ++site)
      sites_[site].list(cheapest_[site].cost + margin, steps, listed);
    return listed;
  }

 private:
  static double dot(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }

  std::vector<SitePackings> sites_;
  std::vector<Packing> cheapest_;
  std::vector<double> demands_;
  std::vector<double> direction_;
  double common_part_ = 0;
};

/// Each customer's second cheapest lane, so that it is gainful at one site.
std::vector<double> first_multipliers(const Network& network) {
  std::vector<double> multipliers;
  for (int customer = 0; customer < network.customer_count(); ++customer) {
    double cheapest = kInfinity;
    double second = kInfinity;
    for (int site = 0; site < network.site_count(); ++site) {
      second = std::min(second, std::max(cheapest, network.lane(site, customer)));
      cheapest = std::min(cheapest, network.lane(site, customer));
    }
    multipliers.push_back(second < kInfinity ? second : cheapest);
  }
  return multipliers;
}

/// Searches ever more packings, until the work is used up or no dearer one could be of use. A good
/// plan spreads its distance from the bound over all sites, so it is met long before that.
Assignment search_widening(const Network& network, PackingDual& dual, const Branch& branch,
                           double cutoff, const Deadline& deadline) {
  using Tuning = PartitioningTuning;
  const double paid = std::accumulate(branch.multipliers.begin(), branch.multipliers.end(), 0.0);
  SetPartitioning partitioning(network.site_count(), network.customer_count(), cutoff - paid);
  std::int64_t work = Tuning::kWork;
  double searched = 0;
  for (double margin = Tuning::kFirstMargin * (cutoff - branch.bound); work > 0;
       margin *= Tuning::kWidening) {
    const double gap = partitioning.cost_to_beat() + paid - branch.bound;
    std::vector<Packing> packings = dual.packings(std::min(margin, gap), work);
    const auto count = static_cast<double>(packings.size());
    const bool is_last = margin >= gap || packings.size() == Tuning::kMostPackings;
    if (is_last || count > Tuning::kGrowth * searched) {
      partitioning.search(std::move(packings), work, deadline);
      searched = count;
    }
    if (is_last || deadline.expired()) break;
  }
  return partitioning.best();
}

}  // namespace

Solution repartition(const Network& network, double cutoff, Random& random,
                     const Deadline& deadline) {
  using Tuning = PartitioningTuning;
  double lane_cutoff = cutoff;
  for (const Site& site : network.sites) lane_cutoff -= site.fixed_cost;
  PackingDual dual(network);
  Branch branch{{}, first_multipliers(network)};
  std::vector<double> no_openness;
  // The steps differ from ant to ant, so that each gets other packings.
  const double step = Tuning::kFirstStep * (0.5 + random.uniform());
  subgradient_ascent(dual, branch, {lane_cutoff, Tuning::kIterations, Tuning::kPatience, step},
                     no_openness, deadline);
  if (branch.bound >= lane_cutoff) return {};
  Assignment found = search_widening(network, dual, branch, lane_cutoff, deadline);
  if (found.empty()) return {};
  const double cost = network.cost(found);
  return cost < cutoff ? Solution{cost, std::move(found)} : Solution();
}

}  // namespace atta::sites
