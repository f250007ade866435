#include "colonies/transport/model/audit.hpp"

#include <fmt/format.h>

#include "colonies/siting/idle_sites.hpp"

namespace atta::transport {
namespace {

/// Compares quantities of an instance, up to rounding.
class Tolerance {
 public:
  explicit Tolerance(const Instance& instance) {
    for (int place = instance.senders(); place < instance.size(); ++place)
      demand_ += instance.places[place].amount;
  }

  double slack() const { return 1e-13 * demand_; }
  bool exceeds(double a, double b) const { return a - b > slack() + 1e-12 * b; }
  bool differ(double a, double b) const { return exceeds(a, b) || exceeds(b, a); }

 private:
  double demand_ = 0;
};

void audit_lanes(const Instance& instance, const std::vector<Shipment>& shipments,
                 Evaluation& result) {
  const Tolerance tolerance(instance);
  for (const auto& [index, quantity] : shipments) {
    if (index < 0 || index >= std::ssize(instance.lanes)) {
      result.violations.push_back(fmt::format("there is no lane with index {}", index));
      result.is_complete = false;
      continue;
    }
    const Lane& lane = instance.lanes[index];
    const bool overfull = tolerance.exceeds(quantity, instance.lane_capacity(index));
    if (overfull || !(quantity >= 0)) {
      result.violations.push_back(fmt::format(
          "the quantity from '{}' to '{}' is {}{}", instance.places[lane.from].name,
          instance.places[lane.to].name, quantity,
          overfull ? fmt::format(", and the lane's capacity is {}", instance.lane_capacity(index))
                   : ""));
    }
    result.is_complete &= quantity >= 0;
    result.parts[0].cost += lane.unit_cost * quantity;
    result.parts[1].cost += lane.fixed_cost;
  }
}

void audit_places(const Instance& instance, const Balance& balance, Evaluation& result) {
  const Tolerance tolerance(instance);
  for (int index = 0; index < instance.size(); ++index) {
    const double amount = instance.places[index].amount;
    const double sent = balance.sent[index];
    const double received = balance.received[index];
    const auto broken = [&](const char* fault, double a, double b) {
      result.violations.push_back(titled(instance, index) + ' ' +
                                  fmt::format(fmt::runtime(fault), a, b));
    };
    if (index < instance.plants) {
      if (tolerance.exceeds(sent, amount)) broken("sends {:.15g} and has {:.15g}", sent, amount);
    } else if (index < instance.senders()) {
      if (tolerance.differ(sent, received)) {
        broken("sends {:.15g} and receives {:.15g}", sent, received);
        result.is_complete = false;
      }
      if (tolerance.exceeds(sent, amount))
        broken("sends {:.15g} and has a capacity of {:.15g}", sent, amount);
    } else if (tolerance.differ(received, amount) && balance.unmet[index] == 0) {
      broken("receives {:.15g} and needs {:.15g}", received, amount);
      result.is_complete = false;
    }
  }
}

void audit_rules(const Instance& instance, const Balance& balance, Evaluation& result) {
  std::vector<double> loads = balance.sent;
  const Tolerance tolerance(instance);
  for (int site = 0; site < instance.senders(); ++site) {
    const double least = instance.rules.of(site).min_load;
    if (!tolerance.exceeds(least, loads[site])) loads[site] = std::max(loads[site], least);
  }
  int first = 0;
  for (const Tier& tier : instance.tiers()) {
    for (std::string& fault : tier.violations(
             std::span(balance.open).subspan(first, tier.size()), std::span(loads).subspan(first),
             [&](int site) { return titled(instance, first + site); }))
      result.violations.push_back(std::move(fault));
    first += tier.size();
  }
}

}  // namespace

std::string titled(const Instance& instance, int place) {
  const char* role = instance.is_distributor(place) ? "distributor"
                     : place < instance.plants      ? (instance.is_location ? "facility" : "plant")
                     : instance.is_location         ? "customer"
                                                    : "retailer";
  return fmt::format("{} '{}'", role, instance.places[place].name);
}

Balance Balance::of(const Instance& instance, std::span<const std::int32_t> choices) {
  const std::vector<double> zeros(instance.places.size());
  Balance balance{zeros, zeros, zeros, OpenFlags(instance.senders())};
  for (const auto& [index, quantity] : decode(choices)) {
    if (index < 0 || index >= std::ssize(instance.lanes)) continue;
    balance.sent[instance.lanes[index].from] += quantity;
    balance.received[instance.lanes[index].to] += quantity;
  }
  for (int site = 0; site < instance.senders(); ++site)
    balance.open[site] = balance.sent[site] > 0 || balance.received[site] > 0 ? 1 : 0;
  int first = 0;
  for (const Tier& tier : instance.tiers()) {
    StatedChoices(choices).complete(tier, first,
                                    std::span(balance.open).subspan(first, tier.size()));
    first += tier.size();
  }
  const Tolerance tolerance(instance);
  for (int place = instance.senders(); place < instance.size(); ++place) {
    const double demand = instance.places[place].amount;
    if (instance.unmet_cost(place) < kInfinity &&
        tolerance.exceeds(demand, balance.received[place]))
      balance.unmet[place] = demand - balance.received[place];
  }
  return balance;
}

Evaluation audit(const Instance& instance, std::span<const std::int32_t> choices) {
  Evaluation result{.parts = {{"transport"}, {"fixed_charges"}, {"opening"}}, .is_complete = true};
  const Balance balance = Balance::of(instance, choices);
  audit_lanes(instance, decode(choices), result);
  audit_places(instance, balance, result);
  audit_rules(instance, balance, result);

  CostPart handling{"handling"};
  for (int site = 0; site < instance.senders(); ++site) {
    if (balance.open[site] != 0) result.parts[2].cost += instance.places[site].fixed_cost;
    handling.cost += instance.rules.of(site).unit_cost * balance.sent[site];
  }
  if (instance.rules.has_handling_costs()) result.parts.push_back(handling);
  CostPart unmet{"unmet"};
  for (int place = instance.senders(); place < instance.size(); ++place) {
    if (balance.unmet[place] > 0) unmet.cost += instance.unmet_cost(place) * balance.unmet[place];
  }
  if (!instance.unmet_costs.empty()) result.parts.push_back(unmet);
  for (const CostPart& part : result.parts) result.cost += part.cost;
  return result;
}

Solution to_solution(const Instance& instance, std::vector<Shipment> shipments) {
  Solution solution{kInfinity, encode(std::move(shipments))};
  const Evaluation evaluation = audit(instance, solution.choices);
  if (evaluation.violations.empty()) solution.cost = evaluation.cost;
  return solution;
}

}  // namespace atta::transport
