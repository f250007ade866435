#pragma once

#include <optional>

#include "colonies/planning/design_search.hpp"
#include "colonies/planning/risk.hpp"
#include "io/results/design_record.hpp"
#include "src/planning/campaign.hpp"
#include "src/planning/scenarios.hpp"

namespace atta::planning {

/// Null, with a warning, if the scenarios have none.
std::unique_ptr<io::Model> average_of(const DesignStudy& study, io::Warnings& warnings);

/// One design for many scenarios, in four parts:
/// 1. A colony finds the best design for the average scenario, which is costed in all.
/// 2. The search starts from that.
/// 3. The average's design gets a longer look, so that the saving is not overstated.
/// 4. With samples, the design is costed on as many fresh ones.
class Hedging final : public Campaign {
 public:
  /// The scenarios must be complete, and outlive this. So must the batch. It and the average may be
  /// null.
  Hedging(const Scenarios& scenarios, Batch* batch, std::unique_ptr<io::Model> average);

  void step(Team& team) override;
  bool is_finished() const override { return part_ == kFinished; }
  std::string describe() const override;
  std::string save() const override;
  void load(const std::string& bytes) override;
  std::string save_part(Deal deal) const override { return search_.save_part(deal); }
  void load_part(const std::string& bytes, Deal deal) override { search_.load_part(bytes, deal); }
  void hand_in(const World& world) override;

  /// As far as it has got.
  io::DesignRecord record() const;
  /// On the root, if the settings ask for a file or for tables.
  void add_solutions(io::StudyResults& results) const;

 private:
  enum Part { kAverage, kSearch, kComparing, kFresh, kFinished };

  void design_for_the_average(Team& team);
  /// Returns whether there was anything to do.
  bool cost_the_average_design(Team& team, int most_effort);
  void cost_fresh_samples(Team& team);
  std::optional<Design> chosen() const;
  void add_scenarios(const Design& design, io::DesignRecord& record) const;
  double time_at(double share) const;

  const DesignStudy& study_;
  const Scenarios& scenarios_;
  Risk risk_;
  std::unique_ptr<io::Model> average_;  ///< null if the scenarios have none
  DesignSearch search_;
  Part part_ = kAverage;
  Design average_design_;  ///< empty if there is none
  std::vector<double> fresh_costs_;
  CostBook::Page solutions_;  ///< of the chosen design, once they are handed in
};

}  // namespace atta::planning
