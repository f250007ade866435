#include <algorithm>
#include <deque>
#include "colonies/maths/lbfgs.hpp"
#include "colonies/network/batch/pricer.hpp"
#include "colonies/network/bounds/dual_kernels.hpp"
#include "colonies/network/tuning.hpp"
#include "colonies/trails/choice_table.hpp"

namespace atta::network {
namespace {

/// A lane takes the next ant as soon as its own is done.
class HostPricer final : public Pricer {
 public:
  int width() const override { return BatchTuning::kAntsOnTheHost; }

  std::vector<Price> price(const AntBatch& batch, const Deadline& deadline) override {
    const Core& core = batch.core;
    openness_.assign(batch.ants.front().set.size() * lanes_, 0);
    prices_.assign(core.row_count() * lanes_, 0);
    shares_.assign(core.arcs.size() * lanes_, 0);
    std::deque<HostClimb> climbs;
    while (climbs.size() < std::min(lanes_, batch.ants.size()))
      climbs.emplace_back(batch.units, core.first_bounded - core.first_multiplier);
    std::vector<int> ant_in(climbs.size(), -1);
    std::vector<double> values(lanes_);
    std::vector<Price> found(batch.ants.size());
    for (std::size_t sent = 0, done = 0; done < found.size() && !deadline.expired();) {
      for (std::size_t lane = 0; lane < climbs.size(); ++lane) {
        if (ant_in[lane] < 0 && sent < found.size()) {
          climbs[lane].begin(batch.start, batch.ants[sent].limits);
          load(batch.ants[sent].set, lane);
          ant_in[lane] = static_cast<int>(sent++);
        }
        if (ant_in[lane] >= 0) load(core, climbs[lane].trial(), lane);
      }
      uses_.assign(prices_.size(), 0);
      evaluate_ants(core.view(), {openness_.data(), prices_.data(), uses_.data(), shares_.data()},
                    values.data());
      for (std::size_t lane = 0; lane < climbs.size(); ++lane) {
        if (ant_in[lane] < 0) continue;
        advance(core, climbs[lane], values[lane], lane);
        if (!climbs[lane].state().is_done) continue;
        found[std::exchange(ant_in[lane], -1)] = price_of(climbs[lane]);
        load(std::vector(batch.ants.front().set.size(), Status::kClosed), lane);
        ++done;
      }
    }
    return found;
  }

 private:
  void load(const std::vector<Status>& set, std::size_t lane) {
    for (std::size_t site = 0; site < set.size(); ++site)
      openness_[site * lanes_ + lane] = set[site] == Status::kOpen ? 1 : 0;
  }

  void load(const Core& core, std::span<const double> multipliers, std::size_t lane) {
    for (std::size_t index = 0; index < multipliers.size(); ++index)
      prices_[(core.first_multiplier + index) * lanes_ + lane] =
          static_cast<float>(multipliers[index]);
  }

  void advance(const Core& core, HostClimb& climb, double value, std::size_t lane) {
    gradient_.resize(core.multiplier_count());
    for (std::size_t index = 0; index < gradient_.size(); ++index) {
      const std::size_t row = core.first_multiplier + index;
      value -= prices_[row * lanes_ + lane] * core.limits[row];
      gradient_[index] = uses_[row * lanes_ + lane] - core.limits[row];
    }
    climb.advance(value, gradient_);
  }

  static Price price_of(const HostClimb& climb) {
    Price price = Price::of(climb.state());
    if (price.value < climb.state().limits.enough)
      price.multipliers.assign(climb.point().begin(), climb.point().end());
    return price;
  }

  std::size_t lanes_ = ants_in_a_vector();
  AlignedVector<float> openness_;
  AlignedVector<float> prices_;
  AlignedVector<float> uses_;
  AlignedVector<float> shares_;
  std::vector<double> gradient_;
};

}  // namespace

std::unique_ptr<Pricer> make_host_pricer() { return std::make_unique<HostPricer>(); }

}  // namespace atta::network
