#include "colonies/network/planning/design_batch.hpp"

#include <map>

#include "colonies/core/parallel.hpp"
#include "colonies/core/parameters.hpp"
#include "colonies/network/batch/set_pricing.hpp"
#include "colonies/network/device/device_pricer.hpp"
#include "colonies/network/planning/site_levels.hpp"
#include "colonies/network/tuning.hpp"

namespace atta::network {
namespace {

/// The designs of one member. The first leads, and each round starts from its multipliers.
class DesignAnts {
 public:
  explicit DesignAnts(const Preprocessing& preprocessing)
      : preprocessing_(preprocessing),
        likeness_(preprocessing.profiles),
        pricing_(preprocessing, likeness_),
        leader_(priced_by(preprocessing, preprocessing.root)) {}

  /// The costing must outlive this.
  void add(const OpenFlags& flags, Costing& costing) {
    std::vector<Status> set(flags.size());
    for (auto flag = flags.begin(); const int site : siting_order(*preprocessing_.network))
      set[site] = *flag++ != 0 ? Status::kOpen : Status::kClosed;
    if (!preprocessing_.keeps_the_limits(set)) return;
    if (sets_.empty()) leader_.set = set;
    sets_.push_back(std::move(set));
    costings_.push_back(&costing);
  }

  void prepare() {
    if (!sets_.empty()) batch_.emplace(pricing_.batch_of(leader_, sets_, kInfinity, prices_));
  }

  void price(Pricer& pricer, const Deadline& deadline) {
    if (sets_.empty()) return;
    const auto outcome =
        pricing_.outcome_of(*batch_, prices_, pricer.price(*batch_, deadline), leader_);
    for (std::size_t ant = 0; ant < sets_.size(); ++ant)
      costings_[ant]->bound = outcome.values[ant];
  }

 private:
  const Preprocessing& preprocessing_;
  Likeness likeness_;
  SetPricing pricing_;
  PricedSet leader_;
  std::vector<std::vector<Status>> sets_;
  std::vector<Costing*> costings_;
  std::vector<double> prices_;
  std::optional<AntBatch> batch_;
};

class DesignBatch final : public SitingBatch {
 public:
  DesignBatch(std::vector<std::function<const Preprocessing&()>> members, bool on_device,
              int threads)
      : members_(std::move(members)),
        device_(on_device ? make_device_pricer(kFillTheDevice) : nullptr),
        threads_(threads) {}

  bool takes(int effort) const override { return effort == Siting::kEstimate; }

  std::vector<Costing> cost(std::span<const Job> jobs, int effort, std::uint64_t /*seed*/,
                            const Deadline& deadline) override {
    std::vector<Costing> costings(jobs.size(), {.bound = kInfinity, .effort = effort});
    std::map<int, std::vector<std::size_t>> by_member;
    for (std::size_t job = 0; job < jobs.size(); ++job) by_member[jobs[job].member].push_back(job);
    const std::vector<std::pair<int, std::vector<std::size_t>>> groups(by_member.begin(),
                                                                       by_member.end());
    // The threads make the cores, of which only a few are in memory at once.
    const std::size_t at_once = std::size_t{4} * threads_;
    for (std::size_t first = 0; first < groups.size() && !deadline.expired(); first += at_once) {
      std::vector<std::optional<DesignAnts>> ants(std::min(at_once, groups.size() - first));
      for (int round = 0; round < PlanningTuning::kRoundsOfABatch; ++round) {
        parallel_for(threads_, static_cast<int>(ants.size()), [&](int index, int /*thread*/) {
          if (const auto& [member, own] = groups[first + index]; round == 0) {
            ants[index].emplace(members_[member]());
            for (const std::size_t job : own) ants[index]->add(jobs[job].open, costings[job]);
          }
          ants[index]->prepare();
          if (!device_) ants[index]->price(*make_host_pricer(), deadline);
        });
        for (std::size_t index = 0; device_ && index < ants.size(); ++index)
          ants[index]->price(*device_, deadline);
      }
    }
    return costings;
  }

 private:
  std::vector<std::function<const Preprocessing&()>> members_;
  std::unique_ptr<Pricer> device_;
  int threads_;
};

}  // namespace

std::unique_ptr<SitingBatch> make_design_batch(
    std::vector<std::function<const Preprocessing&()>> members, bool on_device, int threads) {
  return std::make_unique<DesignBatch>(std::move(members), on_device, threads);
}

}  // namespace atta::network
