#include "io/sites/site_results.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <span>

#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace atta::io {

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
    if (instance.service) {
      own.policy = own.site.policy(own.load);
      own.real = sites::real_policy(own.site.stocking, own.load, own.policy.order_size);
    }
    own.site.capacity = instance.sites[index].capacity;
    own.site.stocking.review_period = instance.sites[index].stocking.review_period;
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
        .add("peak_stock", open, &OpenSite::peak_stock)
        .add("mean_order", open, [](const OpenSite& own) { return own.real.mean_order; });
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
                        {"real_cost", own.real_cost()},
                        {"mean_order", own.real.mean_order}});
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
      line += fmt::format(", s {:.1f}, S {:.1f}, mean order {:.1f}, safety stock {:.1f}",
                          own.reorder_point(), own.order_up_to(), own.real.mean_order,
                          own.real.safety_stock);
    } else if (own.site.capacity < kInfinity) {
      line += fmt::format(" of {:.8g}", own.site.capacity);
    }
  }
  Attributes digest = listed_lines("open", lines);
  if (instance.service && instance.stock_model == sites::StockModel::kPaper)
    digest.insert(digest.begin(), {"real cost", fmt::format("{} a day under these policies",
                                                            rounded(real_cost(open), 6))});
  return digest;
}

double real_cost(const std::vector<OpenSite>& open) {
  double sum = 0;
  for (const OpenSite& own : open) sum += own.real_cost();
  return sum;
}

}  // namespace atta::io
