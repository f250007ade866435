#include "src/islands/guarded_colony.hpp"

#include <utility>

#include "colonies/gpu/device.hpp"

namespace atta {
namespace {

class GuardedColony final : public Colony {
 public:
  GuardedColony(const Problem& problem, Parameters parameters, const Deadline& deadline,
                std::function<void(const std::string&)> on_fault)
      : problem_(problem),
        parameters_(std::move(parameters)),
        deadline_(deadline),
        on_fault_(std::move(on_fault)) {
    guarded([&] {
      if (!inner_) inner_ = problem_.make_colony(parameters_, deadline_);
    });
  }

  Step step(const Deadline& deadline) override {
    return guarded([&] { return inner_->step(deadline); });
  }
  const EliteSet& elite() const override { return inner_->elite(); }
  Bound bound() const override { return inner_->bound(); }
  bool offer(const Solution& solution) override {
    return guarded([&] { return inner_->offer(solution); });
  }

  TrailMatrix trail_shares() const override {
    return guarded([&] { return inner_->trail_shares(); });
  }
  void blend_trails(const TrailMatrix& other, double weight) override {
    guarded([&] { inner_->blend_trails(other, weight); });
  }
  void follow_trails(const TrailMatrix& other, const Deadline& deadline) override {
    guarded([&] { inner_->follow_trails(other, deadline); });
  }
  bool trails_are_worth_sending() const override { return inner_->trails_are_worth_sending(); }
  double trail_entropy() const override {
    return guarded([&] { return inner_->trail_entropy(); });
  }

  bool leave_device() override { return inner_->leave_device(); }

  SavedColony save() const override {
    return guarded([&] { return inner_->save(); });
  }
  void load(SavedColony saved) override {
    guarded([&] { inner_->load(saved); });
  }

 private:
  template <class Work>
  std::invoke_result_t<Work> guarded(const Work& work) const {
    try {
      return work();
    } catch (const gpu::Fault& fault) {
      on_fault_(fault.what());
    }
    Parameters on_host = parameters_;
    on_host.backend = Backend::kCpu;
    auto successor = problem_.make_colony(on_host, deadline_);
    // Only these are sure to be whole: the rest may be half updated, or lie on the device.
    if (inner_) {
      for (const Solution& solution : inner_->elite().solutions()) successor->offer(solution);
    }
    inner_ = std::move(successor);
    return work();
  }

  const Problem& problem_;
  Parameters parameters_;
  Deadline deadline_;
  std::function<void(const std::string&)> on_fault_;
  mutable std::unique_ptr<Colony> inner_;
};

}  // namespace

std::unique_ptr<Colony> make_guarded_colony(const Problem& problem, const Parameters& parameters,
                                            const Deadline& deadline,
                                            std::function<void(const std::string&)> on_fault) {
  return std::make_unique<GuardedColony>(problem, parameters, deadline, std::move(on_fault));
}

}  // namespace atta
