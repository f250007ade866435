#include "io/network/network_results.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "colonies/network/model/cost_to_serve.hpp"

namespace atta::io {

NetworkResults::NetworkResults(const network::Network& network, const Solution& solution)
    : network_(network),
      instance_(network.instance()),
      words_{instance_},
      plan_(network::decode(solution.choices)),
      ledger_(network, plan_) {
  for (int site = 0; site < network.sites(); ++site) {
    if (ledger_.open[site] != 0) open_.push_back(site);
    for (int product = 0; ledger_.open[site] != 0 && product < network.products(); ++product) {
      for (int period = 0; period < network.periods(); ++period) {
        if (const double level = ledger_.stock[network.cell(site, product, period)]; level > 0)
          stock_.push_back({site, product, period, level});
      }
    }
  }
  for (int index = 0; index < std::ssize(network.needs()); ++index) {
    const network::Need& need = network.needs()[index];
    if (const double unmet = ledger_.unmet(network, index); unmet > 0)
      shortages_.push_back(
          {need.customer, need.product, need.period, unmet, or_missing(unmet * need.unmet_cost)});
  }
}

template <class Record>
void NetworkResults::add_product_and_period(DataTable& table,
                                            const std::vector<Record>& records) const {
  table.add("product", records, [&](const Record& own) { return words_.product(own.product); })
      .add("period", records, [&](const Record& own) { return words_.period(own.period); })
      .add("quantity", records, &Record::quantity);
}

DataTable NetworkResults::flows() const {
  const network::Lanes& lanes = network_.lanes();
  const std::vector<network::Flow>& all = plan_.flows;
  const auto weight = [&](const network::Flow& own) {
    return own.quantity * network_.weight(own.product);
  };
  DataTable table{"flows"};
  table
      .add("from", all,
           [&](const network::Flow& own) { return words_.place(lanes[own.lane].from); })
      .add("to", all, [&](const network::Flow& own) { return words_.place(lanes[own.lane].to); })
      .add("to_kind", all,
           [&](const network::Flow& own) { return words_.role(lanes[own.lane].to); })
      .add("mode", all,
           [&](const network::Flow& own) { return words_.mode(lanes.rule(own.lane).mode); });
  add_product_and_period(table, all);
  return table.add("weight", all, weight)
      .add("distance", all, [&](const network::Flow& own) { return lanes[own.lane].distance; })
      .add("cost", flow_costs(network_, plan_, ledger_), std::identity())
      .add("emissions", all,
           [&](const network::Flow& own) { return weight(own) * lanes.emissions(own.lane); });
}

DataTable NetworkResults::batches(const char* name,
                                  const std::vector<network::Batch>& records) const {
  DataTable table{name};
  table.add("site", records, [&](const network::Batch& own) { return words_.place(own.site); });
  add_product_and_period(table, records);
  return table.add("weight", records, [&](const network::Batch& own) {
    return own.quantity * network_.weight(own.product);
  });
}

DataTable NetworkResults::unmet() const {
  DataTable table{"unmet"};
  table.add("customer", shortages_,
            [&](const Shortage& own) { return instance_.customers[own.customer].name; });
  add_product_and_period(table, shortages_);
  return table.add("cost", shortages_, &Shortage::cost);
}

double NetworkResults::peak_load(int site) const {
  double peak = 0;
  for (int period = 0; period < network_.periods(); ++period)
    peak = std::max(peak, ledger_.load(network_, site, period));
  return peak;
}

DataTable NetworkResults::open_sites() const {
  return DataTable{"open_sites"}
      .add("name", open_, [&](int site) { return words_.place(site); })
      .add("kind", open_, [&](int site) { return words_.kind(instance_.sites[site].kind); })
      .add("load", open_, [&](int site) { return peak_load(site); })
      .add("capacity", open_, [&](int site) { return or_missing(instance_.sites[site].capacity); })
      .add("fixed_cost", open_, [&](int site) { return network_.tier().sites[site].fixed_cost; });
}

DataTable NetworkResults::loads() const {
  struct Load {
    int site;
    int period;
    double usage = 0;
    double stock = 0;
  };
  std::vector<Load> rows;
  for (const int site : open_) {
    for (int period = 0; period < network_.periods(); ++period) {
      Load& own = rows.emplace_back(Load{site, period});
      for (int product = 0; product < network_.products(); ++product) {
        const std::size_t cell = network_.cell(site, product, period);
        const network::Supply* supply = network_.supply(site, product, period);
        if (ledger_.made[cell] > 0)
          own.usage += ledger_.made[cell] * network_.usage(*supply, product) + supply->setup_usage;
        own.stock += ledger_.stock[cell] * network_.weight(product);
      }
    }
  }
  const auto limit = [&](double network::Site::*field) {
    return [&, field](const Load& own) { return or_missing(instance_.sites[own.site].*field); };
  };
  return DataTable{"loads"}
      .add("site", rows, [&](const Load& own) { return words_.place(own.site); })
      .add("period", rows, [&](const Load& own) { return words_.period(own.period); })
      .add("load", rows,
           [&](const Load& own) { return ledger_.load(network_, own.site, own.period); })
      .add("capacity", rows, limit(&network::Site::capacity))
      .add("usage", rows, &Load::usage)
      .add("make_capacity", rows, limit(&network::Site::make_capacity))
      .add("stock", rows, &Load::stock)
      .add("storage", rows, limit(&network::Site::storage));
}

DataTable NetworkResults::cost_to_serve() const {
  const std::vector<double> landed = landed_costs(network_, plan_, ledger_);
  std::map<std::array<int, 3>, std::pair<double, double>> sums;
  for (std::size_t index = 0; index < landed.size(); ++index) {
    const network::Flow& flow = plan_.flows[index];
    const network::Lane& lane = network_.lanes()[flow.lane];
    if (!instance_.is_customer(lane.to)) continue;
    auto& [quantity, cost] = sums[{lane.to, lane.from, flow.product}];
    quantity += flow.quantity;
    cost += landed[index];
  }
  return DataTable{"cost_to_serve"}
      .add("customer", sums, [&](const auto& own) { return words_.place(own.first[0]); })
      .add("site", sums, [&](const auto& own) { return words_.place(own.first[1]); })
      .add("product", sums, [&](const auto& own) { return words_.product(own.first[2]); })
      .add("quantity", sums, [](const auto& own) { return own.second.first; })
      .add("cost", sums, [](const auto& own) { return own.second.second; });
}

DataTable NetworkResults::service() const {
  const auto reached = [&](const network::Service& rule) {
    double demanded = 0;
    double near = 0;
    for (const network::Need& need : network_.needs())
      demanded += network::matches(rule.product, need.product)
                      ? need.quantity * network_.weight(need.product)
                      : 0;
    for (const network::Flow& flow : plan_.flows) {
      const network::Lane& lane = network_.lanes()[flow.lane];
      if (network::matches(rule.product, flow.product) && instance_.is_customer(lane.to) &&
          lane.distance <= with_tolerance(rule.distance))
        near += flow.quantity * network_.weight(flow.product);
    }
    return demanded > 0 ? near / demanded : 1;
  };
  const std::vector<network::Service>& rules = instance_.services;
  return DataTable{"service"}
      .add("distance", rules, &network::Service::distance)
      .add("product", rules,
           [&](const network::Service& own) { return words_.product(own.product); })
      .add("share", rules, &network::Service::share)
      .add("reached", rules, reached);
}

std::vector<DataTable> NetworkResults::tables() const {
  const auto supply_of = [&](const network::Batch& own) -> const network::Supply& {
    return *network_.supply(own.site, own.product, own.period);
  };
  DataTable made = batches("made", plan_.made);
  made.add("cost", plan_.made,
           [&](const network::Batch& own) {
             return supply_of(own).setup_cost + own.quantity * supply_of(own).unit_cost;
           })
      .add("emissions", plan_.made,
           [&](const network::Batch& own) { return own.quantity * supply_of(own).emissions; });
  DataTable stock = batches("stock", stock_);
  stock.add("cost", stock_, [&](const network::Batch& own) {
    return or_missing(own.quantity * network_.holding_cost(own.site, own.product));
  });
  return {flows(), open_sites(), std::move(made), std::move(stock),
          unmet(), loads(),      cost_to_serve(), service()};
}

Json NetworkResults::json() const {
  const auto record = [&](Json json, const auto& own) {
    json["product"] = words_.product(own.product);
    json["period"] = words_.period(own.period);
    json["quantity"] = json_number(own.quantity);
    return json;
  };
  Json json;
  for (const char* key : {"open", "flows", "made", "stock", "unmet"}) json[key] = Json::array();
  std::set<std::string> site_names;
  for (const network::Site& site : instance_.sites) site_names.insert(site.name);
  for (const int site : open_) json["open"].push_back(words_.place(site));
  for (const network::Flow& flow : plan_.flows) {
    const network::Lane& lane = network_.lanes()[flow.lane];
    Json ends{{"from", words_.place(lane.from)},
              {"to", words_.place(lane.to)},
              {"mode", words_.mode(network_.lanes().rule(flow.lane).mode)}};
    if (instance_.is_customer(lane.to) && site_names.contains(words_.place(lane.to)))
      ends["to_kind"] = kAllCustomers;
    json["flows"].push_back(record(std::move(ends), flow));
  }
  for (const network::Batch& own : plan_.made)
    json["made"].push_back(record({{"site", words_.place(own.site)}}, own));
  for (const network::Batch& own : stock_)
    json["stock"].push_back(record({{"site", words_.place(own.site)}}, own));
  for (const Shortage& own : shortages_)
    json["unmet"].push_back(record({{"customer", instance_.customers[own.customer].name}}, own));
  json["emissions"] = json_number(ledger_.emissions);
  return json;
}

Attributes NetworkResults::digest() const {
  std::vector<std::string> lines;
  for (const int site : open_) {
    const network::Site& own = instance_.sites[site];
    lines.push_back(fmt::format(
        "{}{}: {}load {:.8g}{}", own.kind == network::kAny ? "" : words_.kind(own.kind) + ' ',
        own.name, network_.periods() > 1 ? "peak " : "", peak_load(site),
        own.capacity < kInfinity ? fmt::format(" of {:.8g}", own.capacity) : ""));
  }
  Attributes digest = listed_lines("open", lines);
  std::map<int, double> unmet;
  for (const Shortage& own : shortages_) unmet[own.product] += own.quantity;
  lines.clear();
  for (const auto& [product, quantity] : unmet)
    lines.push_back(
        fmt::format("{:.10g}{}", quantity, instance_.of_product_in_period(product, network::kAny)));
  std::ranges::move(listed_lines("unmet", lines), std::back_inserter(digest));
  const DataTable rules = service();
  for (std::size_t index = 0; index < rules.rows(); ++index) {
    const network::Service& rule = instance_.services[index];
    digest.emplace_back(index == 0 ? "service" : "",
                        fmt::format("{:.1f}%{} within {:g}; {:g}% is asked",
                                    100 * rules.values<double>("reached")[index],
                                    instance_.of_product_in_period(rule.product, network::kAny),
                                    rule.distance, 100 * rule.share));
  }
  digest.emplace_back("emissions", fmt::format("{:.10g}", ledger_.emissions));
  return digest;
}

}  // namespace atta::io
