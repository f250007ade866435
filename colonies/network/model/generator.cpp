#include "colonies/network/model/generator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "colonies/core/names.hpp"
#include "colonies/core/random.hpp"

namespace atta::network {
namespace {

enum Kind { kPlant, kDepot, kVendor };

class Generator {
 public:
  Generator(const Shape& shape, std::uint64_t seed) : shape_(shape), random_({seed}) {
    for (Point& town : towns_) town = {between(0, 2000), between(0, 1200)};
  }

  Instance run() {
    instance_.kinds = {"plant", "depot"};
    instance_.periods = numbered_names(shape_.periods);
    instance_.products.clear();
    for (std::string& name : numbered_names(shape_.products, "Product "))
      instance_.products.push_back({std::move(name), (2 + random_.below(15)) / 4.0});
    add_customers();
    add_plants();
    add_depots();
    instance_.lanes = {{.from = {End::kKind, kPlant},
                        .to = {End::kKind, kDepot},
                        .cost_per_distance = 0.08,
                        .emissions = 0.06},
                       {.from = {End::kKind, kDepot},
                        .to = {End::kCustomers},
                        .cost_per_distance = 0.25,
                        .emissions = 0.15}};
    if (shape_.has_trucks) instance_.lanes[0].load_size = std::ceil(period_weight_ / 40);
    if (shape_.has_recipes) add_components();
    points_.insert(points_.end(), customer_points_.begin(), customer_points_.end());
    instance_.geometry.emplace(DistanceRule::kPlane, points_);
    instance_.rules.sites.resize(instance_.sites.size());
    if (shape_.has_service) add_service();
    return std::move(instance_);
  }

 private:
  double between(double least, double most) {
    return std::round(least + (most - least) * random_.uniform());
  }

  Point place() {
    const double share = random_.uniform();
    const Point& town =
        towns_[static_cast<std::size_t>(share * share * static_cast<double>(towns_.size()))];
    const double east = random_.normal();
    return {std::round(town[0] + 90 * east), std::round(town[1] + 90 * random_.normal())};
  }

  int add_site(Site site) {
    instance_.sites.push_back(std::move(site));
    points_.push_back(place());
    return instance_.site_count() - 1;
  }

  void add_customers() {
    std::vector<double> weights(shape_.periods);
    for (std::string& name : numbered_names(shape_.customers, "Customer ")) {
      const int customer = static_cast<int>(instance_.customers.size());
      instance_.customers.push_back({std::move(name), shape_.sourcing});
      customer_points_.push_back(place());
      const double size = 20 * std::exp(0.8 * random_.normal());
      for (int product = 0; product < shape_.products; ++product) {
        const double level =
            product > 0 && random_.below(4) == 0 ? 0 : size * (0.5 + random_.uniform());
        for (int period = 0; level > 0 && period < shape_.periods; ++period) {
          const double season =
              1 - 0.35 * std::sin(2 * std::numbers::pi * (period + 0.5) / shape_.periods);
          const Demand& demand = instance_.demands.emplace_back(
              Demand{customer, product, period, std::ceil(level * season)});
          weights[period] += demand.quantity * instance_.products[product].weight;
        }
      }
    }
    for (const double weight : weights) period_weight_ += weight / shape_.periods;
    peak_weight_ = std::ranges::max(weights);
  }

  void add_plants() {
    const int plants = 2 + shape_.depots / 6;
    const double share = period_weight_ / plants;
    for (std::string& name : numbered_names(plants, "Plant ")) {
      const int site = add_site({.name = std::move(name),
                                 .kind = kPlant,
                                 .fixed_cost = between(8 * share, 14 * share),
                                 .make_capacity = std::ceil(1.3 * share)});
      for (int product = 0; product < shape_.products; ++product) {
        if (site >= 2 && product != site % shape_.products && random_.below(3) == 0) continue;
        instance_.supplies.push_back(
            {.site = site,
             .product = product,
             .unit_cost = instance_.products[product].weight * between(30, 50),
             .setup_cost = shape_.has_recipes ? std::round(share / 2) : 0,
             .emissions = instance_.products[product].weight * between(10, 30)});
      }
    }
  }

  void add_depots() {
    const double share = peak_weight_ / std::max(1.0, shape_.depots / 3.0);
    for (std::string& name : numbered_names(shape_.depots, "Depot ")) {
      const double capacity = between(1.1 * share, 1.8 * share);
      const double rent = between(14 * capacity, 22 * capacity);
      add_site({std::move(name), kDepot, capacity, rent, kInfinity, capacity, between(2, 5)});
    }
  }

  void add_components() {
    const int parts = 1 + shape_.products / 2;
    instance_.kinds.emplace_back("vendor");
    for (std::string& name : numbered_names(parts, "Part "))
      instance_.products.push_back({std::move(name)});
    for (int product = 0; product < shape_.products; ++product)
      instance_.recipes.push_back(
          {product, shape_.products + product % parts, instance_.products[product].weight / 2});
    for (std::string& name : numbered_names(2 * parts, "Vendor ")) {
      const int site = add_site(
          {.name = std::move(name), .kind = kVendor, .fixed_cost = std::round(period_weight_ / 5)});
      instance_.supplies.push_back(
          {.site = site, .product = shape_.products + site % parts, .unit_cost = between(15, 25)});
    }
    instance_.lanes.push_back({.from = {End::kKind, kVendor},
                               .to = {End::kKind, kPlant},
                               .cost_per_distance = 0.03,
                               .emissions = 0.02});
  }

  /// With all depots open, nine customers in ten would be within its distance.
  void add_service() {
    std::vector<double> nearest(shape_.customers, kInfinity);
    for (const int depot : instance_.places_at({End::kKind, kDepot})) {
      for (int customer = 0; customer < shape_.customers; ++customer)
        nearest[customer] = std::min(nearest[customer],
                                     instance_.distance(depot, instance_.site_count() + customer));
    }
    std::ranges::sort(nearest);
    instance_.services.push_back({std::ceil(nearest[nearest.size() * 9 / 10]), 0.7});
  }

  Shape shape_;
  Random random_;
  std::array<Point, 20> towns_{};
  Instance instance_;
  std::vector<Point> points_;
  std::vector<Point> customer_points_;
  double period_weight_ = 0;  ///< demanded, on average
  double peak_weight_ = 0;
};

}  // namespace

Instance generate(const Shape& shape, std::uint64_t seed) { return Generator(shape, seed).run(); }

}  // namespace atta::network
