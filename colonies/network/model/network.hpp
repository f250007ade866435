#pragma once

#include <map>
#include <span>
#include <vector>

#include "colonies/network/model/quotas.hpp"

namespace atta::network {

/// Of sites × products × periods, and of the demands.
inline constexpr std::int64_t kMaxCells = 20'000'000;

/// What a customer wants of a product in one period; more than nothing.
struct Need {
  int customer = 0;
  int product = 0;
  int period = 0;
  double quantity = 0;
  double unmet_cost = kInfinity;
};

struct Ingredient {
  int component = 0;
  double quantity = 0;
};

/// From `min_open` to `max_open` of these sites open.
struct SiteCount {
  std::vector<int> sites;
  int min_open = 0;
  int max_open = Tier::kNoLimit;
  std::string title;  ///< such as "the sites of kind 'plant'"
};

/// An instance with its rules worked out for each site, product and period.
class Network {
 public:
  /// Throws InputError for one that is too large, or whose rows contradict each other.
  explicit Network(Instance instance);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  const Instance& instance() const { return instance_; }
  const Lanes& lanes() const { return lanes_; }
  const Quotas& quotas() const { return quotas_; }
  int sites() const { return instance_.site_count(); }
  int products() const { return instance_.product_count(); }
  int periods() const { return instance_.period_count(); }
  double weight(int product) const { return instance_.products[product].weight; }

  /// For arrays by site and product, and by period too.
  std::size_t cell(int site, int product) const {
    return static_cast<std::size_t>(site) * products() + product;
  }
  std::size_t cell(int site, int product, int period) const {
    return cell(site, product) * periods() + period;
  }
  std::size_t cells() const { return cell(sites(), 0, 0); }

  /// By customer, product and period.
  const std::vector<Need>& needs() const { return needs_; }
  auto needs_of(int customer) const {
    return indices(first_needs_[customer], first_needs_[customer + 1]);
  }
  /// −1 if there is none.
  int find_need(int customer, int product, int period) const;

  /// Null if the site cannot make it then.
  const Supply* supply(int site, int product, int period) const {
    return supplies_[cell(site, product, period)];
  }
  double usage(const Supply& supply, int product) const {
    return supply.usage.value_or(weight(product));
  }
  std::span<const Ingredient> recipe(int site, int product) const;
  /// Each after its components.
  const std::vector<int>& product_order() const { return product_order_; }

  const Handling& handling(int site, int product) const { return *handlings_[cell(site, product)]; }
  /// These two are for each unit of the product, with the site's own.
  double handling_cost(int site, int product) const {
    return instance_.rules.of(site).unit_cost * weight(product) + handling(site, product).unit_cost;
  }
  /// Infinite where no stock is kept.
  double holding_cost(int site, int product) const;

  /// The statuses and groups. A site that costs nothing and is under no rule is open.
  const Tier& tier() const { return tier_; }
  /// By site: whether it has a lane to a customer.
  const std::vector<bool>& delivers() const { return delivers_; }
  const std::vector<SiteCount>& counts() const { return counts_; }
  /// Whether these sites keep the statuses, groups and counts.
  bool allows(const OpenFlags& open) const;
  /// A usual quantity of the product, against which rounding is judged.
  double unit(int product) const { return units_[product]; }

 private:
  void place_supplies();
  void place_handlings();
  void place_recipes();
  void place_site_rules();
  void choose_units();

  Instance instance_;
  Lanes lanes_;
  std::vector<Need> needs_;
  Quotas quotas_;
  std::vector<int> first_needs_;
  std::vector<const Supply*> supplies_;
  std::vector<const Handling*> handlings_;
  std::map<std::pair<int, int>, std::vector<Ingredient>>
      recipes_;  ///< by site or kAny, and product
  std::vector<int> product_order_;
  Tier tier_;
  std::vector<bool> delivers_;
  std::vector<SiteCount> counts_;
  std::vector<double> units_;
};

}  // namespace atta::network
