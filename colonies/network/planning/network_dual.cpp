#include "colonies/network/planning/network_dual.hpp"
#include <optional>
#include "colonies/network/bounds/smoothed_dual.hpp"
#include "colonies/network/planning/site_levels.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/siting/site_selection.hpp"

namespace atta::network {
namespace {

class NetworkDual final : public SiteDual {
 public:
  NetworkDual(const Preprocessing& preprocessing, const std::vector<Siting::Level>& levels)
      : preprocessing_(preprocessing),
        levels_(levels),
        order_(siting_order(*preprocessing.network)),
        openness_(preprocessing.openness) {
    for (const Tier::Site& site : preprocessing.network->tier().sites)
      statuses_.push_back(site.status);
    exact_.openness = openness_;
  }

  /// The levels keep the groups and counts.
  std::vector<double> first_multipliers() override {
    std::vector<double> multipliers = preprocessing_.root.multipliers;
    for (std::size_t row = 0; row < multipliers.size(); ++row) {
      if (preprocessing_.program.rows[row].is_of_sites_alone() || !std::isfinite(multipliers[row]))
        multipliers[row] = 0;
    }
    return multipliers;
  }

  double full_length() const override {
    double sum = 0;
    for (int row = core_ ? core_->first_multiplier : 0; core_ && row < core_->head_count(); ++row)
      sum += 1 / curvatures_[row - core_->first_multiplier];
    return sum;
  }

  double evaluate(const std::vector<double>& multipliers, std::span<const double> surcharges,
                  int iteration) override {
    if (iteration == 0) {
      if (certify(multipliers, surcharges) == kInfinity) return kInfinity;
      make_core();
    }
    if (!dual_) return kInfinity;
    const double value = dual_->evaluate(core_->multipliers_in(multipliers), gradient_);
    if (iteration == 0) curvatures_ = dual_->curvatures({}, {}, 0);
    return select(value, dual_->site_values(), openness_, surcharges);
  }

  double certify(const std::vector<double>& multipliers,
                 std::span<const double> surcharges) override {
    prices_ = multipliers;
    exact_.evaluate(preprocessing_.program, statuses_, prices_);
    if (preprocessing_.root.bound >= preprocessing_.ceiling) return kInfinity;
    return select(exact_.value, exact_.site_values, exact_.openness, surcharges);
  }

  Cut cut(const std::vector<double>& /*multipliers*/) const override { return cut_; }
  bool opens(int site) const override { return open_[site] != 0; }

  double deflect(const std::vector<double>& multipliers, const OpenFlags& open,
                 double deflection) override {
    for (std::size_t place = 0; place < order_.size(); ++place)
      openness_[order_[place]] = open[place];
    const std::vector<double> point = core_->multipliers_in(multipliers);
    dual_->evaluate(point, gradient_);
    double length = 0;
    for (std::size_t index = 0; index < point.size(); ++index) {
      const bool is_held = is_bounded(index) && point[index] <= 0 && gradient_[index] < 0;
      direction_[index] = std::lerp(is_held ? 0 : gradient_[index], direction_[index], deflection);
      length += direction_[index] * direction_[index] / curvatures_[index];
    }
    return length;
  }

  void move(std::vector<double>& multipliers, double stride) const override {
    for (std::size_t index = 0; index < direction_.size(); ++index) {
      double& own = multipliers[core_->rows[core_->first_multiplier + index]];
      own += stride * direction_[index] / curvatures_[index];
      if (is_bounded(index)) own = std::max(own, 0.0);
    }
  }

 private:
  bool is_bounded(std::size_t index) const {
    return core_->first_multiplier + static_cast<int>(index) >= core_->first_bounded;
  }

  void make_core() {
    const double temperature = PlanningTuning::kTemperature;
    std::vector<bool> is_kept(preprocessing_.program.first_gate);
    core_.emplace(CoreChoice{preprocessing_.program, statuses_, prices_, exact_,
                             RelaxationTuning::kMargin * temperature * preprocessing_.unit_cost},
                  preprocessing_.unit_cost, temperature, is_kept);
    dual_.emplace(*core_, statuses_, openness_);
    gradient_ = direction_ = std::vector<double>(core_->multiplier_count());
  }

  /// Takes the cut from a value at some openness, and chooses the sites by it.
  double select(double value, std::span<const double> site_values, std::span<const double> openness,
                std::span<const double> surcharges) {
    constexpr int kSteps = 200;
    cut_ = {value};
    for (const int site : order_) {
      const bool is_closed = statuses_[site] == Status::kClosed;
      cut_.values.push_back(is_closed ? 0 : site_values[site]);
      cut_.constant -= cut_.values.back() * (statuses_[site] == Status::kOpen ? 1 : openness[site]);
    }
    open_.clear();
    double sum = cut_.constant;
    for (const auto& [tier, sizes, need] : levels_) {
      std::vector<Status> statuses;
      std::vector<double> values;
      for (std::size_t place = open_.size(); const Tier::Site& site : tier.sites) {
        statuses.push_back(site.status);
        values.push_back(cut_.values[place] + (surcharges.empty() ? 0 : surcharges[place]));
        ++place;
      }
      sum += selection_.solve({tier, statuses, values, sizes, need}, kSteps);
      if (!(sum < kInfinity)) return kInfinity;
      open_.insert(open_.end(), selection_.open().begin(), selection_.open().begin() + tier.size());
    }
    return sum;
  }

  const Preprocessing& preprocessing_;
  const std::vector<Siting::Level>& levels_;
  std::vector<int> order_;
  std::vector<Status> statuses_;
  std::vector<double> openness_;
  Lagrangian exact_;
  std::vector<double> prices_;
  std::optional<Core> core_;
  std::optional<SmoothedDual> dual_;
  std::vector<double> curvatures_;
  std::vector<double> gradient_;
  std::vector<double> direction_;
  SiteSelection selection_;
  Cut cut_;
  OpenFlags open_;
};

}  // namespace

std::unique_ptr<SiteDual> make_network_dual(const Preprocessing& preprocessing,
                                            const std::vector<Siting::Level>& levels) {
  return std::make_unique<NetworkDual>(preprocessing, levels);
}

}  // namespace atta::network
