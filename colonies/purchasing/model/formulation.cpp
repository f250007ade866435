#include "colonies/purchasing/model/formulation.hpp"

#include <fmt/format.h>

#include <cmath>

namespace atta::purchasing {
namespace {

class Formulation {
 public:
  Formulation(const Market& market, std::optional<double> most_spend)
      : market_(market), most_spend_(most_spend) {}

  lp::LinearModel build() && {
    const Instance& instance = market_.instance();
    model_.comment(
        "x_i_s buys item i from supplier s, and y_o_s pays its fee in order o. Money is in cents.");
    model_.comment(
        most_spend_ ? "The cost is minus the percentage satisfied."
        : wants_most()
            ? "The cost is the spend, less more than any spend for each step of priority."
            : "The cost is 100 (1 - z).");
    for (int order = 0; order < market_.orders(); ++order) add_order(order);
    for (int supplier = 0; supplier < market_.suppliers(); ++supplier)
      model_.comment(
          fmt::format("supplier {}: {}", supplier + 1, instance.suppliers[supplier].name));
    if (most_spend_)
      model_.require("spend", all_spent_, lp::Relation::kAtMost,
                     std::floor(*most_spend_ * 100 + 1e-4));
    return std::move(model_);
  }

 private:
  bool wants_most() const { return market_.instance().recommend == Recommendation::kMost; }

  double objective(Cents cents, std::int64_t priority) const {
    if (wants_most() && !most_spend_)
      return static_cast<double>(cents) -
             static_cast<double>(market_.most_spend() + 1) * static_cast<double>(priority);
    return 100 * (1 - market_.utility({market_.share(priority), most_spend_ ? 0 : cents}));
  }

  void add_order(int order) {
    const Instance& instance = market_.instance();
    lp::Sum spent;
    const auto add_spending = [&](const std::string& name, Cents cents, std::int64_t priority) {
      const lp::Variable variable = model_.add_binary(name, objective(cents, priority));
      all_spent_.push_back(spent.emplace_back(lp::Term{static_cast<double>(cents), variable}));
      return variable;
    };
    std::vector<lp::Variable> delivers(market_.suppliers(), -1);
    for (int item = market_.first_item(order); item < market_.first_item(order + 1); ++item) {
      model_.comment(fmt::format("item {}: {}, {}", item + 1, instance.orders[order].name,
                                 instance.products[instance.items[item].product]));
      lp::Sum once;
      for (const auto& [supplier, cost] : market_.quotes(item)) {
        const std::string name = fmt::format("x_{}_{}", item + 1, supplier + 1);
        once.push_back({1, add_spending(name, cost, market_.priority(item))});
        if (market_.fee(supplier) == 0) continue;
        if (delivers[supplier] < 0)
          delivers[supplier] = add_spending(fmt::format("y_{}_{}", order + 1, supplier + 1),
                                            market_.fee(supplier), 0);
        model_.require("fee_" + name, {once.back(), {-1, delivers[supplier]}},
                       lp::Relation::kAtMost, 0);
      }
      model_.require(fmt::format("once_{}", item + 1), once, lp::Relation::kAtMost, 1);
    }
    model_.require(fmt::format("funds_{}", order + 1), spent, lp::Relation::kAtMost,
                   static_cast<double>(market_.funds(order)));
  }

  const Market& market_;
  std::optional<double> most_spend_;
  lp::LinearModel model_;
  lp::Sum all_spent_;
};

}  // namespace

lp::LinearModel formulate(const Market& market, std::optional<double> most_spend) {
  return Formulation(market, most_spend).build();
}

}  // namespace atta::purchasing
