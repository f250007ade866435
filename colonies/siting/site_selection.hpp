#pragma once

#include <algorithm>

#include "colonies/maths/knapsack.hpp"
#include "colonies/siting/site_rules.hpp"

namespace atta {

/// The problem that is left of a location problem once Lagrange multipliers have given each site a
/// value v and a size s: a covering knapsack with the tier's counts and groups,
///     min Σ v_i·y_i   with  Σ s_i·y_i ≥ need,  min_open ≤ Σ y_i ≤ max_open,  and at most one y_i
///     in a group.
/// One object serves one thread.
class SiteSelection {
 public:
  struct Task {
    const Tier& tier;
    std::span<const Status> statuses;  ///< in place of the tier's own
    std::span<const double> values;    ///< infinite for a site that cannot open
    std::span<const double> sizes;
    double need = 0;
  };

  /// A lower bound, which is the optimum unless the search takes more than so many steps. Infinite
  /// if there is no solution.
  double solve(const Task& task, int steps);

  // The rest describes the last task.

  /// The best solution found.
  const OpenFlags& open() const { return open_; }
  /// Takes these in place of the best solution's first flags.
  void impose(std::span<const std::uint8_t> open) { std::ranges::copy(open, open_.begin()); }
  double linear_bound() const { return linear_bound_; }
  /// By at least how much opening a free site raises `linear_bound`; if negative, closing it.
  double reduced_cost(int site) const { return reduced_costs_[site]; }

 private:
  struct Totals {
    double value = 0;
    double size = 0;
    int count = 0;
  };
  /// A group's choice of a site, or of none (−1). A site without a group is one of its own.
  struct Choice {
    double reduced_cost = 0;
    int unit = 0;
    int site = -1;

    auto operator<=>(const Choice&) const = default;
  };

  double solve_uncoupled(const Task& task, int steps);
  double solve_coupled(const Task& task, int steps);
  bool gather_units(const Task& task);
  Totals choose_greedily(const Task& task, double value_weight, double size_price);
  void keep_greedy_choice(const Totals& totals);
  void price_choices(const Task& task, double size_price);
  void search(const Task& task, std::size_t first, double extra, const Totals& totals);

  OpenFlags open_;
  std::vector<double> reduced_costs_;
  double linear_bound_ = 0;
  std::vector<Knapsack::Item> closable_;
  Knapsack knapsack_;

  Totals forced_;
  int fewest_ = 0;  ///< these two count free sites
  int most_ = 0;
  std::vector<int> unit_of_;  ///< −1 for a site that is not free
  std::vector<Choice> greedy_;
  double count_price_ = 0;
  std::vector<Choice> base_;  ///< by unit
  std::vector<Choice> deviations_;
  std::vector<int> current_;  ///< by unit
  std::vector<int> best_;
  double best_value_ = 0;
  int steps_left_ = 0;
};

}  // namespace atta
