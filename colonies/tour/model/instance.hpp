#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "colonies/core/solution.hpp"
#include "colonies/maths/geometry.hpp"
#include "colonies/tour/model/cost_model.hpp"

namespace atta::tour {

inline constexpr int kMaxNodes = 1'000'000;
/// For anything that takes n × n memory or time.
inline constexpr int kMaxMatrixNodes = 10'000;
inline constexpr double kMaxArcCost = 1e12;

struct Arc {
  int from = 0;
  int to = 0;
  Terms terms;
};

struct Nodes {
  std::vector<std::string> names;
  std::vector<Traits> traits;  ///< one for each name, or none

  /// Named "1", "2", ….
  static Nodes numbered(int count);
};

/// The nodes of a tour problem and the cost of each arc. Constructors throw InputError for sizes
/// or costs beyond the limits above.
class Instance {
 public:
  /// `costs` is n × n by rows, infinite for a forbidden arc. The diagonal is ignored.
  Instance(Nodes nodes, std::vector<double> costs);
  /// Every arc exists. No matrix is kept.
  Instance(Nodes nodes, Geometry geometry, const CostModel& model = {});
  /// Arcs that are not listed are forbidden.
  Instance(Nodes nodes, std::vector<Arc> arcs, const CostModel& model);

  int size() const { return size_; }
  const Nodes& nodes() const { return nodes_; }
  const CostModel& model() const { return model_; }
  const std::optional<Geometry>& geometry() const { return geometry_; }
  const std::vector<Arc>& arcs() const { return arcs_; }
  /// Link costs, n × n; empty for a geometry.
  const std::vector<double>& matrix() const { return matrix_; }

  /// ψ of an arc between two different nodes; infinite if it is forbidden.
  double cost(int from, int to) const { return link_cost(from, to) + arrival_cost(to); }
  /// The part of ψ that depends only on the node arrived at. Every tour pays the same for it, so
  /// the search leaves it out.
  double arrival_cost(int node) const {
    return nodes_.traits.empty() ? 0 : model_.weights.unmet * nodes_.traits[node].unmet;
  }
  double link_cost(int from, int to) const {
    return geometry_ ? computed_link_cost(from, to)
                     : matrix_[static_cast<std::size_t>(from) * size_ + to];
  }
  /// Unweighted, for an arc that is not forbidden.
  Terms terms(int from, int to) const;
  double noise(int from, int to) const { return model_.noise(from, to); }
  /// For a coordinate instance.
  LinkFormula formula() const;

  /// Of the cycle through `order`, summed without rounding drift. One node costs nothing.
  double tour_cost(std::span<const int> order) const;

  /// These describe link costs.
  bool symmetric() const { return symmetric_; }
  bool has_forbidden_arcs() const { return has_forbidden_arcs_; }
  bool is_pure_distance() const;
  double largest_link_cost() const { return largest_link_cost_; }
  /// 10^d if every link cost has at most d ≤ 6 decimals, else 0.
  double steps_per_unit() const { return steps_per_unit_; }

 private:
  Instance(Nodes nodes, const CostModel& model, int max_nodes);
  double computed_link_cost(int from, int to) const;

  void describe_matrix();

  Nodes nodes_;
  CostModel model_;
  int size_;
  std::optional<Geometry> geometry_;
  std::vector<Arc> arcs_;  ///< sorted by from, then to
  std::vector<double> matrix_;
  bool symmetric_ = true;
  bool has_forbidden_arcs_ = false;
  double largest_link_cost_ = 0;
  double steps_per_unit_ = 0;
};

}  // namespace atta::tour
