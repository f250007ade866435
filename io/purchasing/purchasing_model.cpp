#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "colonies/purchasing/model/formulation.hpp"
#include "colonies/purchasing/model/front.hpp"
#include "colonies/purchasing/problem.hpp"
#include "io/purchasing/purchasing_io.hpp"
#include "io/tables/name_index.hpp"
#include "io/tables/solution_tables.hpp"

namespace atta::io {
namespace {

using purchasing::Front;
using purchasing::kUnbought;
using purchasing::to_money;

struct ItemLine {
  std::string order;
  std::string product;
  std::string text;  ///< the supplier, or why there is none
  double cost = 0;
  double quantity = 0;
  double price = kMissing;  ///< as it was offered
  int point = 0;
  double bought = 0;
};

class PurchasingModel final : public Model {
 public:
  explicit PurchasingModel(purchasing::Instance instance)
      : problem_(std::move(instance), AlreadyChecked()) {
    offers_.resize(market().instance().products.size());
    for (const purchasing::Offer& offer : market().instance().offers)
      offers_[offer.product].push_back(&offer);
  }

  const Problem& problem() const override { return problem_; }
  std::string description() const override {
    return fmt::format("{} items in {} orders, {} suppliers", market().items(), market().orders(),
                       market().suppliers());
  }
  Attributes parameters() const override {
    Attributes values;
    if (recommends_most()) values.emplace_back("recommend", "most");
    if (instance().round_up) values.emplace_back("round_up", "true");
    return values;
  }
  std::vector<DataTable> instance_tables() const override { return purchasing_tables(instance()); }

  std::unique_ptr<Variations> variations() const override {
    return purchasing_variations(market());
  }

  std::vector<DataTable> solution_tables(const Solution& solution) const override {
    const auto table_of = [](const char* name, const std::vector<ItemLine>& lines,
                             const char* text) {
      return std::move(DataTable{name}
                           .add("order", lines, &ItemLine::order)
                           .add("product", lines, &ItemLine::product)
                           .add(text, lines, &ItemLine::text));
    };
    const auto bought = lines(solution, true);
    const auto unmet = lines(solution, false);
    std::vector<DataTable> tables{
        table_of("purchases", bought, "supplier")
            .add("cost", bought, &ItemLine::cost)
            .add("quantity", bought, &ItemLine::quantity)
            .add("price", bought, &ItemLine::price),
        table_of("unmet", unmet, "reason").add("quantity", unmet, &ItemLine::quantity)};
    if (may_buy_more()) tables[0].add("bought", bought, &ItemLine::bought);
    if (!has_front(solution)) return tables;
    const Front front = Front::from_solution(market(), solution);
    const auto& points = front.points();
    std::vector<ItemLine> changes;
    for (const Front::Point& point : points) {
      for (const auto [item, supplier] : point.changes)
        changes.emplace_back(line(item, supplier)).point = static_cast<int>(&point - points.data());
    }
    tables.emplace_back(DataTable{"front"})
        .add("point", points, [&](const Front::Point& point) { return &point - points.data(); })
        .add("satisfied", points, [](const Front::Point& point) { return point.outcome.satisfied; })
        .add("spend", points,
             [](const Front::Point& point) { return to_money(point.outcome.spend); })
        .add("utility", points,
             [&](const Front::Point& point) { return market().utility(point.outcome); });
    tables.push_back(
        table_of("front_changes", changes, "supplier").add("point", changes, &ItemLine::point));
    return tables;
  }

  Json solution_json(const Solution& solution) const override {
    Json json{
        {"satisfied", satisfied(solution)}, {"purchases", Json::array()}, {"unmet", Json::array()}};
    for (const bool bought : {true, false}) {
      for (const ItemLine& own : lines(solution, bought)) {
        json[bought ? "purchases" : "unmet"].push_back(
            {{"order", own.order},
             {"product", own.product},
             {bought ? "supplier" : "reason", own.text}});
      }
    }
    if (!has_front(solution)) return json;
    const Front front = Front::from_solution(market(), solution);
    json["hypervolume"] = front.hypervolume(market());
    for (const Front::Point& point : front.points()) {
      json["front"].push_back({{"satisfied", point.outcome.satisfied},
                               {"spend", json_number(to_money(point.outcome.spend))}});
    }
    return json;
  }

  Attributes solution_digest(const Solution& solution) const override {
    const Front front = Front::from_solution(market(), solution);
    Attributes digest{
        {"satisfied", fmt::format("{:.2f}%, with {} of {} items", 100 * satisfied(solution),
                                  lines(solution, true).size(),
                                  lines(solution, true).size() + lines(solution, false).size())},
        {"front",
         fmt::format("{} points (--json, --out and --tables give them)", front.points().size())}};
    if (const auto& most = front.points().back().outcome;
        most.satisfied > satisfied(solution) && !recommends_most()) {
      digest.emplace_back("most",
                          fmt::format(R"({:.2f}% for {:.2f}, which recommend = "most" gives)",
                                      100 * most.satisfied, to_money(most.spend)));
    }
    std::map<std::string, int> reasons;
    for (const ItemLine& unmet : lines(solution, false)) ++reasons[unmet.text];
    for (const auto& [reason, count] : reasons)
      digest.emplace_back("unmet", fmt::format("{}: {}", count, reason));
    return digest;
  }

  Solution solution_from_json(const Json& json,
                              std::vector<std::string>& violations) const override {
    std::map<std::pair<std::string, std::string>, int> items;
    for (int item = 0; item < market().items(); ++item) {
      const ItemLine own = line(item, kUnbought);
      items[{composed(own.order), composed(own.product)}] = item;
    }
    std::vector<std::string> names;
    for (const auto& supplier : instance().suppliers) names.push_back(supplier.name);
    const NameIndex suppliers(std::move(names), "the suppliers");
    Solution solution{kInfinity, purchasing::Plan(market().items(), kUnbought)};
    for (const Json& purchase : records_in(json, "purchases", {"order", "product", "supplier"})) {
      const std::string order = name_in(purchase["order"]);
      const std::string product = name_in(purchase["product"]);
      const auto item = items.find({composed(order), composed(product)});
      if (item == items.end()) {
        violations.push_back(fmt::format("{} does not ask for {}", quote(order), quote(product)));
      } else if (std::exchange(solution.choices[item->second],
                               suppliers.find(name_in(purchase["supplier"]), violations)
                                   .value_or(kUnbought)) != kUnbought) {
        violations.push_back(fmt::format("{} buys {} twice", quote(order), quote(product)));
      }
    }
    return solution;
  }

  Json solution_in_tables(SolutionTables& tables,
                          std::vector<std::string>& /*violations*/) const override {
    const std::vector<ColumnSpec> offer = purchasing_schema().table("offers").columns;
    const Table table = tables.main({{"purchases",
                                      "",
                                      {{"order", ColumnSpec::kText},
                                       offer[0],
                                       offer[1],
                                       output_column("cost"),
                                       output_column("quantity"),
                                       output_column("price"),
                                       output_column("bought")}}});
    Json list = Json::array();
    for (int row = 0; row < table.rows(); ++row) {
      if (table.cell(row, "supplier").empty()) continue;
      list.push_back({{"order", name_at(table, row, "order")},
                      {"product", name_at(table, row, "product")},
                      {"supplier", name_at(table, row, "supplier")}});
    }
    return {{"purchases", list}};
  }

  lp::LinearModel linear_model(const ExportOptions& options) const override {
    return purchasing::formulate(market(), options.spend);
  }

 private:
  const purchasing::Market& market() const { return problem_.market(); }
  const purchasing::Instance& instance() const { return market().instance(); }
  bool recommends_most() const { return instance().recommend == purchasing::Recommendation::kMost; }

  bool has_front(const Solution& solution) const {
    return std::ssize(solution.choices) > market().items();
  }

  double satisfied(const Solution& solution) const {
    std::int64_t priority = 0;
    for (int item = 0; item < market().items(); ++item)
      priority += solution.choices[item] == kUnbought ? 0 : market().priority(item);
    return market().share(priority);
  }

  ItemLine line(int item, int supplier) const {
    const purchasing::Item& own = instance().items[item];
    ItemLine result{.order = instance().orders[own.order].name,
                    .product = instance().products[own.product],
                    .quantity = own.quantity};
    if (supplier == kUnbought) return result;
    result.text = instance().suppliers[supplier].name;
    result.cost = to_money(market().cost(item, supplier));
    return result;
  }

  /// Its cost is not rounded. For a supplier without a fitting offer it is the quantity that was
  /// asked.
  purchasing::Purchase purchase(int item, int supplier) const {
    const purchasing::Item& own = instance().items[item];
    purchasing::Purchase best{nullptr, own.quantity, kInfinity};
    for (const purchasing::Offer* offer : offers_[own.product]) {
      if (offer->supplier != supplier) continue;
      const auto other = purchasing::Purchase::of(*offer, own.quantity, instance().round_up);
      if (other && other->cost < best.cost) best = *other;
    }
    return best;
  }

  bool may_buy_more() const {
    return instance().round_up || std::ranges::any_of(instance().offers, [](const auto& offer) {
             return offer.pack_size > 0;
           });
  }

  std::string why_unmet(int item) const {
    const auto quotes = market().quotes(item);
    if (quotes.empty())
      return !offers_[instance().items[item].product].empty() ? "no offer is for its quantity"
                                                              : "nobody offers it";
    const auto affordable = [&](const auto& quote) {
      return quote.cost + market().fee(quote.supplier) <=
             market().funds(instance().items[item].order);
    };
    return std::any_of(quotes.begin(), quotes.end(), affordable)
               ? "other items are the better buy"
               : "it costs more than the order's funds";
  }

  std::vector<ItemLine> lines(const Solution& solution, bool bought) const {
    std::vector<ItemLine> result;
    for (int item = 0; item < market().items(); ++item) {
      if ((solution.choices[item] != kUnbought) != bought || (!bought && !market().is_wanted(item)))
        continue;
      result.push_back(line(item, solution.choices[item]));
      if (bought) {
        const purchasing::Purchase own = purchase(item, solution.choices[item]);
        result.back().price = own.offer != nullptr ? own.offer->price : kInfinity;
        result.back().bought = own.quantity;
      } else {
        result.back().text = why_unmet(item);
      }
    }
    return result;
  }

  purchasing::PurchasingProblem problem_;
  std::vector<std::vector<const purchasing::Offer*>> offers_;  ///< by product
};

}  // namespace

std::unique_ptr<Model> make_purchasing_model(purchasing::Instance instance) {
  return std::make_unique<PurchasingModel>(std::move(instance));
}

}  // namespace atta::io
