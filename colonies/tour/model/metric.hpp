#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "colonies/tour/model/instance.hpp"

namespace atta::tour {

/// A link cost in fixed point. The search adds and compares only these, so every predicted change
/// is exact and no tolerance is needed. Reported costs come from the Instance.
using Length = std::int64_t;

/// Coordinate instances with more nodes than this never get a matrix.
inline constexpr int kMostTabulatedPoints = 1200;

/// Arc lengths as the search sees them: link costs, scaled to use the 64 bits, plus a potential at
/// each end. A forbidden arc is longer than any feasible tour.
class Metric {
 public:
  struct Site {
    double x = 0;
    double y = 0;
    Length leave = 0;
    Length enter = 0;
  };

  /// Lengths as distances in the plane, which are much quicker than the instance's formula.
  struct Plane {
    double steps = 0;  ///< into which a unit of distance is divided; 0 if lengths are not such
    Length step = 0;   ///< the length of each
    bool rounds_up = false;

    ATTA_PORTABLE constexpr bool applies() const { return steps > 0; }
    ATTA_PORTABLE Length operator()(const Site& a, const Site& b) const {
      const double dx = a.x - b.x;
      const double dy = a.y - b.y;
      const double exact = std::sqrt(dx * dx + dy * dy) * steps;
      auto whole = static_cast<Length>(rounds_up ? exact : exact + 0.5);
      if (rounds_up) whole += static_cast<double>(whole) < exact ? 1 : 0;
      return whole * step + a.leave + b.enter;
    }
  };

  Metric(std::shared_ptr<const Instance> instance, int threads);

  const Instance& instance() const { return *instance_; }
  int size() const { return size_; }
  bool symmetric() const { return symmetric_; }
  bool has_matrix() const { return !matrix_.empty(); }

  /// For two different nodes.
  Length operator()(int from, int to) const {
    if (has_matrix()) return matrix_[static_cast<std::size_t>(from) * size_ + to];
    const Site& a = sites_[from];
    const Site& b = sites_[to];
    return plane_.applies() ? plane_(a, b)
                            : scaled(instance_->link_cost(from, to)) + a.leave + b.enter;
  }

  /// For a copy on a GPU.
  std::span<const Length> matrix() const { return matrix_; }
  std::span<const Site> sites() const { return sites_; }
  const Plane& plane() const { return plane_; }

  /// Without the potentials.
  Length plain(int from, int to) const {
    return (*this)(from, to) - sites_[from].leave - sites_[to].enter;
  }

  /// Whether exactly one of the two directions is forbidden.
  bool is_one_way(int a, int b) const {
    return instance_->has_forbidden_arcs() &&
           (plain(a, b) == forbidden_) != (plain(b, a) == forbidden_);
  }

  Length tour_length(std::span<const int> order) const;

  /// Adds `leave[from] + enter[to]` to every arc. All tours change alike, but with a bound's dual
  /// values a short arc becomes one that a good tour is likely to use. Keeps a symmetric metric
  /// symmetric only if the two are equal.
  void add_potentials(std::span<const Length> leave, std::span<const Length> enter);

  /// A link cost in these units, without potentials.
  Length scaled(double cost) const {
    return cost == kInfinity ? forbidden_ : static_cast<Length>(std::llrint(cost * scale_));
  }
  /// Potentials up to this size overflow nothing.
  Length potential_limit() const { return 2 * forbidden_or_longest(); }

  /// Whether a tour of this length uses no forbidden arc.
  bool feasible(Length tour_length) const { return tour_length - offset_ <= size_ * longest_; }
  /// The cost of a tour of this length, up to rounding; large and finite if it is infeasible.
  double cost_of(Length tour_length) const;
  double cost_per_length() const { return 1 / scale_; }
  /// Given that no tour is shorter than this, a cost that no tour is below.
  double least_cost(Length tour_length) const;

 private:
  Length forbidden_or_longest() const {
    return instance_->has_forbidden_arcs() ? forbidden_ : longest_;
  }

  std::shared_ptr<const Instance> instance_;
  int size_;
  bool symmetric_;
  double scale_ = 1;  ///< a power of two
  Length longest_ = 0;
  Length forbidden_ = 0;
  Length offset_ = 0;  ///< the sum of the potentials
  double arrival_costs_ = 0;
  Plane plane_;
  std::vector<Length> matrix_;
  std::vector<Site> sites_;
};

}  // namespace atta::tour
