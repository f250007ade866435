#pragma once

#include <unordered_map>
#include <vector>

#include "colonies/network/model/site_rows.hpp"

namespace atta::network {

/// The part of a Program that the lanes' own rules and the quotas make.
class LaneRows {
 public:
  /// The arguments must outlive this.
  LaneRows(const Network& network, const SiteRows& sites, ProgramBuilder& builder);

  /// The most weight that the lane can carry in that period.
  double most_load(int lane, int period) const;

  /// Adds to an arc of which a unit sends that quantity. Its upper bound and weight must be set.
  void carry(Program::Column& arc, int lane, int product, int period, double quantity);
  /// Adds to the arc's cost, and to the cap.
  void emit(Program::Column& arc, double emissions);

 private:
  /// Of a lane in a period; −1 for what it lacks.
  struct Terms {
    int use = -1;
    int trucks = -1;
    int capacity_row = -1;
    int min_flow_row = -1;
    int trucks_row = -1;
  };

  const Terms& terms_of(int lane, int period);

  const Network& network_;
  const SiteRows& sites_;
  ProgramBuilder& builder_;
  std::vector<double> intakes_;  ///< by place and period: the most weight that can arrive
  int first_quota_;
  std::unordered_map<std::int64_t, Terms> terms_;
};

}  // namespace atta::network
