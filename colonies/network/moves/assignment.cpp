#include "colonies/network/moves/assignment.hpp"
#include <algorithm>
#include <cmath>
#include "colonies/network/tuning.hpp"
#include "colonies/siting/ranking.hpp"

namespace atta::network {
namespace {

/// A generalised assignment problem with several resources, whose excess costs a rising penalty.
class Assignment {
  using Tuning = AssignmentTuning;

 public:
  Assignment(const Preprocessing& preprocessing, const Branch& set, Random& random)
      : preprocessing_(preprocessing),
        program_(preprocessing.program),
        set_(set),
        random_(random),
        orders_(static_cast<int>(program_.heads.size()) - program_.first_order),
        order_cost_(preprocessing.unit_cost * preprocessing.weight / orders_),
        resource_of_(program_.rows.size(), -1),
        members_(set.statuses.size() + 1) {}

  /// Each order starts with its cheapest arc. False if one has none.
  bool add_options(std::span<const float> regrets, const Appeals& appeals, int least) {
    for (const Program::Head& head : std::span(program_.heads).subspan(program_.first_order)) {
      Ranking cheapest;
      for (int arc = head.first; arc < head.end; ++arc) {
        if (regrets[arc] < kInfinity)
          cheapest.add(arc, regrets[arc] / appeals.of_lane(program_.columns[arc].lane));
      }
      if (cheapest.size() == 0) return false;
      const int first = static_cast<int>(options_.size());
      // Large orders are the hardest to place.
      const bool is_large = program_.columns[head.first].weight * orders_ >
                            Tuning::kLargeOrder * preprocessing_.weight;
      const int wanted = is_large ? Tuning::kWidening * least : least;
      for (const int arc : cheapest.first(std::max(wanted, Tuning::kMostOptions))) {
        const double regret = regrets[arc] * program_.columns[arc].weight;
        if (std::ssize(options_) - first < wanted || regret < Tuning::kMostRegret * order_cost_)
          add_option(arc, regret);
      }
      first_options_.push_back(static_cast<int>(options_.size()));
      chosen_.push_back(first);
      places_.push_back(0);
      join(first);
      load(first, 1);
    }
    for (int site = 0; site < std::ssize(set_.statuses); ++site) {
      for (const auto& [row, coefficient] : program_.entries_of(program_.open_column(site))) {
        if (resource_of_[row] >= 0 && set_.statuses[site] == Status::kOpen)
          resources_[resource_of_[row]].excess += coefficient;
      }
    }
    return true;
  }

  std::vector<int> anneal(const Deadline& deadline) {
    std::vector<int> best;
    double least = kInfinity;
    for (int sweep = 0;
         sweep < Tuning::kSweeps + (best.empty() ? Tuning::kSweeps / 3 : 0) && !deadline.expired();
         ++sweep) {
      const double progress = std::min(1.0, static_cast<double>(sweep) / Tuning::kSweeps);
      const double heat = order_cost_ * Tuning::kFirstHeat * std::pow(Tuning::kCooling, progress);
      for (int option = 0; option < std::ssize(options_); ++option) try_option(option, heat);
      bool fits = true;
      for (Resource& resource : resources_) {
        fits &= resource.excess <= 0;
        resource.boost = std::clamp(
            resource.boost * (resource.excess > 0 ? Tuning::kPenaltyGrowth : Tuning::kPenaltyDecay),
            Tuning::kLeastPenalty, 1e6);
      }
      if (!fits || cost_ >= least) continue;
      least = cost_;
      best.clear();
      for (const int option : chosen_) best.push_back(options_[option].arc);
    }
    return best;
  }

 private:
  struct Resource {
    double excess = 0;
    double price = 0;  ///< its multiplier
    double rate = 0;   ///< the usual cost of what takes a unit of it
    double boost = Tuning::kLeastPenalty;

    double penalty() const { return excess > 0 ? excess * (price + boost * rate) : 0; }
  };
  struct Option {
    int arc;
    int order;
    int site;  ///< one past the last for going short
    double regret;
    double cost;  ///< without the prices of the resources
    std::vector<std::pair<int, double>> takes;
  };

  void take(Option& option, int row, double amount) {
    if (!preprocessing_.is_filled_by_orders[row]) return;
    int& resource = resource_of_[row];
    if (resource < 0) {
      resource = static_cast<int>(resources_.size());
      resources_.push_back({-program_.rows[row].limit, set_.multipliers[row]});
    }
    auto known = std::ranges::find(option.takes, resource, &std::pair<int, double>::first);
    if (known == option.takes.end()) known = option.takes.emplace(known, resource, 0);
    known->second += amount;
  }

  void add_option(int arc, double regret) {
    const Column& own = program_.columns[arc];
    Option option{arc, own.head - program_.first_order,
                  own.site < 0 ? static_cast<int>(set_.statuses.size()) : own.site, regret, regret};
    program_.for_each_input(arc, [&](int row, double amount) {
      if (row >= program_.first_order) return take(option, row, amount);
      for (const Program::Entry& entry : program_.entries_of(program_.heads[row].first))
        take(option, entry.row, amount * entry.coefficient);
    });
    for (const auto& [index, amount] : option.takes) {
      Resource& resource = resources_[index];
      option.cost -= resource.price * amount;
      const double rate = preprocessing_.unit_cost * own.weight / std::abs(amount);
      resource.rate = resource.rate == 0 ? rate : std::min(resource.rate, rate);
    }
    options_.push_back(std::move(option));
  }

  void join(int option) {
    std::vector<int>& members = members_[options_[option].site];
    places_[options_[option].order] = static_cast<int>(members.size());
    members.push_back(options_[option].order);
  }

  void choose(int option) {
    const int order = options_[option].order;
    const Option& before = options_[std::exchange(chosen_[order], option)];
    cost_ += options_[option].cost - before.cost;
    std::vector<int>& members = members_[before.site];
    places_[members.back()] = places_[order];
    members[places_[order]] = members.back();
    members.pop_back();
    join(option);
  }

  /// Returns the rise in cost and penalties.
  double load(int option, double sign) {
    double rise = sign * options_[option].cost;
    for (const auto& [index, amount] : options_[option].takes) {
      Resource& resource = resources_[index];
      rise -= resource.penalty();
      resource.excess += sign * amount;
      rise += resource.penalty();
    }
    return rise;
  }
  int rival_of(int option) const { return chosen_[options_[option].order]; }
  double shift(int option, double sign) {
    return load(rival_of(option), -sign) + load(option, sign);
  }

  /// Of a few orders at a site, the option that leaves it most cheaply; best of all for the site
  /// `to`. −1 if there is none.
  int way_out(int site, int to) {
    int found = -1;
    double least = kInfinity;
    const std::vector<int>& members = members_[site];
    for (int draw = 0; draw < Tuning::kPartners && !members.empty(); ++draw) {
      const int order = members[random_.below(static_cast<int>(members.size()))];
      for (int option = first_options_[order]; option < first_options_[order + 1]; ++option) {
        const double regret = options_[option].regret - options_[chosen_[order]].regret;
        const double key =
            regret +
            (options_[option].site == to ? 0 : 0.5 * std::abs(regret) + 0.01 * order_cost_);
        if (options_[option].site == site || key >= least) continue;
        least = key;
        found = option;
      }
    }
    return found;
  }

  /// Alone, or else with another order that makes room for it.
  void try_option(int option, double heat) {
    const int rival = rival_of(option);
    if (option == rival) return;
    const double allowed = -heat * std::log(random_.uniform());
    double rise = shift(option, 1);
    if (rise < allowed) return choose(option);
    const bool is_promising = options_[option].regret - options_[rival].regret < 3 * allowed ||
                              rise > 2 * options_[option].regret;
    const int other = is_promising && options_[option].site != options_[rival].site
                          ? way_out(options_[option].site, options_[rival].site)
                          : -1;
    if (other >= 0) {
      if (rise += shift(other, 1); rise < allowed) {
        choose(option);
        return choose(other);
      }
      shift(other, -1);
    }
    shift(option, -1);
  }

  const Preprocessing& preprocessing_;
  const Program& program_;
  const Branch& set_;
  Random& random_;
  int orders_;
  double order_cost_;             ///< the usual
  std::vector<int> resource_of_;  ///< by row
  std::vector<Resource> resources_;
  std::vector<Option> options_;
  std::vector<int> first_options_{0};  ///< these three are by order
  std::vector<int> chosen_;
  std::vector<int> places_;                ///< among its site's members
  std::vector<std::vector<int>> members_;  ///< orders, by site
  double cost_ = 0;                        ///< since the start
};

}  // namespace

std::vector<int> assign_orders(const Preprocessing& preprocessing, const Branch& set,
                               std::span<const float> regrets, const Appeals& appeals,
                               Random& random, const Deadline& deadline) {
  for (const int least : {AssignmentTuning::kLeastOptions,
                          AssignmentTuning::kWidening * AssignmentTuning::kLeastOptions}) {
    Assignment assignment(preprocessing, set, random);
    if (!assignment.add_options(regrets, appeals, least)) break;
    if (std::vector<int> arcs = assignment.anneal(deadline); !arcs.empty() || deadline.expired())
      return arcs;
  }
  return {};
}

}  // namespace atta::network
