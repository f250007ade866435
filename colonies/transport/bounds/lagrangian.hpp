#pragma once

#include <array>

#include "colonies/siting/site_relaxation.hpp"
#include "colonies/siting/site_selection.hpp"
#include "colonies/transport/bounds/lane_cores.hpp"
#include "colonies/transport/bounds/network_simplex.hpp"

namespace atta::transport {

/// The Lagrangian relaxation of the retailers' demands (Cornuéjols, Sridharan and Thizy 1991), and
/// in two stages of what ties plants to distributors. With multipliers λ on the demands d,
///     v_i  = f_i + min Σ_j (w_i + slope_ij − λ_j)·x_ij   with min_load_i ≤ Σ_j x_ij ≤ capacity_i,
///     L(λ) = Σ_j λ_j·d_j + for each tier, the SiteSelection on the values v.
/// A site's w is its handling cost, and for a distributor also the price of its best plant, whose
/// lane's charge it pays in full. That price holds multipliers on the plant's supply and least
/// load, and on the link x_pi ≤ most_pi·y_p. No plan costs less than L. One object serves one
/// thread.
class LagrangianRelaxation final : public SiteRelaxation {
 public:
  /// The network must outlive this.
  explicit LagrangianRelaxation(const Network& network, int threads = 1);

  /// From the duals of a feasible flow.
  std::vector<double> multipliers_of(const NetworkSimplex& simplex) const;

  /// Earlier ascents speed later ones up, and change their last bits. This undoes that.
  void forget() { cores_.clear(); }
  /// Improves the multipliers, and sets a proved bound.
  void ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) override;
  const std::vector<double>& openness() const override { return openness_; }

  // The rest describes the best multipliers of the last ascent.

  bool opens(int sender) const;
  /// Each site as open or closed.
  std::vector<Status> chosen_sites() const;
  /// Whether it is open and, unless it is a plant that feeds distributors, ships something.
  bool uses(int sender) const;
  double bound_if(int sender, bool open) const override;

  /// From now on these are added to the senders' fixed costs.
  void surcharge(std::span<const double> surcharges) {
    surcharges_.assign(surcharges.begin(), surcharges.end());
  }
  /// Takes these as the senders of the last solution.
  void impose(const OpenFlags& open);
  /// The v of each sender, without its surcharge, and the rest of L.
  const std::vector<double>& values() const { return values_; }
  double constant() const { return constant_; }

  // For `subgradient_ascent`.
  double evaluate(const std::vector<Status>& statuses, const std::vector<double>& multipliers,
                  int iteration);
  double deflect(const std::vector<double>& multipliers, double deflection);
  void move(std::vector<double>& multipliers, double stride) const;

 private:
  /// What a sender would ship to retailers.
  struct Column {
    std::vector<ContinuousKnapsack::Item> items;
    int inbound = -1;  ///< a distributor's entry in the LaneIndex
    double load = 0;
  };

  // Multipliers are by retailer; in two stages then by plant twice, and by inbound lane.
  int supply_row(int plant) const { return retailers_ + plant; }
  int least_load_row(int plant) const { return retailers_ + plants_ + plant; }
  int link_row(int entry) const;
  bool feeds_distributors(int sender) const;
  double plant_price(int plant, const double* multipliers) const;

  double price_plant(int plant, const double* multipliers, ContinuousKnapsack& knapsack);
  double price_distributor(int sender, const std::vector<Status>& statuses,
                           const double* multipliers, ContinuousKnapsack& knapsack);
  static void keep(const ContinuousKnapsack::Packing& packing, const ContinuousKnapsack& knapsack,
                   Column& column);
  void find_subgradient();

  const Network* network_;
  int plants_;
  int retailers_;
  std::vector<int> first_link_;  ///< by plant
  std::vector<double> scales_;   ///< of each multiplier's steps
  std::vector<double> ceilings_;
  std::vector<double> sizes_;
  LaneCores cores_;
  std::vector<ContinuousKnapsack> knapsacks_;  ///< by thread

  std::vector<Column> columns_;
  std::vector<double> values_;
  std::vector<double> surcharges_;
  double constant_ = 0;
  std::array<SiteSelection, 2> selections_;
  std::array<double, 2> linear_bounds_{};  ///< of the whole, with that tier's selection relaxed
  std::vector<double> subgradient_;
  std::vector<double> direction_;

  std::vector<double> openness_;
};

}  // namespace atta::transport
