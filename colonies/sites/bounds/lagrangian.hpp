#pragma once

#include <vector>

#include "colonies/sites/bounds/pricing.hpp"
#include "colonies/siting/site_relaxation.hpp"
#include "colonies/siting/site_selection.hpp"

namespace atta::sites {

/// The Lagrangian relaxation of "each customer is served once" (Cornuéjols, Sridharan and Thizy
/// 1991). For multipliers λ, with demands d and capacities s,
///     v_i  = f_i + min Σ_j (c_ij − λ_j)·x_ij   with Σ_j d_j·x_ij ≤ s_i, a 0-1 knapsack for each
///     site; L(λ) = Σ_j λ_j + min Σ_i v_i·y_i         with Σ_i s_i·y_i ≥ Σ_j d_j, a SiteSelection.
/// No plan costs less than L(λ). One object serves one thread.
class LagrangianRelaxation final : public SiteRelaxation {
 public:
  explicit LagrangianRelaxation(int threads = 1) : pricings_(threads) {}

  /// The network must outlive its use here.
  void bind(const Network& network);
  /// Multipliers at which each customer pays its cheapest lane, with a share of that site's fixed
  /// cost.
  Branch root() const;
  /// Multipliers at which no facet of any site gains, so that the bound is about their sum.
  Branch cautious_root() const;
  /// Ascents pass over the sites and facets that were far behind, which can mislead them where one
  /// site could serve all. From now on they do not.
  void stop_skipping() { skips_ = false; }

  /// Improves the multipliers by deflected subgradient steps. The bound that it sets is an
  /// estimate.
  void ascend(Branch& branch, const Ascent& ascent, const Deadline& deadline) override;
  /// Moves all multipliers together, by prices for a customer's demand, its variance and
  /// their geometric mean. Single steps cannot find those where many sites tie.
  void reprice(Branch& branch, int iterations, const Deadline& deadline);
  /// Goes on from such an ascent by space dilation, which gets much closer to the top where few
  /// large sites are open. It leaves `openness` as it is.
  void dilate(Branch& branch, int iterations, const Deadline& deadline);
  /// A proved bound for the branch's multipliers; infinite if its sites cannot hold the demand.
  double certify(const Branch& branch);

  const std::vector<double>& openness() const override { return openness_; }

  // The rest describes the best multipliers of the last ascent, or those certified since.

  bool opens(int site) const { return selection_.open()[site] != 0; }
  const Column& column(int site) const { return columns_[site]; }
  /// By at least how much opening the site raises `linear_bound`; if negative, closing it.
  double reduced_cost(int site) const { return selection_.reduced_cost(site); }
  double linear_bound() const { return linear_bound_; }
  double bound_if(int site, bool open) const override {
    return linear_bound_ + std::max(0.0, open ? reduced_cost(site) : -reduced_cost(site));
  }

  /// From now on these are added to the fixed costs of the first sites.
  void surcharge(std::span<const double> surcharges) {
    surcharges_.assign(surcharges.begin(), surcharges.end());
  }
  /// For an ascent of the caller's own: takes these as the first sites of the last solution, and
  /// moves `openness` towards it.
  void impose(const OpenFlags& open, double weight);

  // For `subgradient_ascent`.
  double evaluate(const std::vector<Status>& statuses, const std::vector<double>& multipliers,
                  int iteration);
  double deflect(const std::vector<double>& multipliers, double memory);
  void move(std::vector<double>& multipliers, double stride) const;

 private:
  enum class Effort { kPromisingSites, kAllSites, kCertified };

  void raise_for_max_open(std::vector<double>& multipliers) const;

  double evaluate(const std::vector<Status>& statuses, const std::vector<double>& multipliers,
                  Effort effort);

  const Network* network_ = nullptr;
  double total_bulk_ = 0;
  std::vector<Pricing> pricings_;
  std::vector<std::vector<PriceWindow>> windows_;
  std::vector<Column> columns_;
  std::vector<int> due_;
  bool skips_ = true;
  bool selected_ = false;  ///< since `bind`
  std::vector<double> values_;
  std::vector<double> surcharges_;
  std::vector<double> sizes_;
  std::vector<double> openness_;
  std::vector<double> priced_multipliers_;  ///< when all sites were last priced
  std::vector<double> direction_;
  double common_part_ = 0;  ///< of the direction, for each unit of bulk
  std::vector<double> scales_;
  SiteSelection selection_;
  double linear_bound_ = 0;
};

}  // namespace atta::sites
