#include "colonies/network/model/audit.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "colonies/network/model/ledger.hpp"

namespace atta::network {
namespace {

bool exceeds(double amount, double limit) { return amount > limit + kRounding * std::abs(limit); }

class Audit {
 public:
  Audit(const Network& network, const Plan& plan)
      : network_(network), instance_(network.instance()), plan_(plan), ledger_(network, plan) {}

  Evaluation run() {
    check_records();
    check_needs();
    for (int site = 0; site < network_.sites(); ++site) {
      for (int period = 0; ledger_.open[site] != 0 && period < network_.periods(); ++period)
        check_site(site, period);
    }
    check_site_rules();
    check_lanes();
    check_sourcing();
    check_quotas();
    result_.parts = {{"opening", opening_},
                     {"supply", supply_},
                     {"setup", setup_},
                     {"handling", handling_},
                     {"holding", holding_},
                     {"transport", transport_},
                     {"fixed_charges", charges_},
                     {"unmet", unmet_},
                     {"emissions", instance_.emission_price * ledger_.emissions}};
    for (const CostPart& part : result_.parts) result_.cost += part.cost;
    return std::move(result_);
  }

 private:
  template <class... Values>
  void violate(fmt::format_string<Values...> format, Values&&... values) {
    result_.violations.push_back(fmt::format(format, std::forward<Values>(values)...));
  }
  /// For a fault after which the cost means nothing.
  template <class... Values>
  void spoil(fmt::format_string<Values...> format, Values&&... values) {
    result_.is_complete = false;
    violate(format, std::forward<Values>(values)...);
  }
  std::string of(int product, int period) const {
    return instance_.of_product_in_period(product, period);
  }

  void check_records() {
    for (const Flow& flow : plan_.flows) {
      if (!Ledger::is_possible(network_, flow))
        spoil("a flow of {:.10g} is not positive, or has no lane", flow.quantity);
    }
    for (const Batch& batch : plan_.made) {
      if (!Ledger::is_possible(network_, batch))
        spoil("a batch of {:.10g} is not positive, or has no supply", batch.quantity);
    }
    for (const auto& [lane, product, period, quantity] : ledger_.unwanted) {
      violate("{} gets {:.10g}{}, and has no such demand",
              instance_.title(network_.lanes()[lane].to), quantity,
              of(product, period + network_.lanes().rule(lane).lead_time));
    }
  }

  void check_needs() {
    for (int index = 0; index < std::ssize(network_.needs()); ++index) {
      const Need& need = network_.needs()[index];
      const double unmet = ledger_.unmet(network_, index);
      const bool is_short = unmet > 0 && need.unmet_cost == kInfinity;
      if (unmet > 0 && !is_short) unmet_ += unmet * need.unmet_cost;
      if (!is_short && !exceeds(ledger_.delivered[index], need.quantity)) continue;
      result_.is_complete &= !is_short;
      violate("{} gets {:.10g}{}, and its demand is {:.10g}",
              instance_.title(network_.sites() + need.customer), ledger_.delivered[index],
              of(need.product, need.period), need.quantity);
    }
  }

  void check_limit(int site, const char* verb, double amount, const char* name, double limit,
                   int product, int period) {
    if (exceeds(amount, limit))
      violate("{} {} {:.10g}{}, above its {} of {:.10g}", instance_.title(site), verb, amount,
              of(product, period), name, limit);
  }

  void check_site(int site, int period) {
    const Site& own = instance_.sites[site];
    double usage = 0;
    double stored = 0;
    for (int product = 0; product < network_.products(); ++product) {
      const std::size_t cell = network_.cell(site, product, period);
      if (const double made = ledger_.made[cell]; made > 0) {
        const Supply& supply = *network_.supply(site, product, period);
        supply_ += made * supply.unit_cost;
        setup_ += supply.setup_cost;
        usage += made * network_.usage(supply, product) + supply.setup_usage;
        check_limit(site, "makes", made, "supply's capacity", supply.capacity, product, period);
      }
      handling_ += ledger_.sent[cell] * network_.handling_cost(site, product);
      check_limit(site, "sends", ledger_.sent[cell], "handling capacity",
                  network_.handling(site, product).capacity, product, period);
      check_stock(site, product, period);
      stored += ledger_.stock[cell] * network_.weight(product);
    }
    opening_ += own.fixed_cost;
    const double load = ledger_.load(network_, site, period);
    check_limit(site, "sends", load, "capacity", own.capacity, kAny, period);
    check_limit(site, "uses", usage, "make_capacity", own.make_capacity, kAny, period);
    check_limit(site, "stores", stored, "storage", own.storage, kAny, period);
    if (const double least = instance_.rules.of(site).min_load; exceeds(least, load))
      violate("{} sends {:.10g}{}, below its min_load of {:.10g}", instance_.title(site), load,
              of(kAny, period), least);
  }

  void check_stock(int site, int product, int period) {
    const std::size_t cell = network_.cell(site, product, period);
    const double stock = ledger_.stock[cell];
    const double price = network_.holding_cost(site, product);
    if (ledger_.missing[cell] > 0)
      spoil("{} sends or uses {:.10g} more{} than it has", instance_.title(site),
            ledger_.missing[cell], of(product, period));
    if (stock > 0 && price == kInfinity)
      violate("{} is left with {:.10g}{}, and keeps no stock, since it has no holding_cost",
              instance_.title(site), stock, of(product, period));
    if (stock > 0 && price < kInfinity) holding_ += stock * price;
    if (const double least = network_.handling(site, product).min_stock; exceeds(least, stock))
      violate("{} keeps {:.10g}{}, below its min_stock of {:.10g}", instance_.title(site), stock,
              of(product, period), least);
  }

  void check_site_rules() {
    // Least loads hold in each period, and have been checked.
    const std::vector<double> ample(network_.sites(), kInfinity);
    for (std::string& fault : network_.tier().violations(
             ledger_.open, ample, [&](int site) { return instance_.title(site); }))
      result_.violations.push_back(std::move(fault));
    for (const SiteCount& count : network_.counts()) {
      const auto open =
          std::ranges::count_if(count.sites, [&](int site) { return ledger_.open[site] != 0; });
      if (open < count.min_open)
        violate("{} of {} are open, and min_open is {}", open, count.title, count.min_open);
      if (open > count.max_open)
        violate("{} of {} are open, and max_open is {}", open, count.title, count.max_open);
    }
  }

  void check_lanes() {
    const Lanes& lanes = network_.lanes();
    for (const auto& [key, weight] : ledger_.lane_loads) {
      const auto [lane, period] = key;
      const LaneRule& rule = lanes.rule(lane);
      transport_ +=
          weight * lanes.unit_cost(lane) + trucks_for(rule, weight) * lanes.cost_per_load(lane);
      charges_ += rule.fixed_cost;
      if (exceeds(weight, rule.capacity))
        violate("{} carries {:.10g}{}, above its capacity of {:.10g}", lanes.title(lane), weight,
                of(kAny, period), rule.capacity);
      if (exceeds(rule.min_flow, weight))
        violate("{} carries {:.10g}{}, below its min_flow of {:.10g}", lanes.title(lane), weight,
                of(kAny, period), rule.min_flow);
    }
  }

  void check_sourcing() {
    std::map<std::pair<int, int>, std::set<int>> sources;  // by customer and product
    for (const Flow& flow : plan_.flows) {
      if (!Ledger::is_possible(network_, flow)) continue;
      const Lane& lane = network_.lanes()[flow.lane];
      const Sourcing sourcing = instance_.is_customer(lane.to)
                                    ? instance_.customers[lane.to - network_.sites()].sourcing
                                    : Sourcing::kSplit;
      if (sourcing != Sourcing::kSplit)
        sources[{lane.to, sourcing == Sourcing::kSingle ? kAny : flow.product}].insert(lane.from);
    }
    for (const auto& [key, sites] : sources) {
      if (sites.size() > 1)
        violate("{} gets goods{} from {} sites, and its sourcing allows one",
                instance_.title(key.first), of(key.second, kAny), sites.size());
    }
  }

  void check_quotas() {
    const std::vector<Quota>& quotas = network_.quotas().all();
    std::vector<double> sums(quotas.size());
    std::vector<double> sizes(quotas.size());
    for (const Flow& flow : plan_.flows) {
      if (quotas.empty() || !Ledger::is_possible(network_, flow)) continue;
      network_.quotas().for_each(
          flow.lane, flow.product, flow.period, [&](int quota, double amount) {
            const double term = amount * flow.quantity * network_.weight(flow.product);
            sums[quota] += term;
            sizes[quota] += std::abs(term);
          });
    }
    if (const int cap = network_.quotas().of_emissions(); cap >= 0)
      sums[cap] = sizes[cap] = ledger_.emissions;
    for (std::size_t quota = 0; quota < quotas.size(); ++quota) {
      if (const double excess = sums[quota] - quotas[quota].most; excess > kRounding * sizes[quota])
        violate("{} is missed by {:.10g}", quotas[quota].title, excess);
    }
  }

  const Network& network_;
  const Instance& instance_;
  const Plan& plan_;
  Ledger ledger_;
  Evaluation result_{.is_complete = true};
  double opening_ = 0;
  double supply_ = 0;
  double setup_ = 0;
  double handling_ = 0;
  double holding_ = 0;
  double transport_ = 0;
  double charges_ = 0;
  double unmet_ = 0;
};

}  // namespace

Evaluation audit(const Network& network, const Plan& plan) { return Audit(network, plan).run(); }

Solution to_solution(const Network& network, Plan plan) {
  const OpenFlags open = Ledger(network, plan).open;
  plan.open.clear();
  for (int site = 0; site < network.sites(); ++site) {
    if (open[site] != 0) plan.open.push_back(site);
  }
  // In its canonical order, so that the sums are those of anyone who checks it.
  std::vector<std::int32_t> choices = encode(std::move(plan));
  const Evaluation evaluation = audit(network, decode(choices));
  return {evaluation.violations.empty() ? evaluation.cost : kInfinity, std::move(choices)};
}

}  // namespace atta::network
