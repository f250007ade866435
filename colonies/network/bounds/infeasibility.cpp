#include "colonies/network/bounds/infeasibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "colonies/lp/solver.hpp"
#include "colonies/network/bounds/lagrangian.hpp"
#include "colonies/network/model/linear_model.hpp"
#include "colonies/network/model/orders.hpp"

namespace atta::network {
namespace {

constexpr int kMostNamed = 3;
constexpr double kNoticeable = 1e-6;

/// Empty for a row that is no rule of the user's.
std::string rule_of(const Network& network, const Row& row) {
  const Instance& instance = network.instance();
  const std::string when = instance.of_product_in_period(row.product, row.period);
  const auto of_site = [&](const char* name) {
    return fmt::format("the {}{} at {}", name, when, instance.title(row.subject));
  };
  const auto of_lane = [&](const char* name) {
    return fmt::format("the {}{} of {}", name, when, network.lanes().title(row.subject));
  };
  switch (row.kind) {
    case Row::kInitialStock:
      return of_site("initial_stock");
    case Row::kCapacity:
      return instance.sites[row.subject].capacity < kInfinity ? of_site("capacity") : "";
    case Row::kMinLoad:
      return of_site("min_load");
    case Row::kHandling:
      return network.handling(row.subject, row.product).capacity < kInfinity
                 ? of_site("handling capacity")
                 : "";
    case Row::kSupply:
      return of_site("capacity of the supply");
    case Row::kMakeCapacity:
      return of_site("make_capacity");
    case Row::kStorage:
      return instance.sites[row.subject].storage < kInfinity ? of_site("storage") : "";
    case Row::kMinStock:
      return of_site("min_stock");
    case Row::kLaneCapacity:
      return of_lane("capacity");
    case Row::kMinFlow:
      return of_lane("min_flow");
    case Row::kQuota:
      return network.quotas().all()[row.subject].title;
    case Row::kGroup:
      return fmt::format("the group '{}'", network.tier().groups[row.subject]);
    case Row::kMinOpen:
      return "min_open of " + network.counts()[row.subject].title;
    case Row::kMaxOpen:
      return "max_open of " + network.counts()[row.subject].title;
    default:
      return "";
  }
}

std::string order_of(const Network& network, const Row& row) {
  return fmt::format(
      "the demand{} at {}", network.instance().of_product_in_period(row.product, row.period),
      network.instance().title(network.sites() + network.needs()[row.subject].customer));
}

std::string some_of(std::vector<std::string> names) {
  std::erase(names, "");
  const auto more = std::ssize(names) - kMostNamed;
  names.resize(std::min<std::size_t>(names.size(), kMostNamed));
  return fmt::format("{}{}", fmt::join(names, ", and "),
                     more > 0 ? fmt::format(", and {} more", more) : "");
}

/// Empty unless the order must come from one site, and some that have a lane to it are too small.
std::string lack_of_room(const Network& network, const Program& program, int order) {
  const auto [first, end] =
      std::equal_range(program.order_of_need.begin(), program.order_of_need.end(), order);
  const auto needs =
      std::span(network.needs()).subspan(first - program.order_of_need.begin(), end - first);
  const double peak = peak_load(network, needs);
  const auto is_too_small = [&](int lane) {
    return network.instance().sites[network.lanes()[lane].from].capacity < peak;
  };
  const auto into = network.lanes().into(network.sites() + needs[0].customer);
  if (network.instance().customers[needs[0].customer].sourcing == Sourcing::kSplit ||
      std::none_of(into.begin(), into.end(), is_too_small))
    return "";
  return fmt::format(
      "no site that can supply {} has the capacity for its weight of {:g} in a period, and its "
      "sourcing asks for one site",
      order_of(network, program.rows[order]), peak);
}

std::string unreachable_order(const Network& network, const Program& program) {
  std::vector<Status> statuses;
  for (const Tier::Site& site : network.tier().sites)
    statuses.push_back(site.status == Status::kClosed ? Status::kClosed : Status::kOpen);
  std::vector<double> prices(program.rows.size());
  Lagrangian().evaluate(program, statuses, prices);
  for (int order = program.first_order; order < std::ssize(program.heads); ++order) {
    const Row& row = program.rows[order];
    if (prices[order] < kInfinity) continue;
    if (std::string reason = lack_of_room(network, program, order); !reason.empty()) return reason;
    const bool is_single =
        network.instance().customers[network.needs()[row.subject].customer].sourcing !=
        Sourcing::kSplit;
    return fmt::format("no supply, with its components, and no lanes can bring {} in time{}",
                       order_of(network, row),
                       is_single ? " from one site, as its sourcing asks" : "");
  }
  return "";
}

/// The program, in which orders may go short, and rules may be broken at a far higher price.
/// Nothing else costs anything.
class ElasticProgram {
 public:
  ElasticProgram(const Network& network, const Program& program)
      : network_(network), program_(program), slacks_(program.rows.size(), -1) {
    constexpr double kPriceOfARule = 1000;
    const lp::LinearModel strict = linear_model_of(network, program);
    // Bounds that come from limits would hide those.
    for (int index = 0; index < program.size(); ++index) {
      const lp::LinearModel::Column& own = strict.columns()[index];
      model_.add({"", 0, own.is_whole, own.lower, own.is_whole ? own.upper : kInfinity});
    }
    for (std::size_t index = 0; index < strict.rows().size(); ++index) {
      lp::Sum sum(strict.terms(index).begin(), strict.terms(index).end());
      if (const double size = index < slacks_.size() ? slack_size(index, sum) : 0; size != 0) {
        slacks_[index] =
            model_.add_continuous("", program.rows[index].kind == Row::kOrder ? 1 : kPriceOfARule);
        sum.push_back({-size, slacks_[index]});
      }
      model_.require("", sum, strict.rows()[index].relation, strict.rows()[index].limit);
    }
  }

  /// Empty if nothing has to give.
  std::string explain(lp::Solver::Wholeness wholeness, const Deadline& deadline) const {
    constexpr int kNodes = 2000;
    const lp::Answer answer = lp::Solver(model_, wholeness).run({deadline, kNodes});
    if (answer.status != lp::Answer::Status::kOptimal) return "";
    std::vector<std::string> short_orders;
    std::vector<std::string> broken;
    std::vector<std::string> binding;
    for (std::size_t index = 0; index < slacks_.size(); ++index) {
      const Row& row = program_.rows[index];
      if (slacks_[index] >= 0 && answer.values[slacks_[index]] > kNoticeable) {
        row.kind == Row::kOrder ? short_orders.push_back(order_of(network_, row))
                                : broken.push_back(rule_of(network_, row));
      } else if (!answer.prices.empty() && std::abs(answer.prices[index]) > 1e-9) {
        binding.push_back(rule_of(network_, row));
      }
    }
    if (short_orders.empty() && broken.empty()) return "";
    const std::string limits = wholeness == lp::Solver::kRelaxed
                                   ? some_of(binding)
                                   : "the rules on whole sites, sources, set-ups and least flows";
    return fmt::format("{} cannot be met{}", some_of(broken.empty() ? short_orders : broken),
                       limits.empty() ? "" : " within " + limits);
  }

 private:
  /// How far one unit of a row's slack eases it; 0 if it has none. Plain limits never need one,
  /// since nothing has to move.
  double slack_size(std::size_t index, const lp::Sum& sum) const {
    const Row& row = program_.rows[index];
    if (row.kind == Row::kOrder || row.is_of_sites_alone()) return 1;
    if (row.kind == Row::kQuota) return -std::min(row.limit, 0.0);
    const bool is_least =
        row.kind == Row::kMinLoad || row.kind == Row::kMinStock || row.kind == Row::kInitialStock;
    return is_least ? sum.back().coefficient : 0;
  }

  const Network& network_;
  const Program& program_;
  std::vector<lp::Variable> slacks_;  ///< by row
  lp::LinearModel model_;
};

}  // namespace

std::string explain_infeasibility(const Network& network, const Program& program,
                                  const Deadline& deadline) {
  if (std::string reason = unreachable_order(network, program); !reason.empty()) return reason;
  if (!deadline.expired()) {
    const ElasticProgram elastic(network, program);
    for (const auto wholeness : {lp::Solver::kRelaxed, lp::Solver::kAsStated}) {
      if (std::string reason = elastic.explain(wholeness, deadline); !reason.empty()) return reason;
    }
  }
  return "no plan keeps all the limits and rules; with more time, the search may tell which";
}

}  // namespace atta::network
