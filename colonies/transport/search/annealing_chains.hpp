#pragma once

#include "colonies/transport/model/sited_flows.hpp"
#include "colonies/transport/search/chain_store.hpp"
#include "colonies/transport/search/cooling_schedule.hpp"
#include "colonies/transport/search/flow_trails.hpp"

namespace atta::transport {

/// The search over lanes: population annealing (Hukushima and Iba 2003). All chains follow one
/// cooling schedule and draw their lanes by the trails. Each keeps to the sites of the plan that
/// it started from, as SiteLimits has them. After a stage from 1/T = β to β′, the chains with the
/// same sites are resampled in proportion to exp(−p·(β′ − β)·cost), where the selection pressure p
/// is 1 in the paper.
class AnnealingChains {
 public:
  /// All four must outlive this.
  AnnealingChains(const Preprocessing& preprocessing, const BasisFormat& format,
                  const FlowTrails& trails, const Parameters& resolved);

  bool empty() const { return chains_.empty(); }
  int size() const { return static_cast<int>(chains_.size()); }
  /// How many plans a run starts from.
  int starts() const;
  bool needs_new_run() const;
  /// The chains share out `start(0)`, `start(1)` and so on. Where that gives no plan, they go on
  /// from the cheapest chain's plan.
  void start_run(const std::function<SitedFlows(int)>& start, Random& random);
  /// The plan takes the place of the dearest chains, or if there are none, of all.
  void take_in(const SitedFlows& plan, Random& random);
  bool leave_device();

  /// Moves the schedule on, given how many iterations the time limit leaves, and starts the device.
  /// The chains must not be touched until the stage is finished.
  void start_stage(double affordable, double record, std::int64_t iteration);
  struct Find {
    Flows flows;
    bool on_device = false;
  };
  /// Returns the cheapest plans below the record that chains passed, cheapest first.
  std::vector<Find> finish_stage(Random& random, const Deadline& deadline);

  /// Of the first few chains.
  std::vector<const Flows*> plans() const;
  double least_cost() const;

  /// A chain in a checkpoint.
  struct Saved {
    SitedFlows
        plan;  ///< with the sites that it started from, and the flows and cost that it has now
    std::vector<int> links;

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& plan& links;
    }
  };
  std::vector<Saved> save() const;
  const CoolingSchedule& cooling() const { return cooling_; }
  /// If there are more saved chains than there is room for, the cheapest go on.
  void restore(std::vector<Saved> saved, const CoolingSchedule& cooling);

 private:
  using Ground = std::shared_ptr<const AnnealingGround>;
  struct Chain {
    Ground ground;
    double cost = kInfinity;
  };

  std::vector<int> cheapest_first() const;
  std::int64_t steps_for_each_node() const;
  Flows plan_of(int chain) const;
  std::vector<Flows> watched_plans() const;
  Ground ground_for(const std::vector<Status>& statuses) const;
  void place(int chain, const SitedFlows& plan, Ground ground, std::span<const int> links);
  void seed(std::span<const SitedFlows> plans, std::span<const int> chains, Random& random);
  void copy(std::span<const ChainCopy> copies);
  void resample(Random& random);
  void sample_plans();

  const Preprocessing* preprocessing_;
  const BasisFormat* format_;
  const Network* network_;
  const FlowTrails* trails_;
  const Parameters* parameters_;
  ChainStore store_;
  std::vector<Chain> chains_;  ///< as many as the store has, or none
  std::vector<Flows> samples_;
  CoolingSchedule cooling_;
  // These are for the stage under way.
  ChainStore::Work work_;
  std::pair<double, double> progress_;
  std::vector<Flows> watched_;  ///< as they were at its start
  double record_ = kInfinity;
  double rise_of_beta_ = 0;
};

}  // namespace atta::transport
