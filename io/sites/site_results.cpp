#include "io/sites/site_results.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <span>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

namespace {

bool is_misstated(double stated, double real) {
  return std::abs(stated - real) > 0.05 * real + 1e-9;
}

}  // namespace

double OpenSite::reorder_point() const {
  const sites::Stocking& stocking = site.stocking;
  return load.demand * (stocking.lead_time + stocking.review_period) +
         stocking.service_factor * std::sqrt(load.variance);
}

double OpenSite::peak_stock() const {
  return load.demand * site.stocking.review_period +
         site.stocking.peak_factor * std::sqrt(load.variance) + policy.order_size;
}

void add_distances(DataTable& table, const sites::Instance& instance,
                   const std::vector<std::pair<int, int>>& pairs) {
  const int sites = static_cast<int>(instance.sites.size());
  std::vector<double> distances(pairs.size(), kMissing);
  std::vector<std::vector<std::size_t>> rows_of(instance.customers.size());
  for (std::size_t row = 0; row < pairs.size(); ++row) {
    const auto [site, customer] = pairs[row];
    rows_of[customer].push_back(row);
    if (instance.geometry && site < sites)
      distances[row] = instance.geometry->distance(site, sites + customer);
  }
  bool is_known = instance.geometry.has_value();
  for (const sites::Lane& lane :
       instance.listed ? std::span(*instance.listed) : std::span<const sites::Lane>()) {
    if (!lane.distance) continue;
    is_known = true;
    for (const std::size_t row : rows_of[lane.customer]) {
      if (pairs[row].first == lane.site) distances[row] = *lane.distance;
    }
  }
  if (is_known) table.columns.push_back({"distance", std::move(distances)});
}

std::vector<OpenSite> only_open(const sites::SiteProblem& problem, std::vector<OpenSite> all,
                                const OpenFlags& open) {
  const sites::Instance& instance = problem.instance();
  std::vector<OpenSite> result;
  for (int index = 0; index < std::ssize(open); ++index) {
    if (open[index] == 0) continue;
    OpenSite& own = result.emplace_back(std::move(all[index]));
    own.name = instance.site_names[index];
    own.site = static_cast<const sites::Site&>(problem.network().sites[index]);
    own.handling_cost = instance.rules.of(index).unit_cost * own.load.demand;
    own.policy = own.site.policy(own.load);
    if (instance.service)
      own.real = sites::real_policy(own.site.stocking, own.load, own.policy.order_size);
    own.site.capacity = instance.sites[index].capacity;
  }
  return result;
}

DataTable open_site_table(const sites::Instance& instance, const std::vector<OpenSite>& open) {
  DataTable table{"open_sites"};
  table.add("name", open, &OpenSite::name)
      .add("customers", open, &OpenSite::customers)
      .add("load", open, [](const OpenSite& own) { return own.load.demand; })
      .add("capacity", open, [](const OpenSite& own) { return or_missing(own.site.capacity); })
      .add("fixed_cost", open, [](const OpenSite& own) { return own.site.fixed_cost; })
      .add("transport_cost", open, &OpenSite::transport_cost);
  if (instance.service) {
    table.add("inventory_cost", open, [](const OpenSite& own) { return own.policy.cycle_cost; })
        .add("safety_stock_cost", open, [](const OpenSite& own) { return own.policy.safety_cost; })
        .add("reorder_point", open, &OpenSite::reorder_point)
        .add("order_up_to", open, &OpenSite::order_up_to)
        .add("order_size", open, [](const OpenSite& own) { return own.policy.order_size; })
        .add("safety_stock", open, [](const OpenSite& own) { return own.policy.safety_stock; });
  }
  if (instance.rules.has_handling_costs())
    table.add("handling_cost", open, &OpenSite::handling_cost);
  if (instance.service) {
    table.add("real_stock_cost", open, [](const OpenSite& own) { return own.real.cost; })
        .add("real_safety_stock", open, [](const OpenSite& own) { return own.real.safety_stock; })
        .add("real_cost", open, &OpenSite::real_cost)
        .add("peak_stock", open, &OpenSite::peak_stock);
  }
  return table;
}

Json open_site_json(const sites::Instance& instance, const std::vector<OpenSite>& open) {
  Json list = Json::array();
  for (const OpenSite& own : open) {
    list.push_back({{"name", own.name}, {"load", own.load.demand}});
    if (!instance.service) continue;
    list.back().update({{"reorder_point", own.reorder_point()},
                        {"order_up_to", own.order_up_to()},
                        {"order_size", own.policy.order_size},
                        {"safety_stock", own.policy.safety_stock},
                        {"stock_cost", own.stock_cost()},
                        {"real_stock_cost", own.real.cost},
                        {"real_safety_stock", own.real.safety_stock},
                        {"real_cost", own.real_cost()}});
  }
  return list;
}

Attributes open_site_digest(const sites::Instance& instance, const std::vector<OpenSite>& open) {
  std::vector<std::string> lines;
  for (const OpenSite& own : open) {
    std::string& line =
        lines.emplace_back(fmt::format("{}: {} customer{}, load {:.8g}", own.name, own.customers,
                                       own.customers == 1 ? "" : "s", own.load.demand));
    if (instance.service) {
      line += fmt::format(", s {:.1f}, S {:.1f}, safety stock {:.1f} (really {:.1f})",
                          own.reorder_point(), own.order_up_to(), own.policy.safety_stock,
                          own.real.safety_stock);
    } else if (own.site.capacity < kInfinity) {
      line += fmt::format(" of {:.8g}", own.site.capacity);
    }
  }
  Attributes digest = listed_lines("open", lines);
  if (instance.service)
    digest.insert(digest.begin(), {"real cost", fmt::format("{} a day under these policies",
                                                            rounded(real_cost(open), 6))});
  return digest;
}

double real_cost(const std::vector<OpenSite>& open) {
  double sum = 0;
  for (const OpenSite& own : open) sum += own.real_cost();
  return sum;
}

Warnings stock_cost_warnings(const std::vector<OpenSite>& open) {
  const auto is_off = [](const OpenSite& own) {
    return is_misstated(own.stock_cost(), own.real.cost);
  };
  const auto count = std::ranges::count_if(open, is_off);
  if (count == 0) return {};
  const OpenSite& worst = *std::ranges::max_element(open, {}, [&](const OpenSite& own) {
    return is_off(own) ? std::abs(own.stock_cost() - own.real.cost) : 0;
  });
  return {
      fmt::format("the objective puts the stock at {} at {} a day, but its policy really costs "
                  "{}{}; the "
                  "whole plan really costs {}. The paper's undershoot formula is poor where Q "
                  "is small beside "
                  "the demand between reviews, so another plan may really be cheaper",
                  quote(worst.name), rounded(worst.stock_cost(), 5), rounded(worst.real.cost, 5),
                  count > 1 ? fmt::format(", and {} more are off by over 5%", count - 1) : "",
                  rounded(real_cost(open), 6))};
}

Warnings stock_cost_warnings(const DataTable& open_sites) {
  if (std::ranges::count(open_sites.columns, "real_stock_cost", &DataTable::Column::name) == 0)
    return {};
  const auto& real = open_sites.values<double>("real_stock_cost");
  const auto& cycle = open_sites.values<double>("inventory_cost");
  const auto& safety = open_sites.values<double>("safety_stock_cost");
  for (std::size_t row = 0; row < real.size(); ++row) {
    if (!is_misstated(cycle[row] + safety[row], real[row])) continue;
    return {
        "the objective misstates what some warehouses' stock really costs by over 5%; see "
        "real_stock_cost in the table open_sites"};
  }
  return {};
}

}  // namespace atta::io
