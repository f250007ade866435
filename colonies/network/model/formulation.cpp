#include <algorithm>
#include <optional>

#include "colonies/network/model/lane_rows.hpp"
#include "colonies/network/model/ledger.hpp"
#include "colonies/network/model/orders.hpp"

namespace atta::network {
namespace {

/// Lays out the nodes, and adds the arcs into each.
class Formulation {
 public:
  Formulation(const Network& network, const Simplification& simplification)
      : network_(network),
        is_listed_(simplification.is_listed),
        lanes_(network.lanes()),
        reach_(network),
        orders_(orders_of(network, simplification.has_divisible_bundles)),
        balances_(network.cells(), -1),
        dispatches_(balances_) {}

  Program run() {
    add_nodes();
    const std::vector<Row> nodes = builder_.program().rows;
    sites_.emplace(network_, reach_, builder_);
    lane_rows_.emplace(network_, *sites_, builder_);
    auto order = orders_.begin();
    for (const Row& node : nodes) {
      if (node.kind == Row::kBalance) fill(node.subject, node.product, node.period);
      if (node.kind == Row::kDispatched) add_dispatch(node.subject, node.product, node.period);
      if (node.kind == Row::kOrder) serve(*order++);
      builder_.end_head();
    }
    for (const Row& node : nodes) {
      if (node.kind == Row::kBalance && node.period + 1 == network_.periods())
        add_stock(node.subject, node.product, node.period);
    }
    for (const Order& own : orders_)
      builder_.program().first_need_rows.push_back(own.is_divisible ? add_need_rows(own) : -1);
    return builder_.finish();
  }

 private:
  double weight_of(std::span<const Need> needs) const {
    double weight = 0;
    for (const Need& need : needs) weight += need.quantity * network_.weight(need.product);
    return weight;
  }

  /// Returns the first.
  int add_need_rows(const Order& order) {
    const Program& program = builder_.program();
    const int first = static_cast<int>(program.rows.size());
    const double weight = weight_of(needs_of(order));
    for (const Need* need = needs_of(order).data();
         const double quantity : program.basket_of(program.order_of_need[order.first_need])) {
      const double own = quantity > 0 ? quantity * network_.weight((need++)->product) : 0;
      builder_.add_row({.kind = Row::kNeed, .limit = -own / weight});
    }
    return first;
  }

  int balance(int site, int product, int period) const {
    return balances_[network_.cell(site, product, period)];
  }

  std::span<const Need> needs_of(const Order& order) const {
    return std::span(network_.needs()).subspan(order.first_need, order.end_need - order.first_need);
  }

  /// For the bundles whose needs are many, and lie densely among a site's dispatches.
  void fill_baskets() {
    product_ranks_.assign(network_.products(), -1);
    for (const Need& need : network_.needs()) product_ranks_[need.product] = 0;
    for (int demanded = 0; int& rank : product_ranks_) rank = rank < 0 ? -1 : demanded++;
    const auto cell_of = [&](const Need& need) {
      return product_ranks_[need.product] * network_.periods() + need.period;
    };
    Program& program = builder_.program();
    for (const Order& order : orders_) {
      const auto needs = needs_of(order);
      const int cells = cell_of(needs.back()) - cell_of(needs.front()) + 1;
      if (fill_a_basket(std::ssize(needs), cells)) {
        program.baskets.resize(program.baskets.size() + cells);
        for (const Need& need : needs)
          program.baskets[program.basket_starts.back() + cell_of(need) - cell_of(needs.front())] =
              need.quantity;
      }
      program.basket_starts.push_back(program.baskets.size());
    }
  }

  void add_nodes() {
    Program& program = builder_.program();
    for (int period = 0; period < network_.periods(); ++period) {
      for (const int product : network_.product_order()) {
        for (const int site : reach_.site_order()) {
          if (reach_.has(site, product))
            balances_[network_.cell(site, product, period)] =
                builder_.add_row({Row::kBalance, site, product, period});
        }
        program.block_ends.push_back(static_cast<int>(program.rows.size()));
      }
    }
    std::vector<bool> delivers(network_.sites());
    for (int lane = 0; lane < lanes_.size(); ++lane) {
      if (lanes_[lane].to >= network_.sites()) delivers[lanes_[lane].from] = true;
    }
    fill_baskets();
    for (int site = 0; site < network_.sites(); ++site) {
      for (int product = 0; delivers[site] && product < network_.products(); ++product) {
        const bool is_wanted =
            product_ranks_[product] >= 0 && (reach_.has(site, product) || !program.baskets.empty());
        for (int period = 0; is_wanted && period < network_.periods(); ++period)
          dispatches_[network_.cell(site, product, period)] =
              builder_.add_row({Row::kDispatched, site, product, period});
      }
    }
    program.first_order = static_cast<int>(program.rows.size());
    for (const Order& order : orders_) {
      const Need& first = network_.needs()[order.first_need];
      const Need& last = network_.needs()[order.end_need - 1];
      const int row = builder_.add_row({Row::kOrder, order.first_need,
                                        first.product == last.product ? first.product : kAny,
                                        &first == &last ? first.period : kAny, -1});
      program.order_of_need.resize(order.end_need, row);
    }
    program.is_cyclic = reach_.is_cyclic();
  }

  Column arc(Column::Kind kind, int site, int product, int period, double upper) const {
    return {.kind = kind,
            .site = site,
            .product = product,
            .period = period,
            .upper = upper,
            .weight = network_.weight(product)};
  }

  /// All the ways in which a product comes to be at a site.
  void fill(int site, int product, int period) {
    if (const double initial = network_.handling(site, product).initial_stock;
        period == 0 && initial > 0) {
      builder_.add_entry(builder_.add_gated_row({Row::kInitialStock, site, product}, site, initial),
                         1);
      builder_.add_arc(arc(Column::kInitialStock, site, product, period, initial));
    }
    if (period > 0) add_stock(site, product, period - 1);
    if (const Supply* supply = network_.supply(site, product, period))
      add_making(*supply, product, period);
    for (const int lane : lanes_.into(site))
      add_transfer(lane, product, period - lanes_.rule(lane).lead_time);
  }

  void add_stock(int site, int product, int period) {
    const double most =
        std::min(reach_.most_stock(product, period),
                 network_.instance().sites[site].storage / network_.weight(product));
    if (network_.holding_cost(site, product) == kInfinity || most == 0) return;
    Column stock = arc(Column::kStock, site, product, period, most);
    builder_.add_entry(balance(site, product, period), 1);
    stock.cost = sites_->store(site, product, period);
    builder_.add_arc(stock);
  }

  void add_making(const Supply& supply, int product, int period) {
    const int site = supply.site;
    const double usage = network_.usage(supply, product);
    const double room = network_.instance().sites[site].make_capacity - supply.setup_usage;
    const double most = std::min(
        {reach_.most(product, period), supply.capacity, usage > 0 ? room / usage : kInfinity});
    const auto is_missing = [&](const Ingredient& own) { return !reach_.has(site, own.component); };
    if (most <= 0 || room < 0 || std::ranges::any_of(network_.recipe(site, product), is_missing))
      return;

    Column making = arc(Column::kMake, site, product, period, most);
    making.cost = supply.unit_cost;
    lane_rows_->emit(making, supply.emissions);
    for (const Ingredient& own : network_.recipe(site, product))
      builder_.add_entry(balance(site, own.component, period), own.quantity);
    const int capacity = sites_->make_capacity(site, period);
    builder_.add_entry(capacity, usage);
    if (supply.setup_cost > 0 || (supply.setup_usage > 0 && capacity >= 0)) {
      making.gate = builder_.add_gate({.kind = Column::kSetUp,
                                       .site = site,
                                       .product = product,
                                       .period = period,
                                       .cost = supply.setup_cost});
      if (capacity >= 0) builder_.add_to_gate(making.gate, capacity, supply.setup_usage);
      builder_.add_entry(
          builder_.add_gated_row({Row::kLink, site, product, period}, making.gate, most), 1);
    }
    // The relaxation knows of no upper bounds on arcs.
    if (supply.capacity == most)
      builder_.add_entry(builder_.add_gated_row({Row::kSupply, site, product, period}, site, most),
                         1);
    builder_.add_arc(making);
  }

  double most_sent(int site, int product, int period) const {
    return std::min({reach_.most(product, period), network_.handling(site, product).capacity,
                     sites_->most_load(site, period) / network_.weight(product)});
  }

  void add_transfer(int lane, int product, int period) {
    const int from = lanes_[lane].from;
    if (!reach_.has(from, product) || !lanes_.carries(lane, product, period)) return;
    const double most = std::min(most_sent(from, product, period),
                                 lane_rows_->most_load(lane, period) / network_.weight(product));
    if (most == 0) return;
    Column transfer = arc(Column::kTransfer, from, product, period, most);
    transfer.lane = lane;
    builder_.add_entry(balance(from, product, period), 1);
    transfer.cost = sites_->send(from, product, period, true);
    lane_rows_->carry(transfer, lane, product, period, 1);
    builder_.add_arc(transfer);
  }

  void add_dispatch(int site, int product, int period) {
    Column dispatch =
        arc(Column::kDispatch, site, product, period, most_sent(site, product, period));
    if (dispatch.upper == 0 || !reach_.has(site, product)) return;
    builder_.add_entry(balance(site, product, period), 1);
    dispatch.cost = sites_->send(site, product, period, false);
    builder_.add_arc(dispatch);
  }

  bool can_deliver(int lane, const Need& need) const {
    return reach_.has(lanes_[lane].from, need.product) && can_bring(network_, lane, need);
  }

  void deliver(Column& share, int lane, const Need& need) {
    const int period = need.period - lanes_.rule(lane).lead_time;
    if (share.basket_row < 0)
      builder_.add_entry(dispatches_[network_.cell(share.site, need.product, period)],
                         need.quantity);
    lane_rows_->carry(share, lane, need.product, period, need.quantity);
  }

  void serve(const Order& order) {
    const Need& need = network_.needs()[order.first_need];
    if (order.is_bundle) return add_bundles(order);
    if (order.source_group == order.first_need) {
      sources_.clear();
      one_source_ =
          builder_.add_row({.kind = Row::kSourcing, .subject = order.first_need, .limit = 1});
    }
    const double weight = need.quantity * network_.weight(need.product);
    int link = -1;
    int linked_site = -1;
    for (const int lane : lanes_.into(network_.sites() + need.customer)) {
      if ((!is_listed_.empty() && !is_listed_[lane]) || !can_deliver(lane, need)) continue;
      const int site = lanes_[lane].from;
      Column share{.kind = Column::kDelivery,
                   .site = site,
                   .product = need.product,
                   .period = need.period - lanes_.rule(lane).lead_time,
                   .lane = lane,
                   .weight = weight};
      deliver(share, lane, need);
      if (order.source_group >= 0 && std::exchange(linked_site, site) != site)
        link = builder_.add_gated_row({Row::kSourcing, order.first_need}, source_at(site), 1);
      builder_.add_entry(link, 1);
      builder_.add_arc(share);
    }
    if (need.unmet_cost < kInfinity)
      builder_.add_arc({.kind = Column::kUnmet,
                        .product = need.product,
                        .period = need.period,
                        .cost = need.quantity * need.unmet_cost,
                        .weight = weight});
  }

  int source_at(int site) {
    const auto [entry, is_new] = sources_.try_emplace(site);
    if (is_new) {
      entry->second = builder_.add_gate({.kind = Column::kSource, .site = site});
      builder_.add_to_gate(entry->second, one_source_, 1);
    }
    return entry->second;
  }

  void add_bundles(const Order& order) {
    const auto needs = needs_of(order);
    const bool has_basket =
        !builder_.program().basket_of(builder_.program().order_of_need[order.first_need]).empty();
    const auto into = lanes_.into(network_.sites() + needs[0].customer);
    const int product =
        needs.front().product == needs.back().product ? needs.front().product : kAny;
    const double weight = weight_of(needs);
    std::vector<int> products;
    for (const Need& need : needs) {
      if (products.empty() || products.back() != need.product) products.push_back(need.product);
    }
    const double peak = order.is_divisible ? 0 : peak_load(network_, needs);
    std::vector<int> ways;
    for (auto first = into.begin(), end = first; first != into.end(); first = end) {
      const int site = lanes_[*first].from;
      end = std::find_if(first, into.end(), [&](int lane) { return lanes_[lane].from != site; });
      // The relaxation would share an order among sites that it is too large for.
      if (end == first + 1 && network_.instance().sites[site].capacity < peak * (1 - kRounding))
        continue;
      if (has_basket && end == first + 1 && is_plain(network_, *first) &&
          (order.is_divisible ||
           std::ranges::all_of(products, [&](int own) { return reach_.has(site, own); }))) {
        Column bundle{
            .kind = Column::kBundle,
            .site = site,
            .product = product,
            .lane = *first,
            .basket_row = dispatches_[network_.cell(site, needs[0].product, needs[0].period)],
            .weight = weight};
        lane_rows_->carry(bundle, *first, needs[0].product, needs[0].period,
                          weight / network_.weight(needs[0].product));
        builder_.add_arc(bundle);
        continue;
      }
      ways.clear();
      for (const Need& need : needs) {
        const auto way =
            std::find_if(first, end, [&](int lane) { return can_deliver(lane, need); });
        if (way != end) ways.push_back(*way);
      }
      if (ways.size() < needs.size()) continue;
      Column bundle{.kind = Column::kBundle,
                    .site = site,
                    .product = product,
                    .lane = ways[0],
                    .weight = weight};
      const int lead = lanes_.rule(ways[0]).lead_time;
      const auto is_as_quick = [&](int lane) { return lanes_.rule(lane).lead_time == lead; };
      if (has_basket && std::ranges::all_of(ways, is_as_quick))
        bundle.basket_row =
            dispatches_[network_.cell(site, needs[0].product, needs[0].period - lead)];
      for (std::size_t index = 0; index < needs.size(); ++index)
        deliver(bundle, ways[index], needs[index]);
      builder_.add_arc(bundle);
    }
  }

  const Network& network_;
  const std::vector<bool>& is_listed_;
  const Lanes& lanes_;
  Reach reach_;
  std::vector<Order> orders_;
  std::vector<int> balances_;  ///< these two are rows, by cell
  std::vector<int> dispatches_;
  std::vector<int> product_ranks_;  ///< among those that are demanded; −1 for the others
  ProgramBuilder builder_;
  std::optional<SiteRows> sites_;
  std::optional<LaneRows> lane_rows_;
  std::map<int, int> sources_;  ///< gates by site, of the needs that now share a source
  int one_source_ = -1;
};

}  // namespace

Program formulate(const Network& network, const Simplification& simplification) {
  return Formulation(network, simplification).run();
}

}  // namespace atta::network
