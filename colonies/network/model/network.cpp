#include "colonies/network/model/network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <cmath>
#include <numeric>

#include "colonies/core/error.hpp"

namespace atta::network {
namespace {

auto key_of(const Need& need) { return std::tuple(need.customer, need.product, need.period); }

Instance within_limits(Instance instance) {
  const double periods = instance.period_count();
  double needs = 0;
  for (const Demand& demand : instance.demands) needs += demand.period == kAny ? periods : 1;
  const double cells = periods * instance.site_count() * instance.product_count();
  if (std::max(cells, needs) > kMaxCells) {
    throw InputError(
        fmt::format("the network has {:.0f} {}; there may be at most {}", std::max(cells, needs),
                    cells > needs ? "sites × products × periods" : "demands", kMaxCells));
  }
  return instance;
}

/// A demand for one period overrides one for all.
std::vector<Need> needs_in(const Instance& instance) {
  std::vector<Need> needs;
  for (const bool is_general : {false, true}) {
    for (const Demand& own : instance.demands) {
      if ((own.period == kAny) != is_general) continue;
      for (const int period : all_or_one(own.period, instance.period_count()))
        needs.push_back({own.customer, own.product, period, own.quantity, own.unmet_cost});
    }
  }
  std::ranges::stable_sort(needs, {}, key_of);
  const auto is_same = [&](const Need& a, const Need& b) { return key_of(a) == key_of(b); };
  needs.erase(std::unique(needs.begin(), needs.end(), is_same), needs.end());
  std::erase_if(needs, [](const Need& need) { return need.quantity == 0; });
  return needs;
}

std::vector<double> demanded_weights(const Instance& instance, const std::vector<Need>& needs) {
  std::vector<double> weights(instance.products.size());
  for (const Need& need : needs)
    weights[need.product] += need.quantity * instance.products[need.product].weight;
  return weights;
}

}  // namespace

Network::Network(Instance instance)
    : instance_(within_limits(std::move(instance))),
      lanes_(instance_),
      needs_(needs_in(instance_)),
      quotas_(instance_, lanes_, demanded_weights(instance_, needs_)),
      first_needs_(instance_.customers.size() + 1) {
  for (const Need& need : needs_) ++first_needs_[need.customer + 1];
  std::partial_sum(first_needs_.begin(), first_needs_.end(), first_needs_.begin());
  place_supplies();
  place_handlings();
  place_recipes();
  place_site_rules();
  choose_units();
}

void Network::place_supplies() {
  const auto specificity = [](const Supply* own) {
    return (own->product != kAny ? 1 : 0) + (own->period != kAny ? 1 : 0);
  };
  std::vector<const Supply*> rows;
  for (const Supply& row : instance_.supplies) rows.push_back(&row);
  std::ranges::stable_sort(rows, std::greater(), specificity);
  supplies_.resize(cells());
  for (const Supply* row : rows) {
    for (const int product : all_or_one(row->product, products())) {
      for (const int period : all_or_one(row->period, periods())) {
        const Supply*& own = supplies_[cell(row->site, product, period)];
        if (own != nullptr && specificity(own) == specificity(row)) {
          throw InputError(fmt::format(
              "two rows give the supply{} at {}, and neither is more specific",
              instance_.of_product_in_period(product, period), instance_.title(row->site)));
        }
        if (own == nullptr) own = row;
      }
    }
  }
}

void Network::place_handlings() {
  static const Handling kPlain;
  handlings_.assign(cell(sites(), 0), &kPlain);
  for (const Handling& row : instance_.handlings) {
    for (const int product : all_or_one(row.product, products())) {
      const Handling*& own = handlings_[cell(row.site, product)];
      if (own->product == kAny) own = &row;
    }
  }
}

void Network::place_recipes() {
  for (const Recipe& row : instance_.recipes) {
    if (row.site == kAny) recipes_[{kAny, row.product}].push_back({row.component, row.quantity});
  }
  for (const Recipe& row : instance_.recipes) {
    if (row.site == kAny) continue;
    const std::span<const Ingredient> general = recipe(kAny, row.product);
    auto& own =
        recipes_.try_emplace({row.site, row.product}, general.begin(), general.end()).first->second;
    std::erase_if(own, [&](const Ingredient& other) { return other.component == row.component; });
    own.push_back({row.component, row.quantity});
  }
  std::vector<std::vector<int>> users(products());
  std::vector<int> waits(products());
  for (auto& [key, ingredients] : recipes_) {
    std::erase_if(ingredients, [](const Ingredient& own) { return own.quantity == 0; });
    for (const Ingredient& own : ingredients) {
      users[own.component].push_back(key.second);
      ++waits[key.second];
    }
  }
  for (int product = 0; product < products(); ++product) {
    if (waits[product] == 0) product_order_.push_back(product);
  }
  for (std::size_t done = 0; done < product_order_.size(); ++done) {
    for (const int user : users[product_order_[done]]) {
      if (--waits[user] == 0) product_order_.push_back(user);
    }
  }
  if (const auto stuck = std::ranges::max_element(waits); *stuck > 0) {
    throw InputError(fmt::format("the recipes go round in a circle, so '{}' cannot be made",
                                 instance_.products[stuck - waits.begin()].name));
  }
}

bool Network::allows(const OpenFlags& open) const {
  return tier_.allows(open) && std::ranges::all_of(counts_, [&](const SiteCount& count) {
           const auto own =
               std::ranges::count_if(count.sites, [&](int site) { return open[site] != 0; });
           return own >= count.min_open && own <= count.max_open;
         });
}

void Network::place_site_rules() {
  std::vector<double> fixed_costs;
  for (const Site& site : instance_.sites) fixed_costs.push_back(site.fixed_cost * periods());
  tier_ = Tier::of(instance_.rules, 0, fixed_costs, false);

  delivers_.resize(sites());
  for (int lane = 0; lane < lanes_.size(); ++lane) {
    if (instance_.is_customer(lanes_[lane].to) && lanes_.exists(lane))
      delivers_[lanes_[lane].from] = true;
  }
  for (const Count& count : instance_.counts) {
    counts_.push_back({instance_.places_at({End::kKind, count.kind}), count.min_open.value_or(0),
                       count.max_open.value_or(Tier::kNoLimit),
                       fmt::format("the sites of kind '{}'", instance_.kinds[count.kind])});
  }
  if (const SiteRules& rules = instance_.rules; rules.min_open || rules.max_open) {
    counts_.push_back({{},
                       rules.min_open.value_or(0),
                       rules.max_open.value_or(Tier::kNoLimit),
                       "the sites with a lane to a customer"});
    for (int site = 0; site < sites(); ++site) {
      if (delivers_[site]) counts_.back().sites.push_back(site);
    }
  }

  std::vector<bool> is_ruled(sites());
  for (const SiteCount& count : counts_) {
    for (const int site : count.sites)
      is_ruled[site] = is_ruled[site] || count.max_open < std::ssize(count.sites);
  }
  for (int site = 0; site < sites(); ++site) {
    const SiteRule& rule = instance_.rules.of(site);
    is_ruled[site] =
        is_ruled[site] || rule.cost_to_open.value_or(0) + rule.cost_to_close.value_or(0) > 0;
  }
  for (const Handling& own : instance_.handlings)
    is_ruled[own.site] = is_ruled[own.site] || own.initial_stock > 0 || own.min_stock > 0;
  for (int site = 0; site < sites(); ++site) {
    Tier::Site& own = tier_.sites[site];
    if (own.status == Status::kFree && own.fixed_cost == 0 && own.min_load == 0 && own.group < 0 &&
        !is_ruled[site])
      own.status = Status::kOpen;
  }
}

/// The geometric mean of its demands, or of what those of the products that it goes into use up.
void Network::choose_units() {
  std::vector<double> logarithms(products());
  std::vector<int> counts(products());
  const auto add = [&](int product, double quantity) {
    logarithms[product] += std::log2(quantity);
    ++counts[product];
  };
  for (const Need& need : needs_) add(need.product, need.quantity);
  units_.resize(products());
  for (const int product : boost::adaptors::reverse(product_order_)) {
    units_[product] =
        counts[product] > 0 ? std::exp2(std::round(logarithms[product] / counts[product])) : 1;
    for (const Recipe& row : instance_.recipes) {
      if (row.product == product && row.quantity > 0)
        add(row.component, row.quantity * units_[product]);
    }
  }
}

int Network::find_need(int customer, int product, int period) const {
  const std::tuple key(customer, product, period);
  const auto end = needs_.begin() + first_needs_[customer + 1];
  const auto found =
      std::ranges::lower_bound(needs_.begin() + first_needs_[customer], end, key, {}, key_of);
  return found != end && key_of(*found) == key ? static_cast<int>(found - needs_.begin()) : -1;
}

std::span<const Ingredient> Network::recipe(int site, int product) const {
  auto found = recipes_.find({site, product});
  if (found == recipes_.end()) found = recipes_.find({kAny, product});
  return found != recipes_.end() ? found->second : std::span<const Ingredient>();
}

double Network::holding_cost(int site, int product) const {
  return handling(site, product)
      .holding_cost.value_or(instance_.sites[site].holding_cost.value_or(kInfinity) *
                             weight(product));
}

}  // namespace atta::network
